/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * When a built-in clock ticks. Tick k of a rate is at k * 10^15 / microhertz nanoseconds,
 * rounded down. Nothing else is rounded, so rates that are multiples share ticks for ever.
 */
#ifndef POSITION_TICKS_H
#define POSITION_TICKS_H

#include "portable.h"

/* A rate in microhertz times its period in nanoseconds */
#define MICROHERTZ_NS	1000000000000000ULL

/* Both take rates of up to 100 MHz. */
u64 tick_time(u64 number, u64 microhertz);
u64 tick_before(u64 ns, u64 microhertz);

#endif
