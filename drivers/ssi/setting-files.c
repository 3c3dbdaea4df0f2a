// SPDX-License-Identifier: GPL-2.0-only
/* The files for an encoder's direction, bias, wrap and calibration value. */

#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "../portable/setting-names.h"
#include "encoder.h"

/**
 * struct ssi_counts_file - a setting in counts; its functions run with the settings locked
 * @name: the file's name
 * @available: the name of the file with its bounds
 * @bounds: return the least and the greatest value that the file accepts
 * @get: read the setting; return 0 or a negative errno
 * @set: store a value that is within the bounds; the wire is locked too
 */
struct ssi_counts_file {
	const char *name;
	const char *available;
	struct ssi_bounds (*bounds)(const struct ssi_encoder *encoder,
				    const struct ssi_settings *settings);
	int (*get)(struct ssi_encoder *encoder, s64 *counts);
	int (*set)(struct ssi_encoder *encoder, s64 counts);
};

static int ssi_get_value(struct ssi_encoder *encoder, s64 *counts)
{
	*counts = encoder->settings.calibration_value;

	return 0;
}

static int ssi_set_value(struct ssi_encoder *encoder, s64 counts)
{
	encoder->settings.calibration_value = counts;

	return 0;
}

static int ssi_get_bias(struct ssi_encoder *encoder, s64 *counts)
{
	*counts = encoder->settings.calibration.bias;

	/* Fail while uncalibrated, or a backup would save a bias that nobody has set. */
	return axis_is_calibrated(&encoder->reader.axis) ? 0 : -ENODATA;
}

static int ssi_set_bias(struct ssi_encoder *encoder, s64 counts)
{
	struct ssi_settings settings = encoder->settings;

	/* A saved bias is useless here, as the axis may have turned any number of times since. */
	if (encoder->described.kind == SSI_COUNTS_TURNS)
		return -EPERM;

	settings.calibration.bias = counts;
	ssi_adopt_settings(encoder, &settings);
	axis_set_calibrated(&encoder->reader.axis, true);

	return 0;
}

/* The least value that raw can have, whether or not the axis wraps */
static s64 ssi_range_start(const struct ssi_encoder *encoder)
{
	const struct calibration *calibration = &encoder->settings.calibration;
	s64 first = encoder->described.first, last = first + encoder->described.range - 1;

	if (calibration->range)
		return calibration->range_start;

	return calibration_apply(calibration, calibration->inverted ? last : first);
}

static int ssi_get_range_start(struct ssi_encoder *encoder, s64 *counts)
{
	*counts = ssi_range_start(encoder);

	return 0;
}

static int ssi_set_range_start(struct ssi_encoder *encoder, s64 counts)
{
	struct ssi_settings settings = encoder->settings;

	settings.range_start_auto = false;
	settings.calibration.range = encoder->described.range;
	settings.calibration.range_start = counts;
	settings.calibration_value = calibration_wrap(&settings.calibration,
						      settings.calibration_value);
	ssi_adopt_settings(encoder, &settings);

	return 0;
}

static const struct ssi_counts_file ssi_value_file = {
	.name = NAME_CALIBRATION_VALUE,
	.available = AVAILABLE(NAME_CALIBRATION_VALUE),
	.bounds = ssi_value_bounds,
	.get = ssi_get_value,
	.set = ssi_set_value,
};

static const struct ssi_counts_file ssi_bias_file = {
	.name = NAME_CALIBBIAS,
	.available = AVAILABLE(NAME_CALIBBIAS),
	.bounds = ssi_bias_bounds,
	.get = ssi_get_bias,
	.set = ssi_set_bias,
};

static const struct ssi_counts_file ssi_range_start_file = {
	.name = NAME_RANGE_START,
	.available = AVAILABLE(NAME_RANGE_START),
	.bounds = ssi_range_start_bounds,
	.get = ssi_get_range_start,
	.set = ssi_set_range_start,
};

static ssize_t ssi_show_bounds(struct iio_dev *indio_dev, uintptr_t private,
			       const struct iio_chan_spec *chan, char *buf)
{
	const struct ssi_counts_file *file = (const void *)private;
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct ssi_bounds bounds;

	guard(mutex)(&encoder->settings_lock);
	bounds = file->bounds(encoder, &encoder->settings);

	return sysfs_emit(buf, "[%lld 1 %lld]\n", bounds.min, bounds.max);
}

static ssize_t ssi_show_counts(struct iio_dev *indio_dev, uintptr_t private,
			       const struct iio_chan_spec *chan, char *buf)
{
	const struct ssi_counts_file *file = (const void *)private;
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 counts;

	guard(mutex)(&encoder->settings_lock);
	return file->get(encoder, &counts) ?: sysfs_emit(buf, "%lld\n", counts);
}

static ssize_t ssi_store_counts(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	const struct ssi_counts_file *file = (const void *)private;
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 counts;
	int ret;

	ret = kstrtos64(buf, 10, &counts);
	if (ret)
		return ret;

	guard(mutex)(&encoder->settings_lock);
	if (!ssi_within(file->bounds(encoder, &encoder->settings), counts))
		return -ERANGE;

	scoped_guard(fair_mutex, &encoder->lock)
		ret = file->set(encoder, counts);
	axis_refresh_fault(&encoder->reader.axis);

	return ret ?: len;
}

static ssize_t ssi_show_auto(struct iio_dev *indio_dev, uintptr_t private,
			     const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	return sysfs_emit(buf, "%d\n", encoder->settings.range_start_auto);
}

static void ssi_release_range_start(struct ssi_encoder *encoder)
{
	struct ssi_settings settings = encoder->settings;
	struct ssi_bounds bounds;

	settings.range_start_auto = true;
	if (encoder->described.kind == SSI_LINEAR)
		settings.calibration.range = 0;
	bounds = ssi_value_bounds(encoder, &settings);
	settings.calibration_value = clamp(settings.calibration_value, bounds.min, bounds.max);
	ssi_adopt_settings(encoder, &settings);
}

static ssize_t ssi_store_auto(struct iio_dev *indio_dev, uintptr_t private,
			      const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct ssi_bounds bounds;
	unsigned int automatic;

	if (kstrtouint(buf, 10, &automatic) || automatic > 1)
		return -EINVAL;

	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	bounds = ssi_range_start_bounds(encoder, &encoder->settings);
	if (automatic)
		ssi_release_range_start(encoder);
	else
		ssi_set_range_start(encoder, clamp(ssi_range_start(encoder), bounds.min,
						   bounds.max));

	return len;
}

static int ssi_get_direction(struct iio_dev *indio_dev, const struct iio_chan_spec *chan)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	return encoder->settings.calibration.inverted;
}

static int ssi_set_direction(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			     unsigned int inverted)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	if (encoder->settings.calibration.inverted == inverted)
		return 0;

	axis_revise(&encoder->reader.axis);
	ssi_forget_turns(encoder, "count_direction has changed");
	axis_doubt_calibration(&encoder->reader.axis);
	encoder->settings.calibration.inverted = inverted;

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
						     const struct ssi_counts_file *file)
{
	info = attribute_add(info, file->name, file, ssi_show_counts, ssi_store_counts);

	return attribute_add(info, file->available, file, ssi_show_bounds, NULL);
}

struct iio_chan_spec_ext_info *ssi_add_setting_files(struct iio_chan_spec_ext_info *info,
						     const struct ssi_encoder *encoder)
{
	static const struct iio_chan_spec_ext_info direction[] = {
		IIO_ENUM(NAME_COUNT_DIRECTION, IIO_SEPARATE, &ssi_direction),
		IIO_ENUM_AVAILABLE(NAME_COUNT_DIRECTION, IIO_SEPARATE, &ssi_direction),
	};
	enum ssi_axis_kind kind = encoder->described.kind;

	*info++ = direction[0];
	*info++ = direction[1];
	info = ssi_add_counts(info, &ssi_value_file);
	info = ssi_add_counts(info, &ssi_bias_file);
	if (kind != SSI_COUNTS_TURNS)
		info = ssi_add_counts(info, &ssi_range_start_file);
	if (kind == SSI_LINEAR || kind == SSI_GEARED)
		info = attribute_add(info, NAME_RANGE_START_AUTO, NULL, ssi_show_auto,
				     ssi_store_auto);

	return info;
}
