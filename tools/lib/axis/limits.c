// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Waiting for an axis to reach a limit. This polls the sysfs files limit and limit_count, which any
 * number of programs can do at once.
 */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "../wait.h"
#include "attribute.h"
#include "search.h"
#include "sysfs.h"

enum { STATE_FILE, COUNT_FILE, FILES };

/**
 * struct siko_limits - see siko_limits_open()
 * @axis: the axis
 * @epoll: readable when one of @files has changed, or when @timer has expired
 * @timer: runs while the device is gone, so that the axis is looked for
 * @files: the descriptors of limit and limit_count; negative while the device is gone
 * @crossings: what limit_count read last
 * @reported: the state that the user got last, without SIKO_LIMIT_CROSSED
 */
struct siko_limits {
	struct siko_axis *axis;
	int epoll, timer;
	int files[FILES];
	s64 crossings;
	int reported;
};

static void close_files(struct siko_limits *limits)
{
	for (int i = 0; i < FILES; i++)
		wait_close(limits->epoll, &limits->files[i]);
}

static int open_files(struct siko_limits *limits)
{
	static const char * const names[FILES] = { "limit", "limit_count" };
	struct siko_axis *axis = limits->axis;
	char file[VALUE_SIZE];
	int ret = axis_follow(axis);

	for (int i = 0; i < FILES && !ret; i++) {
		snprintf(file, sizeof(file), "in_%s_%s", axis->channel, names[i]);
		limits->files[i] = sysfs_open(&axis->device, file, O_RDONLY);
		ret = limits->files[i] < 0 ? limits->files[i] :
					     wait_add(limits->epoll, limits->files[i], EPOLLPRI);
		if (ret) {
			close_files(limits);
			return attribute_fail(axis, names[i], ret);
		}
	}

	return ret;
}

/* Return the state, or a negative errno once the device has gone. */
static int read_state(struct siko_limits *limits)
{
	const struct siko_axis *axis = limits->axis;
	char value[VALUE_SIZE];
	int ret, state = 0;

	/* Reading both files first makes any later change wake poll(). */
	ret = sysfs_read_fd(limits->files[STATE_FILE], value) ?:
	      sysfs_read_fd(limits->files[COUNT_FILE], value);
	if (ret)
		return ret;
	if (atoll(value) != limits->crossings)
		state |= SIKO_LIMIT_CROSSED;
	limits->crossings = atoll(value);

	if ((!attribute_integer(axis, "rising_enabled") &&
	     !attribute_integer(axis, "falling_enabled")) ||
	    attribute_read(axis, "limit", value) || !strcmp(value, "unknown"))
		return state | SIKO_LIMIT_UNKNOWN;

	return state | (strstr(value, "rising") ? SIKO_LIMIT_RISING : 0) |
	       (strstr(value, "falling") ? SIKO_LIMIT_FALLING : 0);
}

static int look(struct siko_limits *limits)
{
	int state = read_state(limits);

	if (state >= 0)
		return state;

	close_files(limits);
	limits->crossings = 0;
	wait_set_timer(limits->timer, RETRY_INTERVAL);
	/* Report SIKO_LIMIT_UNKNOWN at least once, even if the device is back already. */
	if (limits->reported != SIKO_LIMIT_UNKNOWN || open_files(limits))
		return SIKO_LIMIT_UNKNOWN;

	state = read_state(limits);
	if (state < 0)
		return SIKO_LIMIT_UNKNOWN;
	wait_set_timer(limits->timer, 0);

	return state;
}

int siko_limits_wait(struct siko_limits *limits, int timeout_ms)
{
	s64 deadline = deadline_in(timeout_ms);
	int ret, state;

	do {
		state = look(limits);
		if (state != limits->reported) {
			limits->reported = state & ~SIKO_LIMIT_CROSSED;
			return state;
		}
		ret = wait_readable(limits->epoll, deadline);
	} while (!ret);

	return context_fail(limits->axis->context, ret, "%s: waiting for a limit: %s",
			    limits->axis->name, wait_failure(ret));
}

int siko_limits_open(struct siko_axis *axis, struct siko_limits **result)
{
	struct siko_limits *limits;
	int ret;

	*result = NULL;
	if (axis->context->uri)
		return context_fail(axis->context, -EOPNOTSUPP,
				    "iiod does not pass limits on, so wait for them on that board");

	limits = malloc(sizeof(*limits));
	if (!limits)
		return context_out_of_memory(axis->context);
	*limits = (struct siko_limits){ axis, -1, -1, { -1, -1 } };

	ret = wait_open(axis->context, &limits->epoll, &limits->timer) ?: open_files(limits);
	if (ret) {
		siko_limits_close(limits);
		return ret;
	}

	/* Leave the open files unread, so that poll() wakes the user for the first state. */
	limits->crossings = attribute_integer(axis, "limit_count");
	*result = limits;

	return 0;
}

void siko_limits_close(struct siko_limits *limits)
{
	if (!limits)
		return;

	close_files(limits);
	wait_close(-1, &limits->timer);
	wait_close(-1, &limits->epoll);
	free(limits);
}

int siko_limits_fd(const struct siko_limits *limits)
{
	return limits->epoll;
}
