// SPDX-License-Identifier: GPL-2.0-only
/*
 * A sensor's sysfs files, other than raw and a fixed scale. Each model gets only what it
 * supports.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "../portable/setting-names.h"
#include "bus.h"

/* Two files for the scale, three for the status, model, identity, calibrate, and the list's end */
#define OWN_ATTRIBUTES	9
#define MAX_ATTRIBUTES	(OWN_ATTRIBUTES + 2 * SIKONETZ3_MAX_SETTINGS + AXIS_ATTRIBUTES + \
			 SAMPLER_ATTRIBUTES)

static struct sikonetz3_sensor *to_sensor(struct iio_dev *indio_dev,
					  const struct iio_chan_spec *chan)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);

	return &bus->sensors[chan->address];
}

static ssize_t sikonetz3_setting_show(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, char *buf)
{
	const struct sikonetz3_setting *setting = (const void *)private;
	struct sikonetz3_sensor *sensor = to_sensor(indio_dev, chan);
	struct readers *readers = &sensor->bus->sampler.readers;
	struct turn turn;
	s32 value;
	int ret;

	ret = readers_begin_turn(readers, &sensor->axis, &turn);
	if (ret)
		return ret;
	ret = sikonetz3_read_setting(sensor, setting, &value);
	readers_end_turn(readers, &turn);
	if (ret)
		return ret;

	if (setting->choices)
		return sysfs_emit(buf, "%s\n", setting->choices[value]);
	if (setting->flags & SIKONETZ3_HEX)
		return sysfs_emit(buf, "0x%06x\n", value);

	return sysfs_emit(buf, "%d\n", value);
}

static ssize_t sikonetz3_setting_store(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan,
				       const char *buf, size_t len)
{
	const struct sikonetz3_setting *setting = (const void *)private;
	s32 value;
	int ret;

	if (setting->choices) {
		ret = __sysfs_match_string(setting->choices, setting->max + 1, buf);
		value = ret;
	} else {
		/* Base 0 would read a leading zero as octal. */
		ret = kstrtos32(buf, setting->flags & SIKONETZ3_HEX && !strncasecmp(buf, "0x", 2) ?
				16 : 10, &value);
	}
	if (ret < 0)
		return ret;

	return sikonetz3_write_setting(to_sensor(indio_dev, chan), setting, value) ?: len;
}

/* Print the names that @chosen selects, with spaces between them. */
static ssize_t sikonetz3_show_names(char *buf, const char * const *names, unsigned long chosen)
{
	unsigned int i;
	int len = 0;

	for_each_set_bit(i, &chosen, BITS_PER_LONG) {
		if (names[i])
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", names[i]);
	}

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}

static ssize_t sikonetz3_available_show(struct iio_dev *indio_dev, uintptr_t private,
					const struct iio_chan_spec *chan, char *buf)
{
	const struct sikonetz3_setting *setting = (const void *)private;

	if (!setting->choices)
		return sysfs_emit(buf, "[%d 1 %d]\n", setting->min, setting->max);

	return sikonetz3_show_names(buf, setting->choices, BIT(setting->max + 1) - 1);
}

static ssize_t sikonetz3_scale_show(struct iio_dev *indio_dev, uintptr_t private,
				    const struct iio_chan_spec *chan, char *buf)
{
	int vals[2], type;

	type = indio_dev->info->read_raw(indio_dev, chan, &vals[0], &vals[1], IIO_CHAN_INFO_SCALE);

	return type < 0 ? type : iio_format_value(buf, type, ARRAY_SIZE(vals), vals);
}

static ssize_t sikonetz3_scale_store(struct iio_dev *indio_dev, uintptr_t setting,
				     const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	unsigned int i;
	s64 nm;

	if (attribute_parse_decimal(buf, NANO, &nm))
		return -EINVAL;

	for (i = 0; i < SIKONETZ3_RESOLUTIONS; i++) {
		if (nm == sikonetz3_resolutions_nm[i])
			return sikonetz3_write_setting(to_sensor(indio_dev, chan),
						       (const void *)setting, i) ?: len;
	}

	return -EINVAL;
}

static ssize_t sikonetz3_scales_show(struct iio_dev *indio_dev, uintptr_t private,
				     const struct iio_chan_spec *chan, char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < SIKONETZ3_RESOLUTIONS; i++)
		len += sysfs_emit_at(buf, len, "0.%09u%c", sikonetz3_resolutions_nm[i],
				     i < SIKONETZ3_RESOLUTIONS - 1 ? ' ' : '\n');

	return len;
}

static ssize_t sikonetz3_identity_show(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct sikonetz3_sensor *sensor = to_sensor(indio_dev, chan);
	struct readers *readers = &sensor->bus->sampler.readers;
	struct turn turn;
	u32 identity;
	int ret;

	ret = readers_begin_turn(readers, &sensor->axis, &turn);
	if (ret)
		return ret;
	ret = sikonetz3_read_identity(sensor, &identity);
	readers_end_turn(readers, &turn);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%s identifier=%u firmware=%u hardware=%u\n",
			  sensor->described.model->title, (u8)identity, (u8)(identity >> 8),
			  (u8)(identity >> 16));
}

/* Show the status as the @names of its set bits, or in hexadecimal if @names is NULL. */
static ssize_t sikonetz3_status_show(struct iio_dev *indio_dev, uintptr_t names,
				     const struct iio_chan_spec *chan, char *buf)
{
	struct sikonetz3_sensor *sensor = to_sensor(indio_dev, chan);
	struct readers *readers = &sensor->bus->sampler.readers;
	struct turn turn;
	u32 status;
	int ret;

	ret = readers_begin_turn(readers, &sensor->axis, &turn);
	if (ret)
		return ret;
	ret = sikonetz3_read_status(sensor, &status);
	readers_end_turn(readers, &turn);
	if (ret)
		return ret;

	if (names)
		return sikonetz3_show_names(buf, (const void *)names, status);

	return sysfs_emit(buf, "0x%06x\n", status);
}

static ssize_t sikonetz3_action_store(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	int (*action)(struct sikonetz3_sensor *sensor) = (void *)private;
	int ret;

	ret = attribute_parse_action(buf);
	if (ret)
		return ret;

	return action(to_sensor(indio_dev, chan)) ?: len;
}

static unsigned long sikonetz3_possible_faults(const struct sikonetz3_model *model)
{
	unsigned long faults = BIT(POSITION_NO_REPLY) | BIT(POSITION_CORRUPT) |
			       BIT(POSITION_WRONG_DEVICE) | BIT(POSITION_SENSOR_ERROR);

	if (model->off_tape_status || model->sentinels)
		faults |= BIT(POSITION_TAPE_DISTANCE);

	return faults;
}

/* Fill @info, and return the entry after the last. */
static struct iio_chan_spec_ext_info *
sikonetz3_list_attributes(struct iio_chan_spec_ext_info *info, struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_model *model = sensor->described.model;
	const struct sikonetz3_setting * const *setting;

	info = axis_add_attributes(info, &sensor->axis, sikonetz3_possible_faults(model));
	info = attribute_add(info, "model", model->name, attribute_show_text, NULL);
	info = attribute_add(info, "identity", NULL, sikonetz3_identity_show, NULL);
	info = fine_scale_add(info, &sensor->turn);
	if (model->resolution) {
		info = attribute_add(info, NAME_SCALE, model->resolution, sikonetz3_scale_show,
				     sikonetz3_scale_store);
		info = attribute_add(info, AVAILABLE(NAME_SCALE), NULL, sikonetz3_scales_show,
				     NULL);
	}
	if (model->features & SIKONETZ3_CALIBRATES)
		info = attribute_add(info, "calibrate", sikonetz3_calibrate, NULL,
				     sikonetz3_action_store);
	if (model->features & SIKONETZ3_HAS_STATUS) {
		info = attribute_add(info, "status", NULL, sikonetz3_status_show, NULL);
		info = attribute_add(info, "status_clear", sikonetz3_clear_status, NULL,
				     sikonetz3_action_store);
	}
	if (model->status_names)
		info = attribute_add(info, "status_flags", model->status_names,
				     sikonetz3_status_show, NULL);

	for (setting = model->settings; *setting; setting++) {
		info = attribute_add(info, (*setting)->name, *setting, sikonetz3_setting_show,
				     sikonetz3_setting_store);
		info = attribute_add(info, (*setting)->available, *setting,
				     sikonetz3_available_show, NULL);
	}

	return sensor->axis.index ? info : sampler_add_attributes(info, &sensor->bus->sampler);
}

int sikonetz3_add_attributes(struct device *dev, struct sikonetz3_sensor *sensor,
			     struct iio_chan_spec *chan)
{
	struct iio_chan_spec_ext_info *draft;
	size_t count;

	/* Build the list in scratch space and keep only what is used; most models need half. */
	draft = kcalloc(MAX_ATTRIBUTES, sizeof(*draft), GFP_KERNEL);
	if (!draft)
		return -ENOMEM;

	count = sikonetz3_list_attributes(draft, sensor) - draft + 1;
	chan->ext_info = devm_kmemdup(dev, draft, count * sizeof(*draft), GFP_KERNEL);
	kfree(draft);

	return chan->ext_info ? 0 : -ENOMEM;
}

/* The output channel's files: its value, and the scale of an angle */
int sikonetz3_add_target_attributes(struct device *dev, struct sikonetz3_sensor *sensor,
				    struct iio_chan_spec *chan)
{
	const struct sikonetz3_setting *target = sensor->described.model->target;
	struct iio_chan_spec_ext_info *info;

	info = devm_kcalloc(dev, 3, sizeof(*info), GFP_KERNEL);
	if (!info)
		return -ENOMEM;
	chan->ext_info = info;

	/* This file is our own, because the IIO core's parser would misread "1.5" or "010". */
	info = attribute_add(info, target->name, target, sikonetz3_setting_show,
			     sikonetz3_setting_store);
	fine_scale_add(info, &sensor->turn);

	return 0;
}
