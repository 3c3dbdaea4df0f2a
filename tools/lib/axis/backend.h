/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two ways to a board's devices: sysfs for this board, and libiio for a remote one. */
#ifndef SIKO_BACKEND_H
#define SIKO_BACKEND_H

#include "axis.h"

/* Gets an axis that has only its context, device and channel. A negative errno ends the walk. */
typedef int channel_visitor(struct siko_axis *candidate, void *data);

/**
 * struct backend - errors are negative errnos, and -ENOENT for a device that has gone
 * @walk: visit each input channel of each IIO device. Only this one sets the message.
 * @is_present: whether the axis's device is still the one that was found
 * @exists: @name is an attribute of the channel or of its device, or "target"
 * @read: without the final newline, into at least VALUE_SIZE bytes
 * @write: the same names
 * @find_trigger: give the name of the board's IIO trigger number @index, if it has so many
 * @read_trigger: the name of the IIO trigger of the axis's device, which is empty for none
 * @write_trigger: the same names
 */
struct backend {
	int (*walk)(struct siko_context *context, channel_visitor *visit, void *data);
	bool (*is_present)(const struct siko_axis *axis);
	bool (*exists)(const struct siko_axis *axis, const char *name);
	int (*read)(const struct siko_axis *axis, const char *name, char *value, size_t size);
	int (*write)(const struct siko_axis *axis, const char *name, const char *value);
	bool (*find_trigger)(const struct siko_context *context, size_t index,
			     char name[VALUE_SIZE]);
	int (*read_trigger)(const struct siko_axis *axis, char name[VALUE_SIZE]);
	int (*write_trigger)(const struct siko_axis *axis, const char *name);
};

extern const struct backend local_backend, remote_backend;

static inline const struct backend *backend_of(const struct siko_context *context)
{
	return context->uri ? &remote_backend : &local_backend;
}

#endif
