/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Clocks, in nanoseconds. */
#ifndef TOOLS_CLOCK_H
#define TOOLS_CLOCK_H

#include <time.h>

#include "types.h"

#define US	1000LL
#define MS	1000000LL
#define SECOND	1000000000LL

static inline s64 clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);

	return now.tv_sec * SECOND + now.tv_nsec;
}

/* The monotonic clock */
static inline s64 now_ns(void)
{
	return clock_ns(CLOCK_MONOTONIC);
}

static inline struct timespec to_timespec(s64 ns)
{
	return ns < 0 ? (struct timespec){ } : (struct timespec){ ns / SECOND, ns % SECOND };
}

/* A signal ends the sleep early. */
static inline void sleep_ns(s64 ns)
{
	struct timespec span = to_timespec(ns);

	nanosleep(&span, NULL);
}

#endif
