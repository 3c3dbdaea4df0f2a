/* SPDX-License-Identifier: GPL-2.0-only */
/* Rejects positions that the axis cannot have reached in the time it had. */
#ifndef POSITION_SPEED_LIMIT_H
#define POSITION_SPEED_LIMIT_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/types.h>

struct timed_position {
	s64 counts;
	ktime_t at;
};

/**
 * struct speed_limit - plausibility check on a series of positions
 * @counts_per_second: the limit, or 0 for none; may change at any time
 * @trusted: the last position that was accepted
 * @has_trusted: @trusted is valid
 * @suspect: the last position that was rejected
 * @suspects: how many positions in a row were rejected, but agree with each other
 */
struct speed_limit {
	atomic64_t counts_per_second;
	struct timed_position trusted;
	bool has_trusted;
	struct timed_position suspect;
	unsigned int suspects;
};

void speed_limit_forget(struct speed_limit *limit);
bool speed_limit_accepts(struct speed_limit *limit, u64 range, s64 counts, ktime_t at);

#endif
