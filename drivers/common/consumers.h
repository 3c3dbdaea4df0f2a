/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Channels for consumers, which are other drivers that use an axis through io-channels.
 *
 * A consumer's needs differ from those of sysfs. A consumer gets the scale from read_raw(),
 * while sysfs has a file of ours with more digits. A consumer also needs a position that fits an
 * int. So consumers get copies of the channels. The copies lie in the same array, beyond
 * num_channels, where the IIO core makes no files for them.
 */
#ifndef POSITION_CONSUMERS_H
#define POSITION_CONSUMERS_H

#include <linux/iio/iio.h>

static inline bool is_consumer_channel(const struct iio_dev *indio_dev,
				       const struct iio_chan_spec *chan)
{
	return chan >= indio_dev->channels + indio_dev->num_channels;
}

int devm_consumers_set_channels(struct device *dev, struct iio_dev *indio_dev,
				struct iio_info *info, const struct iio_chan_spec *chans,
				unsigned int count);

#endif
