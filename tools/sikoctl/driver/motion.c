// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "motion.h"

static bool may_miss_a_turn(struct motion *motion, s64 elapsed)
{
	bool in_step = !motion->failed &&
		       (motion->readings == 1 || 2 * elapsed <= 3 * motion->period);

	/* A wire or a trigger may be slower than sampling_frequency. */
	if (in_step && motion->readings == 1 && elapsed > motion->period)
		motion->period = elapsed;

	return (motion->is_bound || !in_step) &&
	       2 * motion->fastest * elapsed / SECOND >= motion->wrap;
}

void motion_add(struct motion *motion, const s64 *counts, s64 time)
{
	if (!counts) {
		motion->failed = true;
		return;
	}

	if (motion->wrap && motion->readings) {
		motion->breaks += may_miss_a_turn(motion, time - motion->time);
		motion->travel += llround(remainder(*counts - motion->counts, motion->wrap));
	} else {
		motion->travel = *counts;
	}
	motion->counts = *counts;
	motion->time = time;
	motion->failed = false;
	motion->readings++;
}
