// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Converting between the number of a tick and its time, exactly and within 64 bits.
 *
 * Both conversions have a product that is too large for a u64. For example, number * 10^15
 * overflows from tick 18447 on. So the factor 10^15 is applied in three steps of 10^5, as in
 * arithmetic on paper with digits of base 10^5. The largest product is then 10^5 times the
 * highest rate of 10^14 microhertz. That is 10^19, which fits.
 */

#include "ticks.h"

#define BASE	100000
#define DIGITS	3

/*
 * Return the time of tick @number in nanoseconds: @number * 10^15 / @microhertz, rounded down.
 *
 * This is long division. Each step multiplies the remainder by 10^5 and divides again, which
 * gives five more decimal digits of the result. For tick 1 at 3 Hz (3000000 microhertz):
 *
 *            dividend   quotient   remainder   ns so far
 *   start           1          0           1           0
 *   step 1       10^5          0        10^5           0
 *   step 2      10^10       3333        10^6        3333
 *   step 3      10^11      33333        10^6   333333333
 */
u64 tick_time(u64 number, u64 microhertz)
{
	u64 rest, ns = div64_u64_rem(number, microhertz, &rest);
	unsigned int digit;

	for (digit = 0; digit < DIGITS; digit++)
		ns = ns * BASE + div64_u64_rem(rest * BASE, microhertz, &rest);

	return ns;
}

/*
 * Return the number of the last tick at or before @ns: @ns * @microhertz / 10^15, rounded down.
 * This goes by the tick's exact time, not by the rounded time that tick_time() gives.
 *
 * This is long multiplication. Each step takes the lowest five decimal digits off @ns,
 * multiplies them by the rate, adds the carry, and divides by 10^5. Dropping the remainders is
 * exact, because they are only the fraction of a tick. After three steps, what is left of @ns
 * counts units of 10^15 ns, and each such unit holds exactly @microhertz ticks. For 1.5 s
 * (1500000000 ns) at 3 Hz (3000000 microhertz):
 *
 *              low   carry
 *   step 1       0   (     0 +     0 * 3000000) / 10^5 =      0
 *   step 2   15000   (     0 + 15000 * 3000000) / 10^5 = 450000
 *   step 3       0   (450000 +     0 * 3000000) / 10^5 =      4
 *
 * Nothing is left of @ns, so the result is tick 4, which is at 1.33 s.
 */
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
