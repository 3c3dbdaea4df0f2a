// SPDX-License-Identifier: GPL-2.0-only
/* The log lines that tell the user what to change. Each is written once for an encoder. */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "advice.h"
#include "capture.h"

#define RATE_STEP_HZ	25000

enum ssi_topic {
	SSI_ON_LAYOUT,
	SSI_ON_START_BIT,
	SSI_ON_CLOSING_BITS,
	SSI_ON_SHIFT,
	SSI_ON_UNKNOWN_SHIFT,
	SSI_ON_LOW_LINE,
	SSI_ON_PAUSES,
	SSI_ON_LEAD_IN,
	SSI_ON_FAST_CLOCK,
	SSI_ON_SLOW_CLOCK,
};

static bool ssi_first_time(struct ssi_capture *capture, enum ssi_topic topic)
{
	return !__test_and_set_bit(topic, &capture->advised);
}

static bool ssi_passes_without_closing_check(const struct ssi_format *format, const u8 *bytes)
{
	struct ssi_format relaxed = *format;
	struct ssi_value value;

	relaxed.skip_closing = true;

	return ssi_decode(&relaxed, bytes, &value) != POSITION_CORRUPT;
}

/*
 * Advise on a corrupt frame. Skipping the closing check is suggested only for BiSS-C, where the
 * start bit and the CRC would still catch a shifted frame.
 */
static void ssi_advise_on_layout(struct ssi_capture *capture, const struct ssi_frame *frame)
{
	const struct ssi_format *format = capture->link.wire.format;
	const char *advice = "sikoctl scan on a spidev finds its layout";
	enum ssi_topic topic = SSI_ON_LAYOUT;

	if (ssi_is_biss(format) && biss_starts_too_late(format, frame->bytes)) {
		advice = "no start bit in time; if the wiring is sound, raise max-busy-clocks";
		topic = SSI_ON_START_BIT;
	} else if (ssi_is_biss(format) && ssi_passes_without_closing_check(format, frame->bytes)) {
		advice = "if the data sheet has more bits after the CRC, set skip-closing-check";
		topic = SSI_ON_CLOSING_BITS;
	}

	if (ssi_first_time(capture, topic))
		dev_warn(&capture->link.spi->dev, "the frame %*ph does not fit; %s\n", frame->len,
			 frame->bytes, advice);
}

/*
 * Suggest a clock rate at which a pause of two periods is too short to restart the encoder. The
 * suggestion is at least twice the present rate.
 */
static void ssi_advise_on_pauses(struct ssi_capture *capture)
{
	const struct ssi_link *link = &capture->link;
	u64 pause_ns = 2ULL * ssi_measured_period_ns(&capture->judge.plain);
	u32 hz = div_u64(pause_ns * link->hz, ssi_safe_pause_ns(&link->wire.clock));

	dev_warn(&link->spi->dev,
		 "pauses in the clock restart the encoder; set spi-max-frequency = <%u> or more%s, or use a controller with 32-bit words\n",
		 roundup(max(hz, 2 * link->hz), RATE_STEP_HZ),
		 ssi_is_biss(link->wire.format) ? " and a fixed BiSS time-out" : "");
}

/* The true rate is at least the measured one, which includes the controller's overhead. */
static void ssi_advise_on_rate(struct ssi_capture *capture, enum position_fault fault)
{
	const struct ssi_link *link = &capture->link;
	u32 hz = NSEC_PER_SEC / max(ssi_measured_period_ns(&capture->judge.plain), 1);
	u32 asked = link->spi->max_speed_hz;

	if (hz > asked + asked / 4 && ssi_first_time(capture, SSI_ON_FAST_CLOCK))
		dev_warn(&link->spi->dev,
			 "spi-max-frequency is %u, but the controller's clock runs at %u Hz or more\n",
			 asked, hz);
	if (fault && hz < ssi_least_hz(link) && hz < asked - asked / 4 &&
	    ssi_first_time(capture, SSI_ON_SLOW_CLOCK))
		dev_warn(&link->spi->dev,
			 "the controller's clock runs at only about %u Hz; raise spi-max-frequency\n",
			 hz);
}

/* Log any advice that the reading which has just ended calls for. */
void ssi_advise(struct ssi_capture *capture)
{
	const struct ssi_judge *judge = &capture->judge;
	enum position_fault fault = judge->result.fault;

	/* After one good frame, a corrupt frame points to noise and not to a wrong description. */
	if (!fault)
		capture->advised |= BIT(SSI_ON_LAYOUT);
	if (fault == POSITION_CORRUPT)
		ssi_advise_on_layout(capture, &judge->result);
	/*
	 * If the controller samples a clock late, it misses the idle bit. Position 0 then reads
	 * as all zeros.
	 */
	if (fault == POSITION_LINE_LOW && capture->link.spi->mode & SPI_CPHA &&
	    ssi_first_time(capture, SSI_ON_LOW_LINE))
		dev_warn(&capture->link.spi->dev,
			 "every bit reads 0; if the wiring is sound, try without spi-cpha\n");
	if (fault == POSITION_INTERRUPTED && ssi_first_time(capture, SSI_ON_PAUSES))
		ssi_advise_on_pauses(capture);
	if (ssi_timing_is_known(&judge->plain))
		ssi_advise_on_rate(capture, fault);
	if (ssi_judge_always_drops_a_frame(judge) && ssi_first_time(capture, SSI_ON_LEAD_IN))
		dev_info(&capture->link.spi->dev,
			 "each reading takes two frames: the clock falls between messages, or monoflop-time-us is too short\n");
}

void ssi_advise_on_shift(struct ssi_capture *capture, enum ssi_shift shift)
{
	struct spi_device *spi = capture->link.spi;
	bool cpha = spi->mode & SPI_CPHA;

	if (shift == SSI_SHIFT_UNKNOWN) {
		if (ssi_first_time(capture, SSI_ON_UNKNOWN_SHIFT))
			dev_warn(&spi->dev,
				 "cannot check for a shift by a slower frame; measure a known travel once\n");
		return;
	}

	/* The shift already explains any corrupt frame, so give no advice on the layout. */
	capture->advised |= BIT(SSI_ON_LAYOUT);
	if (!ssi_first_time(capture, SSI_ON_SHIFT))
		return;

	if (shift == SSI_DATA_LATE)
		dev_warn(&spi->dev, "the data come back a clock late; lower spi-max-frequency%s\n",
			 cpha ? ", or shorten the cable" : ", or add spi-cpha");
	else
		dev_warn(&spi->dev, "the controller samples a clock late; %s\n",
			 cpha ? "remove spi-cpha" : "lower spi-max-frequency");
}

void ssi_report_failed_transfer(struct ssi_capture *capture, int error)
{
	if (error == -ENODATA)
		axis_warn(capture->axis,
			  "the controller stores no data, as after an overrun; lower spi-max-frequency\n");
	else
		axis_warn(capture->axis, "the SPI transfer failed: %pe\n", ERR_PTR(error));
}
