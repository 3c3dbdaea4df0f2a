// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files of the limits: the settings in events/, and the files limit and limit_count. */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "limits.h"
#include "sampler.h"

/* A value and a hysteresis for each direction */
#define FILES_PER_AXIS	(2 * LIMIT_DIRECTIONS)

/*
 * A limit's value or hysteresis. These files are our own, because the IIO core would parse the
 * number into an int, and let a larger number overflow without an error.
 */
struct limit_file {
	struct device_attribute attribute;
	struct limits *limits;
	struct limit *limit;
	bool is_hysteresis;
};

static struct limits *limits_of_channel(struct iio_dev *indio_dev, const struct iio_chan_spec *chan)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);

	return &sampler->axes[chan->scan_index]->limits;
}

static struct limit *limits_pick(struct limits *limits, enum iio_event_direction direction)
{
	return &limits->each[direction == IIO_EV_DIR_RISING ? LIMIT_RISING : LIMIT_FALLING];
}

static int limits_read_enabled(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			       enum iio_event_type type, enum iio_event_direction direction)
{
	return READ_ONCE(limits_pick(limits_of_channel(indio_dev, chan), direction)->enabled);
}

static int limits_write_enabled(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
				enum iio_event_type type, enum iio_event_direction direction,
				iio_event_state_t enable)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);
	struct limits *limits = limits_of_channel(indio_dev, chan);
	struct limit *limit = limits_pick(limits, direction);
	int ret;

	guard(mutex)(&sampler->lock);
	limits_enable(limits, limit, enable);
	ret = sampler_watch(sampler, chan->scan_index, limits->watched);
	if (ret)
		limits_enable(limits, limit, false);

	return ret;
}

static ssize_t limits_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	struct limit_file *file = container_of(attribute, struct limit_file, attribute);

	guard(spin)(&file->limits->lock);
	return sysfs_emit(buf, "%lld\n",
			  file->is_hysteresis ? file->limit->hysteresis : file->limit->value);
}

static ssize_t limits_store(struct device *dev, struct device_attribute *attribute,
			    const char *buf, size_t len)
{
	struct limit_file *file = container_of(attribute, struct limit_file, attribute);
	s64 counts;
	int ret;

	ret = kstrtos64(buf, 10, &counts);
	if (ret)
		return ret;
	if (counts > LIMIT_MAX_COUNTS || counts < (file->is_hysteresis ? 0 : -LIMIT_MAX_COUNTS))
		return -ERANGE;

	if (file->is_hysteresis) {
		guard(spin)(&file->limits->lock);
		file->limit->hysteresis = counts;
	} else {
		limits_move(file->limits, file->limit, counts);
	}

	return len;
}

static ssize_t limits_show_state(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, char *buf)
{
	static const char * const states[2][2] = {
		{ "none", "falling" },
		{ "rising", "rising falling" },
	};
	struct limits *limits = (struct limits *)private;

	guard(spin)(&limits->lock);
	if (limits->gone)
		return -ENODEV;
	if (limits->watched && !limits->known)
		return sysfs_emit(buf, "unknown\n");

	return sysfs_emit(buf, "%s\n", states[limits->each[LIMIT_RISING].reached]
					     [limits->each[LIMIT_FALLING].reached]);
}

static ssize_t limits_show_count(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, char *buf)
{
	struct limits *limits = (struct limits *)private;

	guard(spin)(&limits->lock);
	return sysfs_emit(buf, "%u\n", limits->crossings);
}

struct iio_chan_spec_ext_info *limits_add_attributes(struct iio_chan_spec_ext_info *info,
						     struct limits *limits)
{
	info = attribute_add(info, "limit", limits, limits_show_state, NULL);

	return attribute_add(info, "limit_count", limits, limits_show_count, NULL);
}

/* @index is the number of the file within its axis, from 0 to FILES_PER_AXIS - 1. */
static int devm_limits_init_file(struct device *dev, struct limit_file *file,
				 struct limits *limits, unsigned int index)
{
	struct attribute *attribute = &file->attribute.attr;
	unsigned int direction = index / 2;

	file->limits = limits;
	file->limit = &limits->each[direction];
	file->is_hysteresis = index % 2;
	file->attribute.show = limits_show;
	file->attribute.store = limits_store;

	sysfs_attr_init(attribute);
	attribute->mode = 0644;
	attribute->name = devm_kasprintf(dev, GFP_KERNEL, "in_%s%d_thresh_%s_%s",
					 attribute_type_name(limits->chan), limits->chan->channel,
					 direction == LIMIT_RISING ? "rising" : "falling",
					 file->is_hysteresis ? "hysteresis" : "value");

	return attribute->name ? 0 : -ENOMEM;
}

/* Make the files in events/ for each axis. The device's channels must have been set. */
int devm_limits_add_events(struct device *dev, struct iio_dev *indio_dev, struct iio_info *info)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);
	unsigned int count = sampler->axis_count * FILES_PER_AXIS, i;
	struct attribute_group *group;
	struct limit_file *files;
	struct attribute **list;
	int ret;

	group = devm_kzalloc(dev, sizeof(*group), GFP_KERNEL);
	files = devm_kcalloc(dev, count, sizeof(*files), GFP_KERNEL);
	list = devm_kcalloc(dev, count + 1, sizeof(*list), GFP_KERNEL);
	if (!group || !files || !list)
		return -ENOMEM;

	for (i = 0; i < sampler->axis_count; i++) {
		sampler->axes[i]->limits.indio_dev = indio_dev;
		sampler->axes[i]->limits.chan = &indio_dev->channels[i];
	}

	for (i = 0; i < count; i++) {
		ret = devm_limits_init_file(dev, &files[i],
					    &sampler->axes[i / FILES_PER_AXIS]->limits,
					    i % FILES_PER_AXIS);
		if (ret)
			return ret;
		list[i] = &files[i].attribute.attr;
	}

	group->attrs = list;
	info->event_attrs = group;
	info->read_event_config = limits_read_enabled;
	info->write_event_config = limits_write_enabled;

	return 0;
}
