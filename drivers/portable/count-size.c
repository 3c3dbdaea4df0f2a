// SPDX-License-Identifier: GPL-2.0-only
/* Working out the size of an encoder's count, and converting it to and from text. */

#include "arithmetic.h"
#include "count-size.h"

#define LEAST_OF_15_DIGITS	100000000000000ULL
#define DIGITS			"0123456789"

/*
 * Return the size @atto * @factor / @divisor, cut off after @shown decimals. @atto is in units
 * of 10^-18. @factor must not exceed @divisor, and @divisor must not exceed
 * COUNT_SIZE_MAX_DIVISOR.
 */
struct count_size count_size_of(u64 atto, u32 factor, u64 divisor, unsigned int shown)
{
	struct count_size size = { .decimals = ATTO_DECIMALS };
	u64 rest;

	size.units = multiply_divide(atto, factor, divisor, &rest);
	while (size.units < LEAST_OF_15_DIGITS && size.decimals < COUNT_SIZE_ALL_DECIMALS) {
		size.units *= 10;
		if (++size.decimals <= shown)
			size.units += div64_u64_rem(rest * 10, divisor, &rest);
	}
	size.shown = shown < size.decimals ? shown : size.decimals;

	return size;
}

/*
 * Write the size @units as one line into @text, which has COUNT_SIZE_TEXT_SIZE bytes. Return the
 * length of the line.
 */
int count_size_format(const struct count_size *nominal, u64 units, char *text)
{
	int shown = units == nominal->units ? nominal->shown : nominal->decimals;
	char digits[COUNT_SIZE_TEXT_SIZE];

	/* No size reaches 10, so one digit stands before the point. */
	snprintf(digits, sizeof(digits), "%0*llu", (int)nominal->decimals + 1, units);

	return snprintf(text, COUNT_SIZE_TEXT_SIZE, "%c.%.*s\n", digits[0], shown, digits + 1);
}

/* Append a decimal digit to @units. Return false if the number is too large to be a size. */
static bool count_size_append(u64 *units, char digit)
{
	if (*units >= ONE_ATTO)
		return false;
	*units = *units * 10 + digit - '0';

	return true;
}

/*
 * Read a number such as "0.00005900234", and round it to the units of @nominal.
 * Return 0, -EINVAL, or -ERANGE if it is more than 10% from @nominal.
 */
int count_size_parse(const struct count_size *nominal, const char *text, u64 *units)
{
	const char *whole = text + (*text == '+'), *point = whole + strspn(whole, DIGITS);
	const char *fraction = point + (*point == '.');
	size_t decimals = strspn(fraction, DIGITS), i;
	const char *end = fraction + decimals;
	u64 distance, unused;
	bool fits = true;

	if ((whole == point && !decimals) || end[*end == '\n'])
		return -EINVAL;

	for (*units = 0; whole < point; whole++)
		fits &= count_size_append(units, *whole);
	for (i = 0; i < nominal->decimals; i++)
		fits &= count_size_append(units, i < decimals ? fraction[i] : '0');
	*units += i < decimals && fraction[i] >= '5';
	distance = *units > nominal->units ? *units - nominal->units : nominal->units - *units;

	return fits && distance <= div64_u64_rem(nominal->units, 10, &unused) ? 0 : -ERANGE;
}
