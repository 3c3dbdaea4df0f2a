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
 * Check whether an encoder that has come back has its zero point again. The driver loses the
 * encoder's settings with the device. udev restores them a moment later, or never if they were not
 * saved.
 *
 * The encoder is trusted again once it has a bias other than 0, because both a restore and a
 * calibration write the bias last. If its old bias was 0, its other settings must be as before. An
 * axis that counts turns needs no check, because its driver gives no position until the axis is
 * calibrated.
 */
static void compare_zero_point(struct tracker *tracker, const struct siko_axis *axis,
			       uint16_t revision)
{
	const struct zero_point *old = &tracker->zero;
	struct zero_point now;

	if (tracker->instance != axis->device.instance || read_zero_point(axis, &now))
		return;
	/* If the settings changed after this reading was taken, they cannot vouch for it. */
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
 * Keep the fault "uncalibrated" across a replug. The driver forgets that fault when the device goes
 * away, and udev sets it again only a moment after the device is back. During that moment the
 * revision is 0, because nothing has marked or calibrated the axis yet.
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
	/*
	 * A remote device has no instance number. The signs that it was bound again are the fault
	 * "gone" and a revision that has gone down.
	 */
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
