/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The size of an encoder's count, in metres or radians. It is kept as the decimal
 * number that sysfs shows, so a scale that is saved as text comes back unchanged.
 */
#ifndef POSITION_COUNT_SIZE_H
#define POSITION_COUNT_SIZE_H

#include "portable.h"

#define NANO_DECIMALS		9
#define ATTO_DECIMALS		18
/* 1 and 2 pi, in units of 10^-18 ("atto") */
#define ONE_ATTO		1000000000000000000ULL
#define TWO_PI_ATTO		6283185307179586477ULL

#define COUNT_SIZE_MAX_DIVISOR	BIT_ULL(60)
/* Pass this as @shown to count_size_of() to show at least 15 significant digits. */
#define COUNT_SIZE_ALL_DECIMALS	32
#define COUNT_SIZE_TEXT_SIZE	(COUNT_SIZE_ALL_DECIMALS + sizeof("0.\n"))

/**
 * struct count_size - the nominal size of a count, which follows from the description
 * @units: the size, in units of 10^-@decimals
 * @decimals: 18 or more, and enough for 15 significant digits
 * @shown: how many decimals of the nominal size are shown; the later decimals are zeros
 *
 * A scale that the user has set is kept as a plain u64, in the same units as @units.
 */
struct count_size {
	u64 units;
	unsigned int decimals;
	unsigned int shown;
};

struct count_size count_size_of(u64 atto, u32 factor, u64 divisor, unsigned int shown);
int count_size_format(const struct count_size *nominal, u64 units, char *text);
int count_size_parse(const struct count_size *nominal, const char *text, u64 *units);

#endif
