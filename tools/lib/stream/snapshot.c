// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "../axis/sysfs.h"
#include "../axis/trigger.h"
#include "snapshot.h"
#include "stream.h"

/* The rest of LONGEST_SNAPSHOT is for ending the stream. */
#define DEADLINE	(LONGEST_SNAPSHOT * 3 / 4)
/* Even a bus on a slow port keeps up with this share of its highest nominal rate. */
#define WIRE_SHARE	0.45
#define HIGHEST_RATE	1000

static bool reads(const struct siko_axis *axis, const char *name, const char *expected)
{
	char value[VALUE_SIZE];

	return !attribute_read(axis, name, value) && !strcmp(value, expected);
}

static bool device_has_a_limit(const struct siko_axis *axis)
{
	const struct siko_context *context = axis->context;

	for (int i = 0; i < context->present; i++) {
		const struct siko_axis *other = context->axes[i];

		if (same_device(other, axis) && (attribute_integer(other, "rising_enabled") ||
						 attribute_integer(other, "falling_enabled")))
			return true;
	}

	return false;
}

/*
 * Whether a snapshot would slow another stream, or the watch on a limit. On a bus, each axis that
 * is added makes every scan longer.
 */
static bool would_disturb(const struct siko_axis *axis, bool is_needed)
{
	bool is_bus = axis->address;

	if (is_needed)
		return is_bus && sysfs_is_streamed(&axis->device);

	return sysfs_is_streamed(&axis->device) || (is_bus && device_has_a_limit(axis));
}

static bool device_can_join(const struct siko_axis *axis, bool is_needed)
{
	return feed_can_be_synchronous(axis) && reads(axis, NAME_TRIGGER, TRIGGER_CLOCK) &&
	       !would_disturb(axis, is_needed);
}

/* Leave out a sensor whose last reading failed, as its time-out would hold up the whole bus. */
static size_t choose_axes(struct siko_axis *const *axes, size_t count, bool is_needed,
			  struct siko_axis **chosen)
{
	bool can_join = false;
	size_t found = 0;

	for (size_t i = 0; i < count; i++) {
		if (!i || !same_device(axes[i], axes[i - 1]))
			can_join = device_can_join(axes[i], is_needed);
		if (can_join && reads(axes[i], "fault", position_faults[POSITION_OK].name))
			chosen[found++] = axes[i];
	}

	return found;
}

/* Return the stream's rate, and the @time that the snapshot is likely to take. */
static double plan(struct siko_axis *const *axes, size_t count, double *time)
{
	double wire_rate = INFINITY, rate;
	bool is_one_device = true;

	for (size_t i = 0; i < count; i++) {
		int on_its_device = 0;

		for (size_t j = 0; j < count; j++)
			on_its_device += same_device(axes[i], axes[j]);
		wire_rate = fmin(wire_rate, pace_highest_rate(axes[i]) / on_its_device);
		is_one_device &= same_device(axes[i], axes[0]);
	}

	rate = pace_round_down(fmin(WIRE_SHARE * wire_rate, HIGHEST_RATE));
	*time = 2 * SECOND / (is_one_device ? wire_rate : rate);

	/* A single device takes its first scan at once, and a second scan is not wanted. */
	return is_one_device ? 1 : rate;
}

/* The axis's tracker must see the reading, as the next siko_read() is compared with it. */
static void keep_reading(struct siko_axis *axis, const struct siko_reading *reading)
{
	axis->reading = *reading;
	tracker_prepare(&axis->tracker, axis, 0);
	tracker_see(&axis->tracker, axis, &axis->reading);
	speed_see(&axis->tracker.speed, &axis->reading, axis->speed_window);
}

bool snapshot_take(struct siko_axis *const *axes, size_t count,
		   const struct snapshot_options *options, bool *is_taken)
{
	struct stream_options stream_options = { .is_snapshot = true };
	SCOPED_POOL pool = { };
	struct siko_axis **chosen = pool_alloc(&pool, count, sizeof(*chosen));
	size_t found = chosen ? choose_axes(axes, count, options->is_needed, chosen) : 0;
	struct siko_stream *stream;
	double time;

	memset(is_taken, 0, count * sizeof(*is_taken));
	if (found < 2)
		return false;
	stream_options.rate = plan(chosen, found, &time);
	if (time > options->longest || stream_open(chosen, found, &stream_options, &stream))
		return false;

	/* If no scan comes, every reading has a fault. */
	siko_stream_next(stream, DEADLINE / MS);
	for (size_t i = 0, next = 0; i < count && next < found; i++) {
		const struct siko_reading *reading = siko_stream_reading(stream, next);

		if (axes[i] != chosen[next])
			continue;
		next++;
		if (!reading->fault)
			keep_reading(axes[i], reading);
		is_taken[i] = !reading->fault && !axes[i]->reading.fault;
	}
	siko_stream_close(stream);

	return true;
}
