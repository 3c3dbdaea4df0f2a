// SPDX-License-Identifier: GPL-2.0-only
/* Probing an encoder, and handling suspend and resume. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>

#include "../common/mistakes.h"
#include "encoder.h"

static int ssi_power_on(struct device *dev, struct ssi_encoder *encoder)
{
	int ret;

	/*
	 * Do this before power-on: an MSA510/1 that starts with the pin active enters service
	 * mode.
	 */
	encoder->preset = devm_gpiod_get_optional(dev, "preset", GPIOD_OUT_LOW);
	if (IS_ERR(encoder->preset))
		return mistakes_refuse(dev, PTR_ERR(encoder->preset), "cannot get preset-gpios\n");

	ret = devm_regulator_get_enable_optional(dev, "vdd");
	if (ret && ret != -ENODEV)
		return mistakes_refuse(dev, ret, "cannot enable vdd-supply\n");

	return 0;
}

static int ssi_probe(struct spi_device *spi)
{
	const char *label = dev_name(&spi->dev);
	struct device *dev = &spi->dev;
	struct ssi_encoder *encoder;
	struct iio_dev *indio_dev;
	struct ssi_link *link;
	u64 frame_ns;
	int ret;

	mistakes_forget(dev);
	indio_dev = devm_iio_device_alloc(dev, sizeof(*encoder));
	if (!indio_dev)
		return -ENOMEM;

	encoder = iio_priv(indio_dev);
	link = &encoder->reader.capture.link;
	fair_mutex_init(&encoder->lock);
	mutex_init(&encoder->preset_lock);
	mutex_init(&encoder->settings_lock);

	ret = ssi_describe(dev, &encoder->described);
	if (ret)
		return ret;
	ssi_init_settings(encoder);

	device_property_read_string(dev, "label", &label);
	ret = devm_axis_init(dev, &encoder->reader.axis, label,
			     encoder->described.needs_calibration, &encoder->lock, ssi_read_axis);
	if (ret)
		return ret;
	encoder->reader.axis.range = encoder->settings.calibration.range;
	ssi_init_turns(encoder);

	ret = devm_ssi_capture_init(&encoder->reader.capture, spi, &encoder->described,
				    &encoder->reader.axis);
	if (ret)
		return ret;

	ret = ssi_power_on(dev, encoder);
	if (ret)
		return ret;

	/* A first reading sets the fault file, and shows the clock rate that is really used. */
	ssi_power_came_on(&encoder->reader);
	ssi_read_axis(&encoder->reader.axis);
	ret = ssi_check_clock(link);
	if (ret)
		return ret;

	spi_set_drvdata(spi, encoder);
	frame_ns = div_u64((u64)BITS_PER_BYTE * ssi_least_bytes(&encoder->described.format) *
			   NSEC_PER_SEC, link->hz);

	return devm_ssi_register(dev, indio_dev,
				 frame_ns + encoder->described.monoflop_us * NSEC_PER_USEC);
}

/*
 * Every suspend loses the counted turns. The length of the sleep cannot be trusted, because many
 * boards have no clock that runs through it.
 */
static int ssi_suspend(struct device *dev)
{
	struct ssi_encoder *encoder = dev_get_drvdata(dev);

	guard(fair_mutex)(&encoder->lock);
	ssi_forget_turns(encoder, "the system goes to sleep");

	return 0;
}

static int ssi_resume(struct device *dev)
{
	struct ssi_encoder *encoder = dev_get_drvdata(dev);

	guard(fair_mutex)(&encoder->lock);
	ssi_power_came_on(&encoder->reader);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ssi_pm_ops, ssi_suspend, ssi_resume);

static struct spi_driver ssi_driver = {
	.driver = {
		.name = "ssi-encoder",
		.groups = mistakes_groups,
		.of_match_table = ssi_of_match,
		.pm = pm_sleep_ptr(&ssi_pm_ops),
	},
	.id_table = ssi_spi_ids,
	.probe = ssi_probe,
};
module_spi_driver(ssi_driver);

MODULE_AUTHOR("The siko-linux project");
MODULE_DESCRIPTION("Absolute encoders with an SSI or BiSS-C interface");
MODULE_LICENSE("GPL");
