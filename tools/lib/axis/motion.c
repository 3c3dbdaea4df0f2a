// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/clock.h"
#include "motion.h"

/* 12,000 rpm, for an axis that has no speed limit */
#define ASSUMED_DEGREES_A_SECOND	72000
/* From one count below a still position to one count above it */
#define JITTER_COUNTS			2

/* A wire or a trigger may be slower than the stream's rate, so the last interval counts too. */
static bool is_next_scan(const struct motion *motion, s64 elapsed)
{
	return motion->period && !motion->failed &&
	       (!motion->interval || elapsed <= 1.5 * fmax(motion->period, motion->interval));
}

/* Without a speed limit, the user of a stream has to choose more than two scans a turn. */
static bool may_miss_a_turn(const struct motion *motion, const struct siko_reading *reading)
{
	s64 elapsed = reading->time - motion->last.time;
	double fastest = motion->speed_limit;

	if (!fastest && is_next_scan(motion, elapsed))
		return false;
	if (!fastest)
		fastest = ASSUMED_DEGREES_A_SECOND / reading->scale.step;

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
	reading->has_speed = false;
	if (reading->fault || reading->breaks != speed->breaks)
		speed->count = 0;
	if (reading->fault)
		return;
	speed->breaks = reading->breaks;

	for (int i = 0; i < speed->count && !reading->has_speed; i++) {
		s64 elapsed = reading->time - speed->marks[i].time;
		s64 moved = reading->travel - speed->marks[i].travel;

		if (elapsed < window || elapsed <= 0)
			continue;
		reading->has_speed = true;
		reading->speed = window && llabs(moved) <= JITTER_COUNTS ? 0 :
				 (double)moved * SECOND / elapsed;
	}

	if (!speed->count || reading->time - speed->marks[0].time >= window / (SPEED_MARKS / 2))
		add_mark(speed, reading);
}
