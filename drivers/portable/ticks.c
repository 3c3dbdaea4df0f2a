// SPDX-License-Identifier: LGPL-2.1-or-later
/* The products here need more than 64 bits, so 10^15 is taken as three digits of base 10^5. */

#include "ticks.h"

#define BASE	100000
#define DIGITS	3

/* The time of a tick, in nanoseconds */
u64 tick_time(u64 number, u64 microhertz)
{
	u64 rest, ns = div64_u64_rem(number, microhertz, &rest);
	unsigned int digit;

	for (digit = 0; digit < DIGITS; digit++)
		ns = ns * BASE + div64_u64_rem(rest * BASE, microhertz, &rest);

	return ns;
}

/* The number of the last tick whose time, before it is rounded, is @ns or earlier */
u64 tick_before(u64 ns, u64 microhertz)
{
	u64 carry = 0, low, unused;
	unsigned int digit;

	for (digit = 0; digit < DIGITS; digit++) {
		ns = div64_u64_rem(ns, BASE, &low);
		carry = div64_u64_rem(carry + low * microhertz, BASE, &unused);
	}

	return ns * microhertz + carry;
}
