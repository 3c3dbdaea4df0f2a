// SPDX-License-Identifier: GPL-2.0-only
/* The times of a built-in clock's ticks, also after years and at odd rates. */

#include "../../drivers/portable/ticks.h"
#include "../lib/harness.h"

#define HERTZ	1000000ULL
#define YEAR	(365LL * 24 * 3600 * SECOND)

void harness_setup(void)
{
}

void harness_teardown(void)
{
}

static const struct {
	const char *name;
	u64 microhertz;
} rates[] = {
	{ "0.001 Hz", 1000 },
	{ "30 Hz", 30 * HERTZ },
	{ "a bus flat out", 207749039 },
	{ "an encoder flat out", 17543859649 },
	{ "a third of 100 MHz", 100000000 * HERTZ / 3 },
};

TEST_EACH(a_rate_shares_its_ticks_with_its_multiples_for_a_century, rates)
{
	for (s64 ns = 1; ns < 100 * YEAR; ns += ns / 7 + 1) {
		u64 number = tick_before(ns, row->microhertz);

		CHECK_RANGE(ns, tick_time(number, row->microhertz),
			    tick_time(number + 1, row->microhertz));
		CHECK_EQ(tick_time(3 * number, 3 * row->microhertz),
			 tick_time(number, row->microhertz));
	}
}

TEST(a_period_that_is_no_whole_number_does_not_drift)
{
	u64 ticks = 30 * (50 * YEAR / SECOND);

	CHECK_EQ(tick_time(ticks, 30 * HERTZ), 50 * YEAR);
	CHECK_EQ(tick_time(ticks + 2, 30 * HERTZ), 50 * YEAR + 66666666);
	CHECK_EQ(tick_before(50 * YEAR, 30 * HERTZ), ticks);
	CHECK_EQ(tick_before(50 * YEAR - 1, 30 * HERTZ), ticks - 1);
}
