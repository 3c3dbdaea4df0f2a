/* SPDX-License-Identifier: GPL-2.0-only */
/* An emulated axis, whose position can be calculated for any instant. */
#ifndef SIM_MOTION_H
#define SIM_MOTION_H

#include "portable.h"

#define SIM_MAX_SPEED	10000000

/*
 * The axis leaves @origin at the time @since, with @speed in counts a second. It reverses every
 * @span counts, unless @span is 0.
 */
struct sim_motion {
	s64 origin;
	s64 since;
	s64 speed;
	s64 span;
};

static inline s64 sim_travel(const struct sim_motion *motion, s64 now)
{
	s64 moved = sim_floor_divide(sim_divide(now - motion->since, SIM_US) * motion->speed,
				     1000000);

	if (motion->span) {
		moved = sim_modulo(moved, 2 * motion->span);
		if (moved > motion->span)
			moved = 2 * motion->span - moved;
	}

	return motion->origin + moved;
}

/* Return false for a key that is not about motion, or for a value that is out of range. */
static inline bool sim_motion_set(struct sim_motion *motion, const char *key, s64 value, s64 now)
{
	bool is_speed = value >= -SIM_MAX_SPEED && value <= SIM_MAX_SPEED;
	struct sim_motion next = { sim_travel(motion, now), now, motion->speed, motion->span };

	if (value < -(1LL << 50) || value > 1LL << 50)
		return false;

	if (!strcmp(key, "position"))
		next.origin = value;
	else if (!strcmp(key, "speed") && is_speed)
		next.speed = value;
	else if (!strcmp(key, "span") && value >= 0)
		next.span = value;
	else if (!strcmp(key, "clock") && is_speed)
		/* The position is then proportional to the clock, and shows when it was latched. */
		next = (struct sim_motion){ .speed = value };
	else
		return false;
	*motion = next;

	return true;
}

#endif
