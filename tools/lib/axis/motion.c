// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/clock.h"
#include "motion.h"

/* The top speed that is assumed for an axis without a speed limit: 12,000 rpm */
#define ASSUMED_DEGREES_A_SECOND	72000
/*
 * For single readings on a bus, assume only 3000 rpm. Those readings take 5 ms each, so at the
 * higher speed a turn could always have been missed.
 */
#define ASSUMED_ON_A_BUS		18000
/* For an axis that measures a length through a screw or a drum, assume 50 m/s. */
#define ASSUMED_MM_A_SECOND		50000
/* An axis at rest may flicker between one count below and one count above its position. */
#define JITTER_COUNTS			2
/*
 * A creeping axis counts as stopped if no step is seen in the time that it would need for
 * OVERDUE_COUNTS at its last speed, or within OVERDUE_TIME.
 */
#define OVERDUE_COUNTS			8
#define OVERDUE_TIME			(10 * SECOND)

/*
 * Whether a reading @elapsed after the last reading is the stream's very next scan. A bus or a
 * trigger may be slower than the stream's rate, so the last real interval is allowed too.
 */
static bool is_next_scan(const struct motion *motion, s64 elapsed)
{
	return motion->period && !motion->failed &&
	       (!motion->interval || elapsed <= 1.5 * fmax(motion->period, motion->interval));
}

/*
 * Return the assumed top speed in counts a second. An encoder's range is at least one turn of its
 * own shaft, so the shaft's top speed also limits how fast the range can pass.
 */
static double assumed_speed(const struct motion *motion, struct scale scale)
{
	double degrees = motion->is_polled_on_a_bus ? ASSUMED_ON_A_BUS : ASSUMED_DEGREES_A_SECOND;
	double of_the_axis = scale.dimension == LENGTH ? ASSUMED_MM_A_SECOND : degrees;

	return fmin(of_the_axis / scale.step, degrees / 360 * motion->wrap);
}

/*
 * Whether the axis could have moved by half its range since the last reading, which makes the
 * direction ambiguous. Without a speed limit, consecutive scans of a stream are trusted: the user
 * must choose a rate that gives more than two scans a turn.
 */
static bool may_miss_a_turn(const struct motion *motion, const struct siko_reading *reading)
{
	s64 elapsed = reading->time - motion->last.time;
	double fastest = motion->speed_limit;

	if (!fastest && is_next_scan(motion, elapsed))
		return false;
	if (!fastest)
		fastest = assumed_speed(motion, reading->scale);

	return 2 * fastest * elapsed / SECOND >= motion->wrap;
}

void motion_see(struct motion *motion, struct siko_reading *reading)
{
	const struct siko_reading *last = &motion->last;

	reading->breaks = last->breaks;
	if (reading->fault) {
		motion->failed = true;
		return;
	}

	reading->travel = reading->counts;
	if (motion->has_last) {
		reading->breaks += motion->lost_track || reading->revision != last->revision ||
				   (motion->wrap && may_miss_a_turn(motion, reading));
		if (motion->wrap)
			reading->travel = last->travel +
					  llround(remainder(reading->counts - last->counts,
							    motion->wrap));
		if (!motion->failed)
			motion->interval = reading->time - last->time;
	}

	motion->last = *reading;
	motion->has_last = true;
	motion->failed = false;
	motion->lost_track = false;
}

static bool is_overdue(const struct creep *creep, s64 time)
{
	s64 waited = time - creep->time;

	return waited > OVERDUE_TIME || fabs(creep->speed) * waited > OVERDUE_COUNTS * SECOND;
}

/* Return the speed of a steady creep, or 0. */
static double creep_see(struct creep *creep, const struct siko_reading *reading)
{
	s64 elapsed = reading->time - creep->time, moved = reading->travel - creep->travel;

	if (!creep->time || reading->revision != creep->revision || elapsed < 0) {
		*creep = (struct creep){ reading->time, reading->travel, reading->revision };
	} else if (elapsed && llabs(moved) > JITTER_COUNTS) {
		creep->is_steady = moved * creep->speed > 0 && !is_overdue(creep, reading->time);
		creep->speed = (double)moved * SECOND / elapsed;
		creep->time = reading->time;
		creep->travel = reading->travel;
	}

	return creep->is_steady && !is_overdue(creep, reading->time) ? creep->speed : 0;
}

static void add_mark(struct speed *speed, const struct siko_reading *reading)
{
	if (speed->count < SPEED_MARKS)
		speed->count++;
	memmove(speed->marks + 1, speed->marks, (speed->count - 1) * sizeof(*speed->marks));
	speed->marks[0].time = reading->time;
	speed->marks[0].travel = reading->travel;
}

void speed_see(struct speed *speed, struct siko_reading *reading, s64 window)
{
	double creep_speed;

	reading->has_speed = false;
	if (reading->fault) {
		*speed = (struct speed){ };
		return;
	}
	if (reading->breaks != speed->breaks)
		speed->count = 0;
	speed->breaks = reading->breaks;
	creep_speed = creep_see(&speed->creep, reading);

	for (int i = 0; i < speed->count && !reading->has_speed; i++) {
		s64 elapsed = reading->time - speed->marks[i].time;
		s64 moved = reading->travel - speed->marks[i].travel;

		if (elapsed < window || elapsed <= 0)
			continue;
		reading->has_speed = true;
		reading->speed = window && llabs(moved) <= JITTER_COUNTS ? creep_speed :
				 (double)moved * SECOND / elapsed;
	}

	if (!speed->count || reading->time - speed->marks[0].time >= window / (SPEED_MARKS / 2))
		add_mark(speed, reading);
}
