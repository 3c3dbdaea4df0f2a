/* SPDX-License-Identifier: GPL-2.0-only */
/* Random numbers from SEED, and exact arithmetic to check results against. */
#ifndef SEEDED_H
#define SEEDED_H

#include "../../tools/sikosim/portable.h"
#include "../lib/harness.h"

typedef __int128 s128;
typedef unsigned __int128 u128;

static u64 random_state;

void harness_setup(void)
{
	random_state = atoll(getenv("SEED") ?: "1");
}

void harness_teardown(void)
{
}

static inline s64 between(s64 least, s64 most)
{
	return least + (s64)(sim_random64(&random_state) % (u64)(most - least + 1));
}

/* From 1 to 2^@bits, with each width as likely as any other, and often at a power of two */
static inline s64 of_any_width(int bits)
{
	s64 power = 1LL << between(0, bits);

	return between(0, 3) ? between(power / 2 + 1, power) : power;
}

static inline s128 floor_of(s128 numerator, s128 denominator)
{
	return numerator / denominator - (numerator % denominator < 0);
}

static inline s64 modulo(s128 number, s64 range)
{
	return number - floor_of(number, range) * range;
}

#endif
