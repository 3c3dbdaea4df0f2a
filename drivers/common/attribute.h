/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for a channel's sysfs files, whose list is put together at probe time. */
#ifndef POSITION_ATTRIBUTE_H
#define POSITION_ATTRIBUTE_H

#include <linux/iio/iio.h>

typedef ssize_t attribute_show_t(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, char *buf);
typedef ssize_t attribute_store_t(struct iio_dev *indio_dev, uintptr_t private,
				  const struct iio_chan_spec *chan, const char *buf, size_t len);

struct iio_chan_spec_ext_info *
attribute_add(struct iio_chan_spec_ext_info *info, const char *name, const void *private,
	      attribute_show_t *read, attribute_store_t *write);
ssize_t attribute_show_text(struct iio_dev *indio_dev, uintptr_t text,
			    const struct iio_chan_spec *chan, char *buf);
ssize_t attribute_show_u32(struct iio_dev *indio_dev, uintptr_t value,
			   const struct iio_chan_spec *chan, char *buf);
int attribute_parse_action(const char *buf);
int attribute_parse_decimal(const char *buf, unsigned int per_unit, s64 *parts);
const char *attribute_type_name(const struct iio_chan_spec *chan);
void attribute_find(struct kernfs_node **file, struct iio_dev *indio_dev,
		    const struct iio_chan_spec *chan, const char *name);
void attribute_notify(struct kernfs_node **file);
void attribute_release(struct kernfs_node **file);

#endif
