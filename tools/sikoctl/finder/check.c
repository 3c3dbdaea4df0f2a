// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a CRC's polynomial from the frames alone. Taken as polynomials, all good frames leave the
 * same remainder when they are divided by the CRC's polynomial. That polynomial therefore divides
 * the difference (XOR) of any two frames, and can be found as the greatest common divisor of a few
 * differences. Parity is the CRC with the polynomial x + 1.
 */

#include "../cli/support.h"
#include "check.h"

#define MAX_CRC_BITS	24
#define TRIALS		64
#define DIFFERENCES	8
/* This share of the different frames must pass a check. The others may be damaged. */
#define AGREE_PERCENT	85

static u64 remainder_of(u64 dividend, u64 divisor)
{
	while (top_bit(dividend) >= top_bit(divisor))
		dividend ^= divisor << (top_bit(dividend) - top_bit(divisor));

	return dividend;
}

static u64 common_divisor(u64 a, u64 b)
{
	return b ? common_divisor(b, remainder_of(a, b)) : a;
}

static int by_value(const void *a, const void *b)
{
	return (*(u64 *)a > *(u64 *)b) - (*(u64 *)a < *(u64 *)b);
}

/*
 * Put each different frame into @list once, so that a resting axis does not outvote a moving one.
 * Leave out a single odd frame between two equal frames. Return the list's length.
 */
static size_t list_different(const struct words *words, u64 *list)
{
	size_t count = 0, different = 0;

	for (size_t i = 1; i + 1 < words->count; i++) {
		u64 before = words->at[i - 1].bits;

		if (words->at[i].bits != before && words->at[i + 1].bits != before)
			list[count++] = words->at[i].bits;
	}

	qsort(list, count, sizeof(*list), by_value);
	for (size_t i = 0; i < count; i++) {
		if (!different || list[i] != list[different - 1])
			list[different++] = list[i];
	}

	return different;
}

static bool most_leave(u64 remainder, u64 polynomial, const u64 *list, size_t count)
{
	size_t spare = count * (100 - AGREE_PERCENT) / 100;

	for (size_t i = 0; i < count; i++) {
		if (remainder_of(list[i], polynomial) != remainder && !spare--)
			return false;
	}

	return true;
}

/* Return the CRC's start value that leads to @remainder, by running the CRC backwards. */
static u32 start_for(const struct words *words, u32 remainder)
{
	for (int bit = check_bits(words); bit < words->length; bit++)
		remainder = (remainder & 1 ? remainder ^ words->polynomial : remainder) >> 1;

	return remainder;
}

/*
 * An inverted CRC cannot be told from a plain CRC with another start value. Choose the description
 * that a data sheet would give.
 */
static void explain_remainder(struct words *words, u32 remainder)
{
	u32 ones = low_bits(check_bits(words));

	words->inverted = words->biss || remainder == ones ||
			  (remainder && start_for(words, remainder ^ ones) == ones);
	words->crc_start = start_for(words, words->inverted ? remainder ^ ones : remainder);
}

/*
 * Return whether it is certain where a CRC of @bits bits lies. After a short move, the CRC's last
 * bit may never have differed from the tail. The frame then seems one bit shorter, and the
 * polynomial still fits. That is ruled out if the frame is repeated, if the move has changed as
 * many bits as the CRC has, or if a steady status bit shows where the CRC begins.
 */
static bool is_placed(const struct words *words, int bits)
{
	u64 above = words->changed >> bits;

	return !(~words->changed & low_bits(bits)) &&
	       (words->tail == TAIL_REPEAT || (above & 3) != 3 || !(~above & low_bits(bits)));
}

static void drop_failing(struct words *words, u64 remainder)
{
	size_t kept = 0;

	for (size_t i = 0; i < words->count; i++) {
		if (remainder_of(words->at[i].bits, words->polynomial) == remainder)
			words->at[kept++] = words->at[i];
	}
	words->count = kept;
}

void find_check(struct words *words)
{
	u64 *list = grow(NULL, words->count + 1, sizeof(*list));
	size_t count = list_different(words, list);
	unsigned int seed = 1;
	u32 remainder = 0;

	words->variety = count;
	for (int trial = 0; trial < TRIALS && count >= ENOUGH_VARIETY; trial++) {
		u64 first = list[rand_r(&seed) % count], divisor = 0;

		for (int i = 0; i < DIFFERENCES; i++)
			divisor = common_divisor(divisor, first ^ list[rand_r(&seed) % count]);

		if (divisor & 1 && top_bit(divisor) > check_bits(words) &&
		    top_bit(divisor) <= MAX_CRC_BITS &&
		    most_leave(remainder_of(first, divisor), divisor, list, count)) {
			words->polynomial = divisor;
			remainder = remainder_of(first, divisor);
		}
	}
	free(list);

	if (!words->polynomial || !is_placed(words, check_bits(words))) {
		words->polynomial = 0;
		return;
	}
	explain_remainder(words, remainder);
	drop_failing(words, remainder);
}
