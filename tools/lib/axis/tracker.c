// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "attribute.h"
#include "encoder.h"
#include "faults.h"

static void start_over(struct tracker *tracker)
{
	tracker->zero_is_lost |= tracker->is_compared;
	tracker->is_compared = false;
	tracker->motion.lost_track = true;
}

void tracker_prepare(struct tracker *tracker, const struct siko_axis *axis, s64 period)
{
	struct motion *motion = &tracker->motion;

	if (tracker->instance != axis->device.instance)
		start_over(tracker);
	tracker->instance = axis->device.instance;

	motion->period = period;
	motion->is_polled_on_a_bus = axis->address && !period;
	motion->wrap = attribute_integer(axis, "range");
	motion->speed_limit = motion->wrap ? attribute_integer(axis, NAME_SPEED_LIMIT) : 0;
}

static int read_zero_point(const struct siko_axis *axis, struct zero_point *zero)
{
	static const char * const others[] = {
		NAME_SCALE, NAME_COUNT_DIRECTION, NAME_CORRECTION, NAME_RANGE_START, NULL,
	};
	char bias[VALUE_SIZE];
	int ret;

	ret = settings_fingerprint(axis, others, &zero->others) ?:
	      attribute_read(axis, NAME_CALIBBIAS, bias);
	zero->bias = ret ? 0 : atoll(bias);

	return ret;
}

/*
 * An encoder that comes back is uncalibrated until udev has restored it, or for good if it
 * was never saved. It is trusted again once it has its old settings or any bias, since both
 * a restore and a calibration write the bias last. An axis that counts turns has a position
 * only once it is calibrated anew.
 */
static void compare_zero_point(struct tracker *tracker, const struct siko_axis *axis,
			       uint16_t revision)
{
	const struct zero_point *old = &tracker->zero;
	struct zero_point now;

	if (tracker->instance != axis->device.instance || read_zero_point(axis, &now))
		return;
	/* The settings are newer than this reading, so they say nothing about it. */
	if (tracker->zero_is_lost && (uint16_t)attribute_integer(axis, "revision") != revision)
		return;

	tracker->revision = revision;
	tracker->is_compared = true;
	if (now.bias || (!old->bias && now.others == old->others) || counts_turns(axis))
		tracker->zero_is_lost = false;
	if (!tracker->zero_is_lost)
		tracker->zero = now;
}

/*
 * A driver forgets that an axis is uncalibrated when the device goes away, and udev tells it
 * only a moment after the return. The revision stays 0 until the axis is marked or calibrated.
 */
static void keep_uncalibrated(struct tracker *tracker, const struct siko_axis *axis,
			      struct siko_reading *reading)
{
	if (reading->fault)
		tracker->was_uncalibrated |= !strcmp(reading->fault, FAULT_UNCALIBRATED);
	else if (tracker->was_uncalibrated && !reading->revision &&
		 attribute_exists(axis, "revision"))
		reading->fault = FAULT_UNCALIBRATED;
	else
		tracker->was_uncalibrated = false;
}

void tracker_see(struct tracker *tracker, const struct siko_axis *axis,
		 struct siko_reading *reading)
{
	/* A remote device has no instance, so these are the signs that it was bound anew. */
	if (reading->fault ? !strcmp(reading->fault, FAULT_GONE) :
			     reading->revision < tracker->revision)
		start_over(tracker);

	if (!reading->fault && !axis->address &&
	    (!tracker->is_compared || reading->revision != tracker->revision))
		compare_zero_point(tracker, axis, reading->revision);
	keep_uncalibrated(tracker, axis, reading);
	if (!reading->fault && tracker->zero_is_lost)
		reading->fault = FAULT_UNCALIBRATED;

	motion_see(&tracker->motion, reading);
}
