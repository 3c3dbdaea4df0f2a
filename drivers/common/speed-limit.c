// SPDX-License-Identifier: GPL-2.0-only
/* Rejects positions that the axis cannot have reached in the time it had. */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>

#include "speed-limit.h"

/* If this many readings in a row agree with each other, the axis has really jumped there. */
#define READINGS_OF_A_REAL_JUMP	3

/* Call when the position steps on purpose. */
void speed_limit_forget(struct speed_limit *limit)
{
	limit->has_trusted = false;
}

static bool speed_limit_reaches(const struct speed_limit *limit, u64 range,
				const struct timed_position *from,
				const struct timed_position *to)
{
	u64 speed = atomic64_read(&limit->counts_per_second);
	u64 seconds, step, reach;
	u32 nanoseconds;

	if (!speed)
		return true;

	step = abs(to->counts - from->counts);
	if (range) {
		div64_u64_rem(step, range, &step);
		step = min(step, range - step);
	}

	seconds = div_u64_rem(max_t(s64, ktime_sub(to->at, from->at), 0), NSEC_PER_SEC,
			      &nanoseconds);
	if (check_mul_overflow(speed, seconds, &reach) || step <= reach)
		return true;

	/* Allow one count more, because even the slowest axis can pass into the next count. */
	return step - reach <= mul_u64_u32_div(speed, nanoseconds, NSEC_PER_SEC) + 1;
}

/* @range is the number of counts after which the position wraps, or 0. */
bool speed_limit_accepts(struct speed_limit *limit, u64 range, s64 counts, ktime_t at)
{
	struct timed_position now = { .counts = counts, .at = at };

	if (limit->has_trusted && !speed_limit_reaches(limit, range, &limit->trusted, &now)) {
		if (!speed_limit_reaches(limit, range, &limit->suspect, &now))
			limit->suspects = 0;
		limit->suspect = now;
		if (++limit->suspects < READINGS_OF_A_REAL_JUMP)
			return false;
	}

	limit->trusted = now;
	limit->has_trusted = true;
	limit->suspects = 0;

	return true;
}
