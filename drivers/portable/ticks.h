/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The times at which the built-in sampling clock ticks.
 *
 * Ticks are numbered from time 0. At a rate given in microhertz, tick k is at
 *
 *   k * 10^15 / microhertz   nanoseconds, rounded down.
 *
 * Each time is worked out from the tick's number, and never by adding up a rounded period. So
 * the ticks do not drift, and rates that are multiples of each other share ticks for ever. For
 * example, tick 3 at 3 Hz and tick 1 at 1 Hz are both at exactly 1 s. Three periods of
 * 333333333 ns would end 1 ns too soon.
 */
#ifndef POSITION_TICKS_H
#define POSITION_TICKS_H

#include "portable.h"

/* A rate in microhertz times its period in nanoseconds */
#define MICROHERTZ_NS	1000000000000000ULL

/* Both functions take rates of up to 100 MHz, which is 10^14 microhertz. */
u64 tick_time(u64 number, u64 microhertz);
u64 tick_before(u64 ns, u64 microhertz);

#endif
