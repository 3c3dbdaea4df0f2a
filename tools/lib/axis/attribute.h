/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * An axis's attributes, by name. A name is that of a sysfs file of the channel or of the
 * device, "target" for the output channel's raw, "trigger" (see trigger.h), or one of these
 * for each limit:
 *
 *   rising_limit       counts, or "off"
 *   rising_hysteresis  counts
 *   rising_enabled     1 or 0
 *
 * The last is not for users, so attribute_exists() denies it.
 * Errors are negative errnos. Only attribute_fail() sets the context's message.
 */
#ifndef SIKO_ATTRIBUTE_H
#define SIKO_ATTRIBUTE_H

#include "../../common/clock.h"
#include "axis.h"

/* The buffers of a snapshot are never enabled for longer. */
#define LONGEST_SNAPSHOT	SECOND
/* A program that takes one snapshot after another waits this long between them. */
#define SNAPSHOT_PAUSE		(10 * MS)

#define LONG_VALUE_SIZE		8192
#define LIMIT_OFF		"off"
#define LIMITS_ARE_LOCAL	"iiod does not pass limits on, so run sikoctl on that board"

bool attribute_exists(const struct siko_axis *axis, const char *name);
int attribute_read(const struct siko_axis *axis, const char *name, char value[VALUE_SIZE]);
/* For a value that may be as long as a correction table. @size is at least VALUE_SIZE. */
int attribute_read_up_to(const struct siko_axis *axis, const char *name, char *value, size_t size);
/* The same into a @pool. After an error, @value is empty. */
int attribute_read_long(struct pool *pool, const struct siko_axis *axis, const char *name,
			const char **value);
/* A write that an enabled buffer refuses is repeated as attribute_retry() says. */
int attribute_write(const struct siko_axis *axis, const char *name, const char *value);
/*
 * "sikoctl list" and "watch" enable a buffer for a moment. After @error from a try that was first
 * made at @since, pause and return true while that buffer could be the cause.
 */
bool attribute_retry(int error, s64 since);
/* 0 if the attribute is absent or cannot be read */
s64 attribute_integer(const struct siko_axis *axis, const char *name);
/* The step is 0 for an axis that has no scale, and after an error. */
int attribute_read_scale(const struct siko_axis *axis, struct scale *scale);
/* Explain @error in the context's message, and return it. */
int attribute_fail(const struct siko_axis *axis, const char *name, int error);

#endif
