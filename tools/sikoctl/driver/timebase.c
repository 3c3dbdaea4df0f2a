// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device's clock is not ours to choose: that needs root, other programs go
 * by it, and the kernel refuses while one of them waits for events.
 */

#include "timebase.h"

/* Less than this is the error of reading two clocks. */
#define LEAST_STEP	(20 * US)
/* A coarse clock lags by up to a tick. */
#define SLACK		(20 * MS)
#define READINGS	5

static const struct {
	const char *name;
	clockid_t clock;
} clocks[] = {
	{ "realtime", CLOCK_REALTIME }, { "realtime_coarse", CLOCK_REALTIME },
	{ "monotonic", CLOCK_MONOTONIC }, { "monotonic_coarse", CLOCK_MONOTONIC },
	{ "monotonic_raw", CLOCK_MONOTONIC_RAW }, { "boottime", CLOCK_BOOTTIME },
	{ "tai", CLOCK_TAI },
};

void timebase_look(struct timebase *base)
{
	s64 offset = 0, shortest = INT64_MAX;

	/* The reading that was interrupted least counts. */
	for (int i = 0; i < READINGS; i++) {
		s64 before = clock_ns(CLOCK_BOOTTIME), theirs = clock_ns(base->clock);

		base->now = clock_ns(CLOCK_BOOTTIME);
		if (base->now - before < shortest) {
			shortest = base->now - before;
			offset = theirs - before - shortest / 2;
		}
	}
	if (base->count && llabs(offset - base->offsets[base->count - 1]) < LEAST_STEP + shortest)
		return;

	base->offsets = grow(base->offsets, base->count + 1, sizeof(offset));
	base->offsets[base->count++] = offset;
}

bool timebase_start(struct timebase *base, const char *name, s64 period)
{
	for (size_t i = 0; i < ARRAY_SIZE(clocks); i++) {
		if (strcmp(name, clocks[i].name))
			continue;
		*base = (struct timebase){ clocks[i].clock, .period = period };
		timebase_look(base);
		base->last = base->now;
		return true;
	}

	return false;
}

/* Scans from before a step arrive after it, so each takes the offset that keeps the rhythm. */
bool timebase_convert(struct timebase *base, s64 *time)
{
	s64 least = INT64_MAX;
	int best = -1;

	for (int i = 0; i < base->count; i++) {
		s64 converted = *time - base->offsets[i];
		s64 error = llabs(converted - base->last - base->period);

		if (converted >= base->last - SLACK && converted <= base->now + SLACK &&
		    error < least) {
			least = error;
			best = i;
		}
	}
	if (best < 0)
		return false;

	base->count -= best;
	memmove(base->offsets, base->offsets + best, base->count * sizeof(*base->offsets));
	*time -= base->offsets[0];
	base->period += (*time - base->last - base->period) / 8;
	base->last = *time;

	return true;
}
