/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Reading and writing an axis's attributes by name. Most names are those of the sysfs files of the
 * axis's channel or device. "target" is the file raw of a display's output channel, and "trigger"
 * is explained in trigger.h. The rising limit has these names, and the falling limit likewise:
 *
 *   rising_limit       counts, or "off"
 *   rising_hysteresis  counts
 *   rising_enabled     1 or 0
 *
 * rising_enabled is internal, so attribute_exists() returns false for it.
 * Errors are negative errnos. Only attribute_fail() sets the context's message.
 */
#ifndef SIKO_ATTRIBUTE_H
#define SIKO_ATTRIBUTE_H

#include "../../common/clock.h"
#include "axis.h"

/* The longest time for which a snapshot (see stream/snapshot.h) keeps a buffer enabled */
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
/* Read a long value into memory from @pool. After an error, @value is an empty string. */
int attribute_read_long(struct pool *pool, const struct siko_axis *axis, const char *name,
			const char **value);
/* A write that fails with -EBUSY is retried; see attribute_retry(). */
int attribute_write(const struct siko_axis *axis, const char *name, const char *value);
/*
 * Decide whether to retry after @error. "sikoctl list" and "sikoctl watch" enable a buffer for a
 * moment to take a snapshot, and some writes fail with -EBUSY meanwhile. If a snapshot could be the
 * cause, pause and return true. @since is the time of the first attempt.
 */
bool attribute_retry(int error, s64 since);
/* 0 if the attribute is absent or cannot be read */
s64 attribute_integer(const struct siko_axis *axis, const char *name);
/* The scale's step is 0 if the axis has no scale, and after an error. */
int attribute_read_scale(const struct siko_axis *axis, struct scale *scale);
/* Explain @error in the context's message, and return it. */
int attribute_fail(const struct siko_axis *axis, const char *name, int error);

#endif
