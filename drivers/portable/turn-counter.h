/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Counting on past the end of an encoder's range.
 *
 * The axis is assumed to take the shorter way between two readings. With a range of 4096, a step
 * from 4090 to 5 counts as 11 forwards. That is true only if the axis cannot have moved half a
 * range. The speed limit says how far the axis can have moved, and the count is lost when:
 *
 * - the axis can have moved half a range since the last accepted reading,
 * - a reading is accepted that is further away than the speed limit allows, or
 * - following the readings that were rejected as jumps ends in another turn than the shorter way
 *   does.
 *
 * Only turn_counter_start() makes a lost count known again. Times are in nanoseconds.
 */
#ifndef POSITION_TURN_COUNTER_H
#define POSITION_TURN_COUNTER_H

#include "portable.h"

/**
 * struct turn_counter - the caller sets @range, and zeroes the rest
 * @range: the number of counts after which the encoder repeats
 * @speed: the speed limit in counts a second, or 0
 * @known: the fields below are valid
 * @count: the last accepted reading, plus the whole ranges that the axis has passed
 * @seen: like @count, but this also follows the readings that were rejected as jumps
 * @reach: how far from @count the axis can have been at @since
 * @since: the time of the last accepted reading, or of a later change of @speed
 */
struct turn_counter {
	s64 range;
	u64 speed;
	bool known;
	s64 count;
	s64 seen;
	u64 reach;
	s64 since;
};

u64 turn_counter_interval(const struct turn_counter *counter, u64 speed);
void turn_counter_set_speed(struct turn_counter *counter, u64 speed, s64 now);
void turn_counter_start(struct turn_counter *counter, s64 count, s64 latched);
void turn_counter_wait(struct turn_counter *counter, s64 now);
void turn_counter_see_jump(struct turn_counter *counter, s64 count);
void turn_counter_accept(struct turn_counter *counter, s64 count, s64 latched, s64 now);

#endif
