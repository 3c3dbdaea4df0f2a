/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Telling from a transfer's duration whether its clock can have paused. The duration is compared
 * with the quickest recent transfer, because a controller may report a wrong clock rate.
 */
#ifndef SSI_TIMING_H
#define SSI_TIMING_H

#include "portable.h"

/**
 * struct ssi_timing - the recent durations of the transfers of one length
 * @clocks: the length of these transfers, in clock periods
 * @count: how many durations have been recorded, not counting the forgotten ones
 * @quickest: the shortest of those durations, in ns
 * @quickest_lately: the shortest duration in the newer half, in ns
 */
struct ssi_timing {
	u32 clocks;
	u32 count;
	s32 quickest;
	s32 quickest_lately;
};

/**
 * struct ssi_clock - the stated timing of the clock and of the encoder
 * @period_ns: the clock's period, as the controller reports it
 * @monoflop_us: the encoder's longest monoflop time, from its description
 */
struct ssi_clock {
	s32 period_ns;
	u32 monoflop_us;
};

s32 ssi_safe_pause_ns(const struct ssi_clock *clock);
void ssi_timing_add(struct ssi_timing *timing, const struct ssi_clock *clock, u32 clocks, s32 took);
bool ssi_timing_is_known(const struct ssi_timing *timing);
s32 ssi_measured_period_ns(const struct ssi_timing *timing);
bool ssi_left_no_time_to_pause(const struct ssi_timing *timing, const struct ssi_clock *clock,
			       s32 took);

#endif
