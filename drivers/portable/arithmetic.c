// SPDX-License-Identifier: LGPL-2.1-or-later
/* Exact integer arithmetic that a 32-bit kernel can do too. */

#include "arithmetic.h"

#define GREATEST_U64	(~0ULL)

static u64 upper_half_of_product(u64 a, u64 b)
{
	u64 a_low = (u32)a, a_high = a >> 32, b_low = (u32)b, b_high = b >> 32;
	u64 first = a_high * b_low + (a_low * b_low >> 32);
	u64 second = a_low * b_high + (u32)first;

	return a_high * b_high + (first >> 32) + (second >> 32);
}

/*
 * Return @a * @b / @divisor, rounded down, and put the remainder in @rest. A result that does
 * not fit gives the greatest u64. @divisor must be below 2^63.
 *
 * The kernel's mul_u64_u64_div_u64() is not used, because it drops low bits before Linux 6.12.
 */
u64 multiply_divide(u64 a, u64 b, u64 divisor, u64 *rest)
{
	u64 high = upper_half_of_product(a, b), low = a * b;
	int i;

	if (!high)
		return div64_u64_rem(low, divisor, rest);
	*rest = 0;
	if (high >= divisor)
		return GREATEST_U64;

	/* Long division. The quotient's bits enter @low as the product's bits leave it. */
	for (i = 0; i < 64; i++) {
		high = high << 1 | low >> 63;
		low <<= 1;
		if (high >= divisor) {
			high -= divisor;
			low++;
		}
	}
	*rest = high;

	return low;
}

/* Like multiply_divide(), but rounded to the nearest whole number. A half is rounded up. */
u64 multiply_divide_nearest(u64 a, u64 b, u64 divisor)
{
	u64 rest, quotient = multiply_divide(a, b, divisor, &rest);

	return quotient + (rest >= divisor - rest && quotient < GREATEST_U64);
}

/*
 * Add or subtract whole ranges to bring @number between @first and @first + @range - 1. For
 * example, with @first 0 and @range 360, 370 gives 10 and -10 gives 350.
 */
s64 wrap_into(s64 number, s64 first, s64 range)
{
	s64 last = first + range - 1;
	u64 rest;

	if (number >= first && number <= last)
		return number;

	if (number < first) {
		div64_u64_rem(last - number, range, &rest);
		return last - (s64)rest;
	}
	div64_u64_rem(number - first, range, &rest);

	return first + (s64)rest;
}
