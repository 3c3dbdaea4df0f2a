// SPDX-License-Identifier: GPL-2.0-only
/* Registering an IIO device whose channels are axes. */

#include <linux/device.h>

#include "consumers.h"
#include "device.h"
#include "removal.h"
#include "sampler.h"

/*
 * Register the IIO device. Its sampler must have been set up. @chans holds all @count channels,
 * with the axes first. @info and @chans are copied, and the copies are completed here.
 */
int devm_position_device_register(struct device *dev, struct iio_dev *indio_dev,
				  const struct iio_info *info, const struct iio_chan_spec *chans,
				  unsigned int count)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);
	struct iio_info *finished;
	unsigned int i;
	int ret;

	finished = devm_kmemdup(dev, info, sizeof(*info), GFP_KERNEL);
	if (!finished)
		return -ENOMEM;
	indio_dev->info = finished;

	ret = devm_consumers_set_channels(dev, indio_dev, finished, chans, count);
	if (ret)
		return ret;

	ret = devm_limits_add_events(dev, indio_dev, finished);
	if (ret)
		return ret;

	ret = devm_iio_device_register(dev, indio_dev);
	if (ret)
		return ret;

	for (i = 0; i < sampler->axis_count; i++)
		axis_find_files(sampler->axes[i], indio_dev, &indio_dev->channels[i]);

	return devm_add_action_or_reset(dev, removal_announce, indio_dev);
}
