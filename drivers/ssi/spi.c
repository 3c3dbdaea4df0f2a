// SPDX-License-Identifier: GPL-2.0-only
/* Clocking frames out of an SSI encoder with an SPI controller. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "encoder.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* After this long, power management may have let the clock line fall. */
#define IDLE_MS		50
/* Waking from a sleep takes about this long, so the last of a pause is spun. */
#define SPIN_NS		4000

static void ssi_wait_for_monoflop(struct ssi_encoder *encoder)
{
	ktime_t ready = ktime_add_us(encoder->last_frame, encoder->monoflop_us);
	ktime_t sleep = ktime_sub(ready, ktime_get_boottime()) - SPIN_NS;

	if (sleep > SPIN_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&sleep, HRTIMER_MODE_REL);
	}
	while (ktime_before(ktime_get_boottime(), ready))
		cpu_relax();
}

/* The SPI core stamps a transfer on the real-time clock, which can be set at any moment. */
struct ssi_instant {
	ktime_t real;
	ktime_t boot;
};

/* In this order, an interrupt in between makes a converted stamp later, never earlier. */
static void ssi_now(struct ssi_instant *now)
{
	now->real = ktime_get_real();
	now->boot = ktime_get_boottime();
}

static ktime_t ssi_to_boottime(ktime_t stamp, const struct ssi_instant *near)
{
	return ktime_add(near->boot, ktime_sub(stamp, near->real));
}

/* One frame in one transfer, because a pause would restart the encoder. */
static int ssi_transfer(struct ssi_encoder *encoder, ktime_t *latched)
{
	struct ptp_system_timestamp *stamps = &encoder->stamps;
	struct ssi_instant before, after;
	ktime_t end;
	int ret;

	ssi_wait_for_monoflop(encoder);

	ssi_now(&before);
	ret = spi_sync(encoder->spi, &encoder->message);
	ssi_now(&after);
	encoder->clocked = !ret;

	/* The stamps leave out the wait for a shared bus, and the way back up the stack. */
	*latched = clamp(ssi_to_boottime(ptp_stamp_before(stamps), &before), before.boot,
			 after.boot);
	/* Setting the clock can make only one of the two too early. */
	end = max(ssi_to_boottime(ptp_stamp_after(stamps), &before),
		  ssi_to_boottime(ptp_stamp_after(stamps), &after));
	/*
	 * A controller that stamps for itself does so before its FIFO has drained.
	 * One with a queue of its own gets no stamps at all.
	 */
	if (ret || encoder->spi->controller->ptp_sts_supported || ktime_before(end, before.boot))
		end = after.boot;
	encoder->last_frame = min(end, after.boot);

	return ret;
}

/*
 * Read the encoder's own position, before direction and bias, and record the
 * outcome. @position->at is set on failure too.
 */
int ssi_read_position(struct ssi_encoder *encoder, struct timed_position *position)
{
	enum position_fault fault;
	int ret = 0;

	/* From a clock that idled low, a frame comes shifted and old. */
	if (!encoder->clocked ||
	    ktime_after(ktime_get_boottime(), ktime_add_ms(encoder->last_frame, IDLE_MS)))
		ret = ssi_transfer(encoder, &position->at);
	if (!ret)
		ret = ssi_transfer(encoder, &position->at);

	if (ret) {
		fault = POSITION_NO_REPLY;
		if (encoder->axis.fault != fault)
			axis_warn(&encoder->axis, "the SPI transfer failed: %pe\n", ERR_PTR(ret));
	} else {
		fault = ssi_decode(&encoder->format, encoder->bytes, &position->counts);
		trace_ssi_frame(dev_name(&encoder->spi->dev), encoder->bytes, encoder->transfer.len,
				axis_fault_info(fault)->name, fault ? 0 : position->counts);
	}

	if (fault) {
		axis_count(&encoder->axis, fault);
		return axis_report(&encoder->axis, fault);
	}

	if (encoder->presetting)
		speed_limit_forget(&encoder->axis.speed);

	return axis_report_position(&encoder->axis, position->counts, position->at);
}

/* The encoder takes a clock period as long as its monoflop for the frame's end. */
static int ssi_check_clock(struct ssi_encoder *encoder, u32 hz)
{
	u32 min_hz = max_t(u32, encoder->model->min_hz, USEC_PER_SEC / encoder->monoflop_us + 1);

	if (hz >= min_hz)
		return 0;

	return dev_err_probe(&encoder->spi->dev, -EINVAL,
			     "spi-max-frequency gives %u Hz; the %u us monoflop needs %u Hz or more\n",
			     hz, encoder->monoflop_us, min_hz);
}

static int ssi_setup_spi(struct ssi_encoder *encoder)
{
	struct spi_device *spi = encoder->spi;
	struct device *dev = &spi->dev;
	int ret;

	if (!device_property_present(dev, "spi-max-frequency"))
		return dev_err_probe(dev, -EINVAL, "spi-max-frequency is missing\n");
	if (spi->mode & SPI_LSB_FIRST)
		return dev_err_probe(dev, -EINVAL, "spi-lsb-first does not fit SSI\n");

	/* Mode 2, or with spi-cpha mode 3, which samples half a period later */
	spi->mode |= SPI_CPOL;
	spi->bits_per_word = 8;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "the controller has no clock that idles high\n");

	ret = ssi_check_clock(encoder, spi->max_speed_hz);
	if (ret)
		return ret;
	if (encoder->model->max_hz && spi->max_speed_hz > encoder->model->max_hz)
		dev_warn(dev, "spi-max-frequency is above the %u Hz that the data sheet allows\n",
			 encoder->model->max_hz);

	encoder->transfer.rx_buf = encoder->bytes;
	encoder->transfer.len = ssi_transfer_bytes(&encoder->format);
	encoder->transfer.ptp_sts = &encoder->stamps;
	spi_message_init_with_transfers(&encoder->message, &encoder->transfer, 1);

	return devm_spi_optimize_message(dev, spi, &encoder->message);
}

static int ssi_power_on(struct ssi_encoder *encoder)
{
	struct device *dev = &encoder->spi->dev;
	int ret;

	/* First, because an MSA510/1 that starts with it active is in service mode. */
	encoder->preset = devm_gpiod_get_optional(dev, "preset", GPIOD_OUT_LOW);
	if (IS_ERR(encoder->preset))
		return dev_err_probe(dev, PTR_ERR(encoder->preset), "cannot get preset-gpios\n");

	ret = devm_regulator_get_enable_optional(dev, "vdd");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot enable vdd-supply\n");

	return 0;
}

static int ssi_probe(struct spi_device *spi)
{
	const char *label = dev_name(&spi->dev);
	struct timed_position position;
	struct device *dev = &spi->dev;
	struct ssi_encoder *encoder;
	struct iio_dev *indio_dev;
	u64 frame_ns;
	u32 hz;
	int ret;

	indio_dev = devm_iio_device_alloc(dev, sizeof(*encoder));
	if (!indio_dev)
		return -ENOMEM;

	encoder = iio_priv(indio_dev);
	encoder->spi = spi;
	encoder->model = device_get_match_data(dev);
	if (!encoder->model)
		return dev_err_probe(dev, -ENODEV, "needs a firmware node\n");
	fair_mutex_init(&encoder->lock);
	mutex_init(&encoder->preset_lock);

	ret = ssi_parse_properties(encoder);
	if (ret)
		return ret;

	device_property_read_string(dev, "label", &label);
	ret = devm_axis_init(dev, &encoder->axis, label);
	if (ret)
		return ret;
	encoder->axis.speed.wrap = encoder->format.range;

	ret = ssi_setup_spi(encoder);
	if (ret)
		return ret;

	ret = ssi_power_on(encoder);
	if (ret)
		return ret;

	/*
	 * Makes the fault true from the start, and shows the clock that the divider
	 * really gives. The last driver to be bound may only just have read a frame.
	 */
	encoder->last_frame = ktime_get_boottime();
	ssi_read_position(encoder, &position);
	hz = encoder->transfer.effective_speed_hz ?: spi->max_speed_hz;
	ret = ssi_check_clock(encoder, hz);
	if (ret)
		return ret;

	frame_ns = div_u64((u64)BITS_PER_BYTE * encoder->transfer.len * NSEC_PER_SEC, hz);

	return devm_ssi_register(indio_dev, frame_ns + encoder->monoflop_us * NSEC_PER_USEC);
}

#define SSI_SIKO_FRAME								\
	.format = {								\
		.position_bits = 24,						\
		.sign = SSI_TWOS_COMPLEMENT,					\
		.zeros_follow = true,						\
	},									\
	.min_hz = 62500

static const struct ssi_model ssi_msa510 = {
	.name = "msa510-1-ssi",
	SSI_SIKO_FRAME,
	.resolution_nm = 10000,
	.max_hz = 500000,
	.has_preset = true,
};

static const struct ssi_model ssi_aea111 = {
	.name = "aea111-1-ssi",
	SSI_SIKO_FRAME,
	.resolution_nm = 1000,
	.max_hz = 1000000,
};

static const struct ssi_model ssi_generic = {
	.name = "ssi-encoder",
	.has_preset = true,
};

static const struct of_device_id ssi_of_match[] = {
	{ .compatible = "siko,aea111-1-ssi", .data = &ssi_aea111 },
	{ .compatible = "siko,msa510-1-ssi", .data = &ssi_msa510 },
	{ .compatible = "ssi-encoder", .data = &ssi_generic },
	{ }
};
MODULE_DEVICE_TABLE(of, ssi_of_match);

/* The SPI core's modalias is the compatible without its vendor. */
static const struct spi_device_id ssi_spi_ids[] = {
	{ .name = "aea111-1-ssi" },
	{ .name = "msa510-1-ssi" },
	{ .name = "ssi-encoder" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssi_spi_ids);

static struct spi_driver ssi_driver = {
	.driver = {
		.name = "ssi-encoder",
		.of_match_table = ssi_of_match,
	},
	.id_table = ssi_spi_ids,
	.probe = ssi_probe,
};
module_spi_driver(ssi_driver);

MODULE_AUTHOR("The siko-linux project");
MODULE_DESCRIPTION("Absolute encoders with a synchronous serial interface (SSI)");
MODULE_LICENSE("GPL");
