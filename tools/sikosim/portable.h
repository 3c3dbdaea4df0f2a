/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The emulator's core runs in sikosim, and also in the test rig's kernel module, where the wire's
 * timing is exact. This header has all that differs between user space and the kernel.
 */
#ifndef SIM_PORTABLE_H
#define SIM_PORTABLE_H

#ifdef __KERNEL__

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#define sim_divide(a, b)	div64_s64(a, b)

static inline bool sim_to_number(const char *text, int base, s64 *value)
{
	return !kstrtos64(text, base, value);
}

#else

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../common/types.h"

#define sim_divide(a, b)	((s64)(a) / (s64)(b))

static inline bool sim_to_number(const char *text, int base, s64 *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, base);

	return !errno && end != text && !*end;
}

#endif

#define SIM_US	1000LL
#define SIM_MS	1000000LL

static inline s64 sim_floor_divide(s64 a, s64 b)
{
	return sim_divide(a < 0 ? a - b + 1 : a, b);
}

static inline s64 sim_modulo(s64 a, s64 b)
{
	return a - sim_floor_divide(a, b) * b;
}

/* SplitMix64, so that a seed gives the same faults everywhere */
static inline u64 sim_random64(u64 *state)
{
	u64 mixed = *state += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9ULL;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebULL;

	return mixed ^ mixed >> 31;
}

static inline u32 sim_random(u64 *state, u32 below)
{
	return (u32)(sim_random64(state) >> 32) % below;
}

#endif
