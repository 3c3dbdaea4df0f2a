// SPDX-License-Identifier: GPL-2.0-only
/* The list of an encoder's sysfs files other than raw, and the files that hold no setting. */

#include <linux/sysfs.h>

#include "../portable/arithmetic.h"
#include "../portable/setting-names.h"
#include "encoder.h"

static ssize_t ssi_show_own_count(struct iio_dev *indio_dev, uintptr_t private,
				  const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	const struct ssi_description *described = &encoder->described;
	struct readers *readers = &encoder->sampler.readers;
	struct timed_position position;
	struct turn turn;
	int ret;

	ret = readers_begin_turn(readers, &encoder->reader.axis, &turn);
	if (ret)
		return ret;
	scoped_guard(fair_mutex, &encoder->lock)
		ret = ssi_take_reading(encoder, &position);
	readers_end_turn(readers, &turn);
	if (ret)
		return ret;

	/* A signed encoder may send +180 degrees as well as -180. */
	return sysfs_emit(buf, "%lld\n",
			  wrap_into(position.counts, described->first, described->range));
}

static ssize_t ssi_show_own_counts(struct iio_dev *indio_dev, uintptr_t private,
				   const struct iio_chan_spec *chan, char *buf)
{
	const struct ssi_description *described = (const void *)private;

	return sysfs_emit(buf, "[%lld 1 %lld]\n", described->first,
			  described->first + described->range - 1);
}

static ssize_t ssi_store_action(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	int (*action)(struct ssi_encoder *encoder) = (void *)private;

	return attribute_parse_action(buf) ?: action(iio_priv(indio_dev)) ?: len;
}

static unsigned long ssi_possible_faults(const struct ssi_format *format)
{
	unsigned long faults = BIT(POSITION_NO_REPLY) | BIT(POSITION_CORRUPT) |
			       BIT(POSITION_INTERRUPTED);

	if (!format->skip_idle || !format->skip_closing)
		faults |= BIT(POSITION_LINE_HIGH) | BIT(POSITION_LINE_LOW);
	if (format->error.high || format->error.low || format->leading_error.high ||
	    format->leading_error.low || format->invalid_count || format->bounded)
		faults |= BIT(POSITION_SENSOR_ERROR);

	return faults;
}

void ssi_list_attributes(struct ssi_encoder *encoder)
{
	const struct ssi_format *format = &encoder->described.format;
	struct iio_chan_spec_ext_info *info = encoder->attributes;

	info = axis_add_attributes(info, &encoder->reader.axis, ssi_possible_faults(format));
	info = sampler_add_attributes(info, &encoder->sampler);
	info = attribute_add(info, "model", encoder->described.model->name, attribute_show_text,
			     NULL);
	info = attribute_add(info, NAME_SENSOR_RAW, NULL, ssi_show_own_count, NULL);
	info = attribute_add(info, AVAILABLE(NAME_SENSOR_RAW), &encoder->described,
			     ssi_show_own_counts, NULL);
	info = ssi_add_setting_files(info, encoder);
	info = ssi_add_scale_files(info);
	info = ssi_add_correction_files(info, encoder);
	if (encoder->preset)
		info = attribute_add(info, "hardware_preset", ssi_pulse_preset, NULL,
				     ssi_store_action);
	if (format->warning.high || format->warning.low) {
		info = attribute_add(info, "warning", &encoder->reader.warning, attribute_show_u32,
				     NULL);
		info = attribute_add(info, "warning_count", &encoder->reader.capture.warnings,
				     attribute_show_u32, NULL);
	}
	attribute_add(info, "calibrate", ssi_calibrate, NULL, ssi_store_action);
}
