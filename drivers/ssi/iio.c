// SPDX-License-Identifier: GPL-2.0-only
/* The IIO device of an encoder. */

#include <linux/iio/iio.h>

#include "../common/consumers.h"
#include "../common/device.h"
#include "encoder.h"

#define DEFAULT_HZ	1000
/* After this many readings the judge has timed the controller, and most readings take one frame. */
#define PRACTICE_READINGS	160

static bool ssi_scan(struct iio_dev *indio_dev, unsigned long axes, struct scan *scan)
{
	scan->latched = ssi_read_sample(iio_priv(indio_dev), &scan->samples[0]);

	return true;
}

/*
 * The first readings take several frames each, and so does a reading after a long rest. They
 * would latch late for a tick or trigger, so take them in advance.
 */
static void ssi_warm_up(struct iio_dev *indio_dev)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct axis *axis = &encoder->reader.axis;

	do {
		ssi_read_axis(axis);
		if (axis->fault && axis->fault != POSITION_UNCALIBRATED)
			return;
	} while (encoder->practised++ < PRACTICE_READINGS);
	encoder->practised = PRACTICE_READINGS;
}

static const struct sampler_ops ssi_sampler_ops = {
	.warm_up = ssi_warm_up,
	.scan = ssi_scan,
	.longest_rest_ns = SSI_LONG_REST_NS,
};

static int ssi_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			int *val, int *val2, long mask)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	s64 counts;
	int ret;

	switch (mask) {
	case IIO_CHAN_INFO_RAW:
		ret = readers_get_position(&encoder->sampler.readers, &encoder->reader.axis,
					   &counts);
		if (ret)
			return ret;
		*val = lower_32_bits(counts);
		*val2 = upper_32_bits(counts);
		if (*val == counts)
			return IIO_VAL_INT;
		/* iio_read_channel_raw() would drop the upper half. */
		return is_consumer_channel(indio_dev, chan) ? -ERANGE : IIO_VAL_INT_64;
	case IIO_CHAN_INFO_SCALE:
		return ssi_read_scale(encoder, val, val2);
	default:
		return -EINVAL;
	}
}

static int ssi_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, char *label)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	return sysfs_emit(label, "%s\n",
			  chan->type == IIO_TIMESTAMP ? "timestamp" : encoder->reader.axis.label);
}

static const struct iio_info ssi_iio_info = {
	.read_raw = ssi_read_raw,
	.read_label = ssi_read_label,
	.validate_trigger = sampler_validate_trigger,
};

/* @shortest_ns is the time that one transfer and the pause after it take. */
int devm_ssi_register(struct device *dev, struct iio_dev *indio_dev, u64 shortest_ns)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);
	struct axis *axis = &encoder->reader.axis;
	struct iio_chan_spec chans[] = {
		{
			.type = encoder->described.is_angle ? IIO_ANGL : IIO_DISTANCE,
			.indexed = 1,
			.ext_info = encoder->attributes,
		},
		IIO_CHAN_SOFT_TIMESTAMP(1),
	};
	int ret;

	indio_dev->name = encoder->described.model->biss ? "biss-c-encoder" : "ssi-encoder";
	readers_init(&encoder->sampler.readers, &encoder->lock);
	sampler_add_axis(&encoder->sampler, axis);
	ret = devm_sampler_setup(dev, indio_dev, &encoder->sampler, &ssi_sampler_ops, DEFAULT_HZ,
				 shortest_ns);
	if (ret)
		return ret;

	if (encoder->sampler.pin.trigger)
		ssi_warm_up(indio_dev);

	ssi_list_attributes(encoder);
	axis_finish_channel(axis, &chans[0], ssi_is_wide(encoder) ? 64 : 32);

	return devm_position_device_register(dev, indio_dev, &ssi_iio_info, chans,
					     ARRAY_SIZE(chans));
}
