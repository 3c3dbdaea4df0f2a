// SPDX-License-Identifier: GPL-2.0-only
/* Telling from a transfer's duration whether its clock can have paused. */

#include "timing.h"

/* A description gives the longest monoflop time. The shortest in data sheets is about this. */
#define SHORTEST_MONOFLOP_NS	12000
/* Among this many transfers, the quickest is assumed to have had no pause. */
#define ENOUGH_TRANSFERS	128
/* Old durations are forgotten in batches of this many, once there are two batches. */
#define HALF_WINDOW		512

static s32 ssi_lesser(s32 a, s32 b)
{
	return a < b ? a : b;
}

/* A pause of the clock that is shorter than this does not make the encoder start over. */
s32 ssi_safe_pause_ns(const struct ssi_clock *clock)
{
	return ssi_lesser(clock->monoflop_us * 1000 / 2, SHORTEST_MONOFLOP_NS);
}

/* Record that a transfer of @clocks clock periods took @took ns. */
void ssi_timing_add(struct ssi_timing *timing, const struct ssi_clock *clock, u32 clocks, s32 took)
{
	/* A transfer that is much quicker than all others shows that the clock has sped up. */
	if (clocks != timing->clocks || timing->quickest - took > ssi_safe_pause_ns(clock))
		*timing = (struct ssi_timing){ .clocks = clocks, .quickest = took };

	/* The rate can go down too, so the older half is forgotten. */
	if (timing->count == 2 * HALF_WINDOW) {
		timing->count = HALF_WINDOW;
		timing->quickest = timing->quickest_lately;
	}
	if (timing->count % HALF_WINDOW == 0)
		timing->quickest_lately = took;

	timing->quickest = ssi_lesser(timing->quickest, took);
	timing->quickest_lately = ssi_lesser(timing->quickest_lately, took);
	timing->count++;
}

bool ssi_timing_is_known(const struct ssi_timing *timing)
{
	return timing->count >= ENOUGH_TRANSFERS;
}

/* An upper bound for the clock's true period, as the time includes the controller's overhead */
s32 ssi_measured_period_ns(const struct ssi_timing *timing)
{
	return timing->quickest / (s32)timing->clocks;
}

/*
 * Whether a transfer that took @took ns was too quick to hold a pause that restarts the encoder.
 *
 * At worst, all the time beyond the quickest transfer was spent in one pause. That pause adds to
 * the time for which the clock is high anyway: half a period, and between two words a gap of up
 * to one more period. The sum must stay below the safe pause.
 */
bool ssi_left_no_time_to_pause(const struct ssi_timing *timing, const struct ssi_clock *clock,
			       s32 took)
{
	s64 beyond_clocks = timing->quickest - (s64)clock->period_ns * timing->clocks;
	s32 period = ssi_measured_period_ns(timing);
	s32 gap = beyond_clocks >= 0 && beyond_clocks < period ? beyond_clocks : period;

	return ssi_timing_is_known(timing) &&
	       took - timing->quickest < ssi_safe_pause_ns(clock) - period / 2 - gap;
}
