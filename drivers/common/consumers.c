// SPDX-License-Identifier: GPL-2.0-only
/* Making the copies of the channels that other drivers use. consumers.h says why. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../portable/setting-names.h"
#include "consumers.h"

static int consumers_find_channel(struct iio_dev *indio_dev,
				  const struct fwnode_reference_args *reference)
{
	u64 index = reference->nargs ? reference->args[0] : 0;

	return index < indio_dev->num_channels ? indio_dev->num_channels + index : -EINVAL;
}

static bool consumers_has_own_scale(const struct iio_chan_spec *chan)
{
	const struct iio_chan_spec_ext_info *file;

	for (file = chan->ext_info; file && file->name; file++) {
		if (!strcmp(file->name, NAME_SCALE))
			return true;
	}

	return false;
}

/* Give the device its @count channels, and after them the consumers' copies. */
int devm_consumers_set_channels(struct device *dev, struct iio_dev *indio_dev,
				struct iio_info *info, const struct iio_chan_spec *chans,
				unsigned int count)
{
	struct iio_chan_spec *both;
	unsigned int i;

	both = devm_kcalloc(dev, 2 * count, sizeof(*both), GFP_KERNEL);
	if (!both)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		both[i] = chans[i];
		both[count + i] = chans[i];
		if (consumers_has_own_scale(&chans[i]))
			both[count + i].info_mask_separate |= BIT(IIO_CHAN_INFO_SCALE);
	}

	indio_dev->channels = both;
	indio_dev->num_channels = count;
	info->fwnode_xlate = consumers_find_channel;

	return 0;
}
