// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "attribute.h"
#include "backend.h"
#include "encoder.h"
#include "faults.h"
#include "sysfs.h"
#include "trigger.h"

#define MOST_COUNTS	"4503599627370496"

/* What follows "rising_" or "falling_" in the name of a limit's attribute */
static const struct limit_part {
	const char *name;
	const char *file;	/* the end of its file's name in events/, or NULL */
	const char *constant;	/* its value if it has no file */
	bool may_be_off;
	bool is_internal;
} limit_parts[] = {
	{ "limit", "value", .may_be_off = true },
	{ "hysteresis", "hysteresis" },
	{ "enabled", "en", .is_internal = true },
	{ AVAILABLE("limit"), NULL, "[-" MOST_COUNTS " 1 " MOST_COUNTS "]" },
	{ AVAILABLE("hysteresis"), NULL, "[0 1 " MOST_COUNTS "]" },
};

struct limit_attribute {
	const struct limit_part *part;
	char file[VALUE_SIZE], switch_file[VALUE_SIZE];
};

/*
 * Return whether @name is an attribute of a limit, and if so fill in @limit. libiio 0.x does not
 * show the folder events/, so a remote axis has no limits.
 */
static bool find_limit(const struct siko_axis *axis, const char *name,
		       struct limit_attribute *limit)
{
	const char *direction = *name == 'r' ? "rising_" : "falling_";

	if (axis->context->uri || strncmp(name, direction, strlen(direction)))
		return false;

	for (size_t i = 0; i < ARRAY_SIZE(limit_parts); i++) {
		if (strcmp(name + strlen(direction), limit_parts[i].name))
			continue;
		limit->part = &limit_parts[i];
		snprintf(limit->file, VALUE_SIZE, "events/in_%s_thresh_%s%s", axis->channel,
			 direction, limit_parts[i].file ?: "");
		snprintf(limit->switch_file, VALUE_SIZE, "events/in_%s_thresh_%sen", axis->channel,
			 direction);
		return true;
	}

	return false;
}

static int read_limit(const struct siko_axis *axis, const struct limit_attribute *limit,
		      char value[VALUE_SIZE])
{
	int ret;

	if (limit->part->constant) {
		snprintf(value, VALUE_SIZE, "%s", limit->part->constant);
		return 0;
	}
	if (limit->part->may_be_off) {
		ret = sysfs_read(&axis->device, limit->switch_file, value);
		if (ret)
			return ret;
		if (!atoi(value)) {
			snprintf(value, VALUE_SIZE, "%s", LIMIT_OFF);
			return 0;
		}
	}

	return sysfs_read(&axis->device, limit->file, value);
}

static int write_limit(const struct siko_axis *axis, const struct limit_attribute *limit,
		       const char *value)
{
	if (limit->part->constant)
		return -EACCES;
	if (!limit->part->may_be_off)
		return sysfs_write(&axis->device, limit->file, value);
	if (!strcmp(value, LIMIT_OFF))
		return sysfs_write(&axis->device, limit->switch_file, "0");

	/* Write the value before switching the limit on, or the old value could send an event. */
	return sysfs_write(&axis->device, limit->file, value) ?:
	       sysfs_write(&axis->device, limit->switch_file, "1");
}

bool attribute_exists(const struct siko_axis *axis, const char *name)
{
	struct limit_attribute limit;

	if (!strcmp(name, NAME_TRIGGER))
		return true;

	return find_limit(axis, name, &limit) ? !limit.part->is_internal :
						backend_of(axis->context)->exists(axis, name);
}

int attribute_read_up_to(const struct siko_axis *axis, const char *name, char *value, size_t size)
{
	struct limit_attribute limit;

	*value = 0;
	if (find_limit(axis, name, &limit))
		return read_limit(axis, &limit, value);
	if (!strcmp(name, NAME_TRIGGER))
		return trigger_read(axis, value);

	return backend_of(axis->context)->read(axis, name, value, size);
}

int attribute_read(const struct siko_axis *axis, const char *name, char value[VALUE_SIZE])
{
	return attribute_read_up_to(axis, name, value, VALUE_SIZE);
}

int attribute_read_long(struct pool *pool, const struct siko_axis *axis, const char *name,
			const char **value)
{
	char text[LONG_VALUE_SIZE];
	int ret = attribute_read_up_to(axis, name, text, sizeof(text));

	*value = ret ? "" : pool_format(pool, "%s", text);

	return ret;
}

static int write_once(const struct siko_axis *axis, const char *name, const char *value)
{
	struct limit_attribute limit;

	if (!strcmp(name, NAME_TRIGGER))
		return trigger_write(axis, value);

	return find_limit(axis, name, &limit) ? write_limit(axis, &limit, value) :
						backend_of(axis->context)->write(axis, name, value);
}

bool attribute_retry(int error, s64 since)
{
	if (error != -EBUSY || now_ns() - since > LONGEST_SNAPSHOT)
		return false;
	sleep_ns(SNAPSHOT_PAUSE / 2);

	return true;
}

int attribute_write(const struct siko_axis *axis, const char *name, const char *value)
{
	s64 start = now_ns();
	int ret;

	do {
		ret = write_once(axis, name, value);
	} while (attribute_retry(ret, start));

	return ret;
}

s64 attribute_integer(const struct siko_axis *axis, const char *name)
{
	char value[VALUE_SIZE];

	return attribute_read(axis, name, value) ? 0 : atoll(value);
}

int attribute_read_scale(const struct siko_axis *axis, struct scale *scale)
{
	char value[VALUE_SIZE] = "0";
	int ret = attribute_exists(axis, NAME_SCALE) ? attribute_read(axis, NAME_SCALE, value) : 0;

	*scale = axis_scale(axis, ret ? "0" : value);

	/* A sensor that will not tell its resolution still has counts. */
	return ret == -EIO ? 0 : ret;
}

int attribute_fail(const struct siko_axis *axis, const char *name, int error)
{
	if (error == -EINVAL && !strcmp(name, NAME_TRIGGER))
		return trigger_fail(axis);

	return context_fail(axis->context, error, "%s: %s: %s", axis->name, name,
			    error_advice(axis->context, error));
}
