// SPDX-License-Identifier: GPL-2.0-only
/* An encoder's sysfs files beyond raw. */

#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "../portable/setting-names.h"
#include "encoder.h"

/* Here and below, @field is the bias, the range's start or the calibration value. */
static void ssi_counts_range(const struct ssi_encoder *encoder, const s64 *field, s64 *min,
			     s64 *max)
{
	const struct calibration *calibration = &encoder->calibration;
	s64 furthest = ssi_max_position(encoder);

	if (field == &calibration->bias) {
		/* It is the difference of a calibration value and a position. */
		*min = -2 * furthest;
		*max = 2 * furthest;
	} else if (field == &calibration->range_start) {
		*min = -calibration->range;
		*max = calibration->range;
	} else if (calibration->range) {
		*min = calibration->range_start;
		*max = *min + calibration->range - 1;
	} else {
		*min = -furthest;
		*max = furthest;
	}
}

static ssize_t ssi_counts_available_show(struct iio_dev *indio_dev, uintptr_t field,
					 const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 min, max;

	guard(mutex)(&encoder->settings_lock);
	ssi_counts_range(encoder, (s64 *)field, &min, &max);

	return sysfs_emit(buf, "[%lld 1 %lld]\n", min, max);
}

static ssize_t ssi_counts_show(struct iio_dev *indio_dev, uintptr_t field,
			       const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	/* Or a backup would keep a bias that nobody has set. */
	if ((s64 *)field == &encoder->calibration.bias &&
	    !axis_is_calibrated(&encoder->reader.axis))
		return -ENODATA;

	return sysfs_emit(buf, "%lld\n", *(s64 *)field);
}

static bool ssi_moves_position(const struct ssi_encoder *encoder, const s64 *field, s64 counts)
{
	if (field == &encoder->calibration.bias && encoder->reader.axis.uncalibrated)
		return true;

	return field != &encoder->calibration_value && *field != counts;
}

static void ssi_set_counts(struct ssi_encoder *encoder, s64 *field, s64 counts)
{
	guard(fair_mutex)(&encoder->lock);
	if (ssi_moves_position(encoder, field, counts))
		axis_revise(&encoder->reader.axis);
	*field = counts;
	encoder->calibration_value = calibration_wrap(&encoder->calibration,
						      encoder->calibration_value);
	if (field == &encoder->calibration.bias)
		axis_set_calibrated(&encoder->reader.axis, true);
}

static ssize_t ssi_counts_store(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 *field = (s64 *)private;
	s64 counts, min, max;
	int ret;

	ret = kstrtos64(buf, 10, &counts);
	if (ret)
		return ret;

	guard(mutex)(&encoder->settings_lock);
	ssi_counts_range(encoder, field, &min, &max);
	if (counts < min || counts > max)
		return -ERANGE;

	ssi_set_counts(encoder, field, counts);
	axis_refresh_fault(&encoder->reader.axis);

	return len;
}

static ssize_t ssi_action_store(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	int (*action)(struct ssi_encoder *encoder) = (void *)private;

	return attribute_parse_action(buf) ?: action(iio_priv(indio_dev)) ?: len;
}

static int ssi_get_direction(struct iio_dev *indio_dev, const struct iio_chan_spec *chan)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	return encoder->calibration.inverted;
}

static int ssi_set_direction(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			     unsigned int inverted)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	if (encoder->calibration.inverted == inverted)
		return 0;

	axis_revise(&encoder->reader.axis);
	axis_doubt_calibration(&encoder->reader.axis);
	encoder->calibration.inverted = inverted;

	return 0;
}

static const char * const ssi_directions[] = { "up", "down" };

static const struct iio_enum ssi_direction = {
	.items = ssi_directions,
	.num_items = ARRAY_SIZE(ssi_directions),
	.get = ssi_get_direction,
	.set = ssi_set_direction,
};

static struct iio_chan_spec_ext_info *ssi_add_counts(struct iio_chan_spec_ext_info *info,
						     const char *name, const char *available,
						     s64 *field)
{
	info = attribute_add(info, name, field, ssi_counts_show, ssi_counts_store);

	return attribute_add(info, available, field, ssi_counts_available_show, NULL);
}

static struct iio_chan_spec_ext_info *ssi_add_settings(struct iio_chan_spec_ext_info *info,
						       struct ssi_encoder *encoder)
{
	static const struct iio_chan_spec_ext_info direction[] = {
		IIO_ENUM(NAME_COUNT_DIRECTION, IIO_SEPARATE, &ssi_direction),
		IIO_ENUM_AVAILABLE(NAME_COUNT_DIRECTION, IIO_SEPARATE, &ssi_direction),
	};

	*info++ = direction[0];
	*info++ = direction[1];
	info = ssi_add_counts(info, NAME_CALIBRATION_VALUE, AVAILABLE(NAME_CALIBRATION_VALUE),
			      &encoder->calibration_value);
	info = ssi_add_counts(info, NAME_CALIBBIAS, AVAILABLE(NAME_CALIBBIAS),
			      &encoder->calibration.bias);
	if (encoder->calibration.range)
		info = ssi_add_counts(info, NAME_RANGE_START, AVAILABLE(NAME_RANGE_START),
				      &encoder->calibration.range_start);
	if (encoder->preset)
		info = attribute_add(info, "hardware_preset", ssi_pulse_preset, NULL,
				     ssi_action_store);

	return attribute_add(info, "calibrate", ssi_calibrate, NULL, ssi_action_store);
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
	info = ssi_add_settings(info, encoder);
	if (format->warning.high || format->warning.low) {
		info = attribute_add(info, "warning", &encoder->reader.warning, attribute_show_u32,
				     NULL);
		info = attribute_add(info, "warning_count", &encoder->reader.capture.warnings,
				     attribute_show_u32, NULL);
	}
	fine_scale_add(info, &encoder->described.scale);
}
