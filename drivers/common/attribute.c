// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for a channel's sysfs files, whose list is put together at probe time. */

#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "attribute.h"

/* Fill in @info and return the entry after it. */
struct iio_chan_spec_ext_info *
attribute_add(struct iio_chan_spec_ext_info *info, const char *name, const void *private,
	      attribute_show_t *read, attribute_store_t *write)
{
	info->name = name;
	info->shared = IIO_SEPARATE;
	info->private = (uintptr_t)private;
	info->read = read;
	info->write = write;

	return info + 1;
}

ssize_t attribute_show_text(struct iio_dev *indio_dev, uintptr_t text,
			    const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%s\n", (const char *)text);
}

ssize_t attribute_show_u32(struct iio_dev *indio_dev, uintptr_t value,
			   const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(*(u32 *)value));
}

/* A file that starts an action, such as calibrate, accepts only the value 1. */
int attribute_parse_action(const char *buf)
{
	unsigned int value;

	return kstrtouint(buf, 10, &value) || value != 1 ? -EINVAL : 0;
}

/*
 * Parse a decimal number, and multiply it by @per_unit. For example, "12.5" with a @per_unit of
 * 1000 gives 12500. The IIO core's parser alone would let a whole part of ten digits overflow
 * without an error.
 */
int attribute_parse_decimal(const char *buf, unsigned int per_unit, s64 *parts)
{
	int whole, fraction, ret;

	ret = iio_str_to_fixpoint(buf, per_unit / 10, &whole, &fraction);
	if (ret)
		return ret;
	if (strspn(buf + strspn(buf, "+-0"), "0123456789") > 9)
		return -ERANGE;

	*parts = (s64)whole * per_unit + (whole < 0 ? -fraction : fraction);

	return 0;
}

/* The channel's type, spelt as the IIO core spells it in the names of files */
const char *attribute_type_name(const struct iio_chan_spec *chan)
{
	static const char * const types[] = {
		[IIO_ANGL] = "angl",
		[IIO_ANGL_VEL] = "anglvel",
		[IIO_COUNT] = "count",
		[IIO_DISTANCE] = "distance",
		[IIO_VELOCITY] = "velocity",
	};

	return types[chan->type];
}

/*
 * Find a registered channel's file, for attribute_notify(). A reference is held,
 * because the file's pollers are woken once more after it has been removed.
 */
void attribute_find(struct kernfs_node **file, struct iio_dev *indio_dev,
		    const struct iio_chan_spec *chan, const char *name)
{
	char full_name[48];

	snprintf(full_name, sizeof(full_name), "in_%s%d_%s", attribute_type_name(chan),
		 chan->channel, name);
	WRITE_ONCE(*file, sysfs_get_dirent(indio_dev->dev.kobj.sd, full_name));
}

/* Wake the programs that poll() the file, if it has been found yet. */
void attribute_notify(struct kernfs_node **file)
{
	struct kernfs_node *found = READ_ONCE(*file);

	if (found)
		sysfs_notify_dirent(found);
}

/* Call this after the file has been removed. The removal itself wakes no program that polls. */
void attribute_release(struct kernfs_node **file)
{
	attribute_notify(file);
	sysfs_put(*file);
}
