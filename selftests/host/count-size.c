// SPDX-License-Identifier: GPL-2.0-only
/* The size of a count and the arithmetic behind it, against 128-bit numbers. SEED picks them. */

#include "../../drivers/portable/arithmetic.h"
#include "../../drivers/portable/count-size.h"
#include "seeded.h"

#define ROUNDS	20000

static const char *formatted(const struct count_size *nominal, u64 units)
{
	char line[COUNT_SIZE_TEXT_SIZE];

	CHECK_RANGE(count_size_format(nominal, units, line), 1, sizeof(line) - 1);

	return text("%s", line);
}

TEST(a_product_is_divided_exactly_or_saturates)
{
	for (int i = 0; i < 5 * ROUNDS; i++) {
		u64 a = 4 * (u64)of_any_width(62) - 1, b = 4 * (u64)of_any_width(62) - 3;
		u64 divisor = 2 * (u64)of_any_width(62) - between(1, 1 + i % 2), rest;
		u128 product = (u128)a * b, quotient;

		divisor += !divisor;
		quotient = product / divisor;
		if (quotient >= UINT64_MAX) {
			CHECK(multiply_divide(a, b, divisor, &rest) == UINT64_MAX);
			CHECK(multiply_divide_nearest(a, b, divisor) == UINT64_MAX);
			continue;
		}
		CHECK(multiply_divide(a, b, divisor, &rest) == quotient);
		CHECK(rest == product % divisor);
		CHECK(multiply_divide_nearest(a, b, divisor) == (product + divisor / 2) / divisor);
	}
}

TEST(a_geared_size_is_true_to_15_digits_and_its_text_comes_back)
{
	int tried = 0;

	while (tried < ROUNDS) {
		u64 atto = between(0, 1) ? TWO_PI_ATTO : (of_any_width(32) * 1000000000ULL);
		u64 factor = of_any_width(31), divisor = of_any_width(60), units, read;
		u128 exact = (u128)atto * factor;
		struct count_size size;

		if (factor > divisor || exact < divisor)
			continue;
		tried++;

		size = count_size_of(atto, factor, divisor, COUNT_SIZE_ALL_DECIMALS);
		for (unsigned int i = ATTO_DECIMALS; i < size.decimals; i++)
			exact *= 10;
		CHECK(size.units == exact / divisor);
		CHECK(size.units >= 100000000000000);

		units = size.units + (tried % 2 ? between(-(size.units / 10), size.units / 10) : 0);
		CHECK_EQ(count_size_parse(&size, formatted(&size, units), &read), 0);
		CHECK(read == units);
		units = size.units + (tried % 2 ? 1 : -1) * (size.units / 10 + 1);
		CHECK_EQ(count_size_parse(&size, formatted(&size, units), &read), -ERANGE);
	}
}

TEST(a_plain_size_is_cut_off_after_its_released_decimals)
{
	for (int i = 0; i < ROUNDS; i++) {
		u64 nm = of_any_width(31), divisor = of_any_width(31), steps = of_any_width(16);
		struct count_size whole = count_size_of(nm * SECOND, 1, 1, NANO_DECIMALS);
		struct count_size divided = count_size_of(nm * SECOND, 1, divisor, ATTO_DECIMALS);
		struct count_size turn = count_size_of(TWO_PI_ATTO, 1, steps << 32, 22);
		u64 atto = nm * SECOND / divisor;

		CHECK_TEXT(formatted(&whole, whole.units),
			   text("%llu.%09llu\n", nm / SECOND, nm % SECOND));
		CHECK_TEXT(formatted(&divided, divided.units),
			   text("%llu.%018llu\n", atto / ONE_ATTO, atto % ONE_ATTO));
		CHECK_TEXT(formatted(&turn, turn.units),
			   text("0.%022llu\n", (u64)((u128)TWO_PI_ATTO * 10000 / (steps << 32))));
	}
}

TEST(a_plain_size_keeps_its_few_decimals_until_it_is_changed)
{
	struct count_size size = count_size_of(TWO_PI_ATTO, 1, 1ULL << 31, ATTO_DECIMALS);
	u64 units;

	CHECK_TEXT(formatted(&size, size.units), "0.000000002925836158\n");
	CHECK_EQ(count_size_parse(&size, "0.000000002925836158\n", &units), 0);
	CHECK_EQ(units, size.units);
	CHECK_TEXT(formatted(&size, units + 1), "0.00000000292583615800001\n");
}

static const struct {
	const char *name;
	int result;
	const char *taken;
} texts[] = {
	{ "+.0011", 0, "0.001100000000000000\n" },
	{ "000.0009", 0, "0.000900000000000000\n" },
	{ "0.00100000000000000149999999999999999999", 0, "0.001000000000000001\n" },
	{ "0.0010000000000000015", 0, "0.001000000000000002\n" },
	{ "0.001100000000000001", -ERANGE },
	{ "0", -ERANGE },
	/* 2^64 units more than the nominal size */
	{ "18.447744073709551616", -ERANGE },
	{ "18446744073709551616.001", -ERANGE },
	{ "", -EINVAL }, { ".", -EINVAL }, { "-0.001", -EINVAL }, { "1e-3", -EINVAL },
	{ "0,001", -EINVAL }, { "0.001 ", -EINVAL }, { "0.0.01", -EINVAL },
};

TEST_EACH(a_millimetre_is_set_to, texts)
{
	struct count_size size = count_size_of(ONE_ATTO / 1000, 1, 1, NANO_DECIMALS);
	u64 units;

	CHECK_EQ(count_size_parse(&size, row->name, &units), row->result);
	if (row->taken)
		CHECK_TEXT(formatted(&size, units), row->taken);
}
