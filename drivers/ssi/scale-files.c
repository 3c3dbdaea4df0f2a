// SPDX-License-Identifier: GPL-2.0-only
/* Showing an encoder's scale, and converting the other settings when the scale changes. */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/units.h>

#include "../common/scale.h"
#include "../portable/arithmetic.h"
#include "../portable/setting-names.h"
#include "encoder.h"

static ssize_t ssi_show_scale(struct iio_dev *indio_dev, uintptr_t private,
			      const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	return count_size_format(&encoder->described.size, encoder->settings.scale, buf);
}

static ssize_t ssi_show_nominal_scale(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	return count_size_format(&encoder->described.size, encoder->described.size.units, buf);
}

/* The scale for read_raw(). Only other drivers get it this way; sysfs has its own file. */
int ssi_read_scale(struct ssi_encoder *encoder, int *val, int *val2)
{
	const struct count_size *nominal = &encoder->described.size;
	struct fine_scale scale = { .divisor = int_pow(10, nominal->decimals - ATTO_DECIMALS) };

	scoped_guard(mutex, &encoder->settings_lock)
		scale.atto = encoder->settings.scale;
	if (scale.atto != nominal->units || nominal->shown != NANO_DECIMALS)
		return fine_scale_read(&scale, val, val2);

	*val = div_u64_rem(div64_u64(scale.atto, scale.divisor * NANO), NANO, (u32 *)val2);

	return IIO_VAL_INT_PLUS_NANO;
}

/*
 * Convert the settings to a new @scale. The calibrated place keeps its position in metres or
 * radians, and the wrap stays the same number of counts away from that place.
 */
static int ssi_convert_settings(const struct ssi_encoder *encoder, struct ssi_settings *settings,
				u64 scale)
{
	s64 value = settings->calibration_value;
	s64 size = multiply_divide_nearest(abs(value), settings->scale, scale);
	s64 shift = (value < 0 ? -size : size) - value;

	settings->scale = scale;
	settings->calibration_value += shift;
	settings->calibration.bias += shift;
	if (settings->calibration.range)
		settings->calibration.range_start += shift;

	return ssi_fit_settings(encoder, settings);
}

/*
 * Whether an enabled buffer forbids a change of scale. The sampler is locked.
 *
 * A program that reads a buffer normally reads the scale only once, and would then compute wrong
 * positions. The exception is a buffer with a status, whose reader sees each new revision. Such
 * a buffer allows the change while the axis is uncalibrated. So a program that starts early does
 * not prevent a saved scale from being restored.
 */
static bool ssi_scale_is_in_use(struct ssi_encoder *encoder)
{
	const struct streams *streams = &encoder->sampler.streams;
	unsigned int i;

	for_each_set_bit(i, &streams->running, STREAMS) {
		if (!streams->each[i].layout.has_status || !encoder->reader.axis.uncalibrated)
			return true;
	}

	return false;
}

static int ssi_change_scale(struct ssi_encoder *encoder, u64 scale)
{
	struct ssi_settings settings = encoder->settings;
	struct axis *axis = &encoder->reader.axis;
	u64 old = settings.scale, speed;
	int ret;

	speed = rescale_up(atomic64_read(&axis->speed.counts_per_second), old, scale, S64_MAX);
	ret = ssi_convert_settings(encoder, &settings, scale);
	if (ret || !ssi_can_follow(encoder, speed))
		return -ERANGE;

	scoped_guard(mutex, &encoder->sampler.lock) {
		guard(fair_mutex)(&encoder->lock);
		if (ssi_scale_is_in_use(encoder))
			return -EBUSY;
		ssi_adopt_settings(encoder, &settings);
		limits_rescale(&axis->limits, old, scale);
	}

	return ssi_set_speed_limit(encoder, speed);
}

static ssize_t ssi_store_scale(struct iio_dev *indio_dev, uintptr_t private,
			       const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	u64 scale;
	int ret;

	ret = count_size_parse(&encoder->described.size, buf, &scale);
	if (ret)
		return ret;

	guard(mutex)(&encoder->settings_lock);
	if (scale != encoder->settings.scale)
		ret = ssi_change_scale(encoder, scale);

	return ret ?: len;
}

struct iio_chan_spec_ext_info *ssi_add_scale_files(struct iio_chan_spec_ext_info *info)
{
	info = attribute_add(info, NAME_SCALE, NULL, ssi_show_scale, ssi_store_scale);

	return attribute_add(info, NAME_NOMINAL_SCALE, NULL, ssi_show_nominal_scale, NULL);
}
