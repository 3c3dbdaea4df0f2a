// SPDX-License-Identifier: GPL-2.0-only
/*
 * An IIO consumer: a driver that reads a position from inside the kernel. Its sysfs files show the
 * values that it gets.
 */

#include <linux/completion.h>
#include <linux/iio/buffer_impl.h>
#include <linux/iio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "rig.h"

static ssize_t scale_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int type, val, val2 = 0;

	type = iio_read_channel_scale(dev_get_drvdata(dev), &val, &val2);

	return type < 0 ? type : sysfs_emit(buf, "%d %d %d\n", type, val, val2);
}
static DEVICE_ATTR_RO(scale);

static ssize_t raw_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int ret, val;

	ret = iio_read_channel_raw(dev_get_drvdata(dev), &val);

	return ret < 0 ? ret : sysfs_emit(buf, "%d\n", val);
}
static DEVICE_ATTR_RO(raw);

/* A minimal stand-in for the IIO callback buffer, which Debian's kernels lack */
struct rig_callback {
	struct iio_buffer buffer;
	struct completion got_scan;
	s32 counts;
};

static int rig_callback_store(struct iio_buffer *buffer, const void *data)
{
	struct rig_callback *callback = container_of(buffer, struct rig_callback, buffer);

	callback->counts = *(const s32 *)data;
	complete(&callback->got_scan);

	return 0;
}

static const struct iio_buffer_access_funcs rig_callback_access = {
	.store_to = rig_callback_store,
	.modes = INDIO_BUFFER_SOFTWARE | INDIO_BUFFER_TRIGGERED,
};

/* Stream until a scan has come, and show its position. */
static ssize_t scanned_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct iio_channel *channel = dev_get_drvdata(dev);
	long mask = BIT(channel->channel->scan_index);
	struct rig_callback *callback;
	int ret;

	callback = kzalloc(sizeof(*callback), GFP_KERNEL);
	if (!callback)
		return -ENOMEM;
	init_completion(&callback->got_scan);
	iio_buffer_init(&callback->buffer);
	callback->buffer.access = &rig_callback_access;
	callback->buffer.scan_mask = &mask;

	ret = iio_update_buffers(channel->indio_dev, &callback->buffer, NULL);
	if (!ret && !wait_for_completion_timeout(&callback->got_scan, 5 * HZ))
		ret = -ETIMEDOUT;
	iio_update_buffers(channel->indio_dev, NULL, &callback->buffer);
	ret = ret ?: sysfs_emit(buf, "%d\n", callback->counts);
	kfree(callback);

	return ret;
}
static DEVICE_ATTR_RO(scanned);

static struct attribute *rig_consumer_attrs[] = {
	&dev_attr_scale.attr, &dev_attr_raw.attr, &dev_attr_scanned.attr, NULL
};
ATTRIBUTE_GROUPS(rig_consumer);

static int rig_consumer_probe(struct platform_device *pdev)
{
	struct iio_channel *channel = devm_iio_channel_get(&pdev->dev, NULL);

	platform_set_drvdata(pdev, channel);

	return PTR_ERR_OR_ZERO(channel);
}

static const struct of_device_id rig_consumer_of_match[] = {
	{ .compatible = "rig,consumer" },
	{ }
};

struct platform_driver rig_consumer_driver = {
	.driver = {
		.name = "siko-rig-consumer",
		.of_match_table = rig_consumer_of_match,
		.dev_groups = rig_consumer_groups,
	},
	.probe = rig_consumer_probe,
};

#if !KERNEL_BEFORE(6, 13)
MODULE_IMPORT_NS("IIO_CONSUMER");
#endif
