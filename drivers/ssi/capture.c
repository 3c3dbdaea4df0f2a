// SPDX-License-Identifier: GPL-2.0-only
/* Making the transfers that the judge asks for, and counting what the frames report. */

#include <linux/bits.h>

#include "advice.h"
#include "alignment.h"
#include "capture.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void ssi_trace(const struct ssi_capture *capture, const struct ssi_burst *burst)
{
	struct ssi_frame frame;

	if (!trace_ssi_frame_enabled())
		return;

	ssi_decode_transfer(capture->link.wire.format, burst->bytes, capture->judge.request.len,
			    &frame);
	trace_ssi_frame(dev_name(&capture->link.spi->dev), frame.bytes, frame.len,
			position_faults[frame.fault].name, frame.value.position);
}

/* Count the faults of frames that were dropped. The caller counts the delivered fault. */
static void ssi_count_passing_faults(struct ssi_capture *capture)
{
	const struct ssi_judge *judge = &capture->judge;
	u32 faults = judge->reading.faults & ~BIT(judge->result.fault);

	if (faults & BIT(POSITION_SENSOR_ERROR))
		axis_count(capture->axis, POSITION_SENSOR_ERROR);
	if (faults & BIT(POSITION_CORRUPT))
		axis_count(capture->axis, POSITION_CORRUPT);
	if (judge->reading.warned)
		WRITE_ONCE(capture->warnings, capture->warnings + 1);
}

static int ssi_read_until_judged(struct ssi_capture *capture)
{
	struct ssi_judge *judge = &capture->judge;
	struct ssi_burst burst;
	int ret;

	ssi_judge_begin(judge, ktime_sub(ktime_get_boottime(), capture->link.last_end));
	do {
		ret = ssi_transfer(&capture->link, &judge->request, &burst);
		if (ret)
			return ret;
		ssi_trace(capture, &burst);
	} while (!ssi_judge_see(judge, &burst));

	ssi_count_passing_faults(capture);

	return 0;
}

/*
 * Whether @shift makes the positions wrong. A description may allow for a shift on purpose, with
 * an extra leading bit or with skip-idle-check.
 */
static bool ssi_shift_spoils(const struct ssi_format *format, enum ssi_shift shift)
{
	return (shift == SSI_DATA_LATE && !format->leading_bits) ||
	       (shift == SSI_DATA_EARLY && !format->skip_idle);
}

/*
 * Check for a shift at the first reading, and again after the data line was stuck, because the
 * cable may have been replaced.
 */
static int ssi_check_alignment(struct ssi_capture *capture)
{
	const struct ssi_format *format = capture->link.wire.format;
	struct ssi_frame *frame = &capture->judge.result;
	int shift;

	if (ssi_line_is_stuck(frame->fault)) {
		capture->aligned = false;
		return 0;
	}
	/* BiSS-C's start bit aligns each frame. */
	if (capture->aligned || ssi_is_biss(format) || frame->fault == POSITION_INTERRUPTED)
		return 0;

	shift = ssi_find_shift(&capture->link, capture->judge.len);
	if (shift < 0)
		return shift;
	if (shift)
		ssi_advise_on_shift(capture, shift);

	capture->aligned = !ssi_shift_spoils(format, shift);
	if (!capture->aligned) {
		frame->fault = POSITION_CORRUPT;
		frame->value.warning = false;
		return 0;
	}

	/* The check took several messages, so read a newer position. */
	return frame->fault ? 0 : ssi_read_until_judged(capture);
}

/* Take one reading. The frame's fault, value and time stay valid until the next call. */
const struct ssi_frame *ssi_capture(struct ssi_capture *capture)
{
	struct ssi_frame *frame = &capture->judge.result;
	int ret;

	ret = ssi_read_until_judged(capture) ?: ssi_check_alignment(capture);
	if (!ret) {
		ssi_advise(capture);
		return frame;
	}

	ssi_judge_distrust_clock(&capture->judge);
	*frame = (struct ssi_frame){
		.latched = capture->link.last_start,
		.fault = POSITION_NO_REPLY,
	};
	if (capture->axis->fault != frame->fault)
		ssi_report_failed_transfer(capture, ret);

	return frame;
}

int devm_ssi_capture_init(struct ssi_capture *capture, struct spi_device *spi,
			  const struct ssi_description *described, struct axis *axis)
{
	int ret;

	capture->axis = axis;
	ret = devm_ssi_link_init(&capture->link, spi, described);
	if (ret)
		return ret;

	ssi_judge_init(&capture->judge, &capture->link.wire);

	return 0;
}
