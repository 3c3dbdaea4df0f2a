// SPDX-License-Identifier: GPL-2.0-only
/*
 * The IIO device of an encoder. SSI is one-way, so the settings live here:
 *
 *   raw = position + calibbias, or -position + calibbias when counting down
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/kstrtox.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/units.h>

#include "encoder.h"

#define DEFAULT_HZ	1000
/* Up to here, a position plus the greatest bias stays clear of S32_MIN. */
#define S32_BITS	29
/* An MSA510/1 wants more than two seconds. */
#define PRESET_MS	2500

static const char * const ssi_directions[] = { "up", "down" };

static bool ssi_is_wide(const struct ssi_encoder *encoder)
{
	return encoder->format.position_bits > S32_BITS;
}

/* The least position of a rotary encoder */
static s64 ssi_first_angle(const struct ssi_format *format)
{
	return format->sign == SSI_UNSIGNED ? 0 : -(s64)(format->range / 2);
}

/* Bring an angle into the encoder's range. A distance stays as it is. */
static s64 ssi_wrap(const struct ssi_format *format, s64 counts)
{
	s64 first = ssi_first_angle(format);
	u64 rest;

	if (!format->range)
		return counts;

	div64_u64_rem(abs(counts - first), format->range, &rest);

	return first + (counts < first && rest ? format->range - rest : rest);
}

static s64 ssi_directed(const struct ssi_encoder *encoder, s64 counts)
{
	return encoder->inverted ? -counts : counts;
}

/* The one way to a position, for sysfs and the buffer alike */
static int ssi_read_calibrated(struct ssi_encoder *encoder, struct timed_position *position)
{
	int ret;

	fair_mutex_lock(&encoder->lock);
	ret = ssi_read_position(encoder, position);
	if (!ret) {
		position->counts = ssi_directed(encoder, position->counts) + encoder->bias;
		position->counts = ssi_wrap(&encoder->format, position->counts);
	}
	fair_mutex_unlock(&encoder->lock);

	return ret;
}

static void ssi_scan(struct iio_dev *indio_dev)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct timed_position position;
	struct {
		union {
			s64 wide;
			s32 narrow;
		};
		aligned_s64 timestamp;
	} record = { };
	int ret;

	ret = ssi_read_calibrated(encoder, &position);
	if (ssi_is_wide(encoder))
		record.wide = ret ? S64_MIN : position.counts;
	else
		record.narrow = ret ? S32_MIN : position.counts;

	sampler_push(&encoder->sampler, &record, sizeof(record), position.at);
}

static const struct sampler_ops ssi_sampler_ops = {
	.scan = ssi_scan,
};

static int ssi_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			int *val, int *val2, long mask)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct timed_position position;
	int ret;

	switch (mask) {
	case IIO_CHAN_INFO_RAW:
		ret = ssi_read_calibrated(encoder, &position);
		if (ret)
			return ret;
		*val = lower_32_bits(position.counts);
		*val2 = upper_32_bits(position.counts);
		return ssi_is_wide(encoder) ? IIO_VAL_INT_64 : IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		*val = encoder->resolution_nm / NANO;
		*val2 = encoder->resolution_nm % NANO;
		return IIO_VAL_INT_PLUS_NANO;
	case IIO_CHAN_INFO_SAMP_FREQ:
		return sampler_read_rate(&encoder->sampler, val, val2);
	default:
		return -EINVAL;
	}
}

static int ssi_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			 int val, int val2, long mask)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	if (mask != IIO_CHAN_INFO_SAMP_FREQ)
		return -EINVAL;

	return sampler_write_rate(&encoder->sampler, val, val2);
}

static int ssi_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			  const int **vals, int *type, int *length, long mask)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	return sampler_read_range(&encoder->sampler, vals, type);
}

static int ssi_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, char *label)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	return sysfs_emit(label, "%s\n",
			  chan->type == IIO_TIMESTAMP ? "timestamp" : encoder->axis.label);
}

static const struct iio_info ssi_iio_info = {
	.read_raw = ssi_read_raw,
	.write_raw = ssi_write_raw,
	.read_avail = ssi_read_avail,
	.read_label = ssi_read_label,
};

/* Here and below, @field is the bias or the calibration value. */
static void ssi_counts_range(const struct ssi_encoder *encoder, const s64 *field, s64 *min,
			     s64 *max)
{
	s64 limit = BIT_ULL(ssi_is_wide(encoder) ? SSI_MAX_POSITION_BITS : S32_BITS);

	if (field == &encoder->bias) {
		/* It is the difference of a calibration value and a position. */
		*min = -2 * limit;
		*max = 2 * limit;
	} else if (encoder->format.range) {
		*min = ssi_first_angle(&encoder->format);
		*max = *min + encoder->format.range - 1;
	} else {
		*min = -limit;
		*max = limit;
	}
}

static ssize_t ssi_counts_available_show(struct iio_dev *indio_dev, uintptr_t field,
					 const struct iio_chan_spec *chan, char *buf)
{
	s64 min, max;

	ssi_counts_range(iio_priv(indio_dev), (s64 *)field, &min, &max);

	return sysfs_emit(buf, "[%lld 1 %lld]\n", min, max);
}

static ssize_t ssi_counts_show(struct iio_dev *indio_dev, uintptr_t field,
			       const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 counts;

	fair_mutex_lock(&encoder->lock);
	counts = *(s64 *)field;
	fair_mutex_unlock(&encoder->lock);

	return sysfs_emit(buf, "%lld\n", counts);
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

	ssi_counts_range(encoder, field, &min, &max);
	if (counts < min || counts > max)
		return -ERANGE;

	fair_mutex_lock(&encoder->lock);
	*field = counts;
	fair_mutex_unlock(&encoder->lock);

	return len;
}

static ssize_t ssi_calibrate_store(struct iio_dev *indio_dev, uintptr_t private,
				   const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct timed_position position;
	int ret;

	ret = attribute_parse_action(buf);
	if (ret)
		return ret;

	fair_mutex_lock(&encoder->lock);
	ret = ssi_read_position(encoder, &position);
	if (!ret)
		encoder->bias = encoder->calibration_value - ssi_directed(encoder, position.counts);
	fair_mutex_unlock(&encoder->lock);

	return ret ?: len;
}

static ssize_t ssi_direction_show(struct iio_dev *indio_dev, uintptr_t private,
				  const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	return sysfs_emit(buf, "%s\n", ssi_directions[READ_ONCE(encoder->inverted)]);
}

static ssize_t ssi_direction_store(struct iio_dev *indio_dev, uintptr_t private,
				   const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	int inverted;

	inverted = sysfs_match_string(ssi_directions, buf);
	if (inverted < 0)
		return inverted;

	fair_mutex_lock(&encoder->lock);
	WRITE_ONCE(encoder->inverted, inverted);
	fair_mutex_unlock(&encoder->lock);

	return len;
}

static int ssi_drive_preset(struct ssi_encoder *encoder, bool active)
{
	fair_mutex_lock(&encoder->lock);
	encoder->presetting = active;
	speed_limit_forget(&encoder->axis.speed);
	fair_mutex_unlock(&encoder->lock);

	/* Unlike setting the value, this reports failure on every kernel. */
	return gpiod_direction_output(encoder->preset, active);
}

/* Frames go on meanwhile, and no signal cuts the pulse short. */
static ssize_t ssi_preset_store(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	int ret, released;

	ret = attribute_parse_action(buf);
	if (ret)
		return ret;

	ret = mutex_lock_interruptible(&encoder->preset_lock);
	if (ret)
		return ret;

	ret = ssi_drive_preset(encoder, true);
	if (!ret)
		msleep(PRESET_MS);
	released = ssi_drive_preset(encoder, false);
	mutex_unlock(&encoder->preset_lock);

	return ret ?: released ?: len;
}

static void ssi_add_attributes(struct ssi_encoder *encoder, struct iio_chan_spec *chan)
{
	const struct ssi_format *format = &encoder->format;
	unsigned long faults = BIT(POSITION_NO_REPLY) | BIT(POSITION_CORRUPT);
	struct iio_chan_spec_ext_info *info = encoder->attributes;

	if (!format->unframed)
		faults |= BIT(POSITION_LINE_HIGH) | BIT(POSITION_LINE_LOW);
	if (format->error_high || format->error_low)
		faults |= BIT(POSITION_SENSOR_ERROR);

	chan->ext_info = info;
	info = axis_add_attributes(info, &encoder->axis, faults);
	info = sampler_add_attributes(info, &encoder->sampler, chan);
	info = attribute_add(info, "model", encoder->model->name, attribute_show_text, NULL);
	info = attribute_add(info, "calibration_value", &encoder->calibration_value,
			     ssi_counts_show, ssi_counts_store);
	info = attribute_add(info, "calibbias", &encoder->bias, ssi_counts_show, ssi_counts_store);
	info = attribute_add(info, "calibration_value_available", &encoder->calibration_value,
			     ssi_counts_available_show, NULL);
	info = attribute_add(info, "calibbias_available", &encoder->bias,
			     ssi_counts_available_show, NULL);
	info = attribute_add(info, "calibrate", NULL, NULL, ssi_calibrate_store);
	info = attribute_add(info, "count_direction", NULL, ssi_direction_show,
			     ssi_direction_store);
	info = attribute_add(info, "count_direction_available", "up down", attribute_show_text,
			     NULL);
	if (encoder->preset)
		info = attribute_add(info, "hardware_preset", NULL, NULL, ssi_preset_store);

	if (encoder->steps)
		attribute_add(info, "scale", &encoder->steps, attribute_show_radians, NULL);
	else
		chan->info_mask_separate |= BIT(IIO_CHAN_INFO_SCALE);
}

/* @shortest_ns is one transfer and its pause. */
int devm_ssi_register(struct iio_dev *indio_dev, u64 shortest_ns)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct iio_chan_spec *chan = &encoder->channels[0];
	struct device *dev = &encoder->spi->dev;
	u8 bits = ssi_is_wide(encoder) ? 64 : 32;
	int ret;

	*chan = (struct iio_chan_spec){
		.type = encoder->steps ? IIO_ANGL : IIO_DISTANCE,
		.indexed = 1,
		.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
		.scan_type = {
			.sign = 's',
			.realbits = bits,
			.storagebits = bits,
			.endianness = IIO_CPU,
		},
	};
	ssi_add_attributes(encoder, chan);
	encoder->channels[1] = (struct iio_chan_spec)IIO_CHAN_SOFT_TIMESTAMP(1);

	indio_dev->name = "ssi-encoder";
	indio_dev->info = &ssi_iio_info;
	indio_dev->channels = encoder->channels;
	indio_dev->num_channels = ARRAY_SIZE(encoder->channels);

	ret = devm_sampler_setup(dev, indio_dev, &encoder->sampler, &ssi_sampler_ops, DEFAULT_HZ,
				 shortest_ns);
	if (ret)
		return ret;

	ret = devm_iio_device_register(dev, indio_dev);
	if (ret)
		return ret;

	axis_find_fault_file(&encoder->axis, indio_dev, chan);

	return 0;
}
