/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two ways to a board's devices: sysfs for this board, and libiio for a remote one. */
#ifndef SIKO_BACKEND_H
#define SIKO_BACKEND_H

#include "axis.h"

/*
 * Called for each channel. Only the context, device and channel of @candidate are set. Return 0 to
 * go on, or a negative errno to end the walk.
 */
typedef int channel_visitor(struct siko_axis *candidate, void *data);

/**
 * struct backend - the operations that differ between a local and a remote board
 * @walk: call @visit for each input channel of each IIO device
 * @is_present: whether the axis's device is still the one that was found
 * @exists: whether @name is an attribute of the channel or of its device, or is its "target"
 * @read: read an attribute, without its final newline. @size is at least VALUE_SIZE.
 * @write: write an attribute
 * @find_trigger: get the name of the board's IIO trigger number @index; false if there is none
 * @read_trigger: get the name of the IIO trigger of the axis's device, which is empty for none
 * @write_trigger: set that trigger by its name; an empty name means none
 *
 * Errors are negative errnos, and -ENOENT means that the device has gone. Only @walk sets the
 * context's message.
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
