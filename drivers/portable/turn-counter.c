// SPDX-License-Identifier: GPL-2.0-only
/* Counting on past the end of an encoder's range. turn-counter.h has the rules. */

#include "arithmetic.h"
#include "turn-counter.h"

#define SECOND_NS		1000000000
/* Four readings in half a range, so that two in a row may fail and the next be late */
#define READINGS_PER_RANGE	8
/* Leaves room for a bias, so that no position overflows */
#define MAX_COUNT		((s64)BIT_ULL(62))

/* How often to read, in ns, to keep count of an axis that moves at @speed, which must not be 0 */
u64 turn_counter_interval(const struct turn_counter *counter, u64 speed)
{
	u64 unused;

	return multiply_divide(counter->range, SECOND_NS / READINGS_PER_RANGE, speed, &unused);
}

/*
 * By how many counts a reading at @now can differ from the last accepted reading. Movement of
 * more than one range is counted as one range.
 */
static u64 turn_counter_reach(const struct turn_counter *counter, s64 now)
{
	u64 rest, moved = multiply_divide(counter->speed, now - counter->since, SECOND_NS, &rest);
	u64 range = counter->range;

	/* Round up, because even the slowest axis can pass from one count to the next. */
	return counter->reach + (moved < range ? moved + !!rest : range);
}

/* No reading was accepted up to @now. Lose the count if the axis can have moved too far. */
void turn_counter_wait(struct turn_counter *counter, s64 now)
{
	if (counter->known && 2 * turn_counter_reach(counter, now) >= (u64)counter->range)
		counter->known = false;
}

/* The old limit holds for the time up to @now. With no limit, the axis can be anywhere. */
void turn_counter_set_speed(struct turn_counter *counter, u64 speed, s64 now)
{
	turn_counter_wait(counter, now);
	if (!speed)
		counter->known = false;
	if (counter->known) {
		counter->reach = turn_counter_reach(counter, now);
		counter->since = now;
	}
	counter->speed = speed;
}

/* Start counting from @count, which was latched at the time @latched or later. */
void turn_counter_start(struct turn_counter *counter, s64 count, s64 latched)
{
	counter->known = counter->speed;
	counter->count = count;
	counter->seen = count;
	counter->reach = 0;
	counter->since = latched;
}

/* Add or subtract whole ranges to bring @count as near to @from as possible. */
static s64 turn_counter_nearest(const struct turn_counter *counter, s64 from, s64 count)
{
	return wrap_into(count, from - counter->range / 2, counter->range);
}

/* The speed limit has rejected @count. Either the frame was bad, or the axis is too fast. */
void turn_counter_see_jump(struct turn_counter *counter, s64 count)
{
	if (counter->known)
		counter->seen = turn_counter_nearest(counter, counter->seen, count);
}

/* The encoder's @count was latched at some time between @latched and @now. */
void turn_counter_accept(struct turn_counter *counter, s64 count, s64 latched, s64 now)
{
	s64 next, reach;

	turn_counter_wait(counter, now);
	if (!counter->known)
		return;

	next = turn_counter_nearest(counter, counter->count, count);
	reach = turn_counter_reach(counter, now);
	if (next > counter->count + reach || next < counter->count - reach ||
	    next != turn_counter_nearest(counter, counter->seen, count) ||
	    next > MAX_COUNT || next < -MAX_COUNT)
		counter->known = false;
	else
		turn_counter_start(counter, next, latched);
}
