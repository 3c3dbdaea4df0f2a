// SPDX-License-Identifier: GPL-2.0-only
/* How many errors pass the check byte or the CRC, and how many of those speed_limit stops. */

#include "../lib/soak.h"

static const struct {
	const char *name;
	int limit;
} limits[] = {
	{ "no speed_limit", 0 },
	{ "speed_limit at 1.2 times the speed", SOAK_SPEED * 12 / 10 },
};

/* Errors in the lowest seven bits stay within the tolerance, and go uncounted. */
TEST_EACH(bus_with_faults_that_xor_cannot_see, limits)
{
	struct tally tally;

	soak_start_bus("blind permille=100");
	for (int address = 7; address <= 9; address++)
		PUT(text("in_distance%d_speed_limit", address), text("%d", row->limit));
	tally = soak(line_state, soak_length() / 50 + 2000, SOAK_SPEED / 1000);

	printf("# undetectable=%lld largest error=%lld counts\n", line_state("undetectable"),
	       tally.largest);
	CHECK_RANGE(tally.wrong, !row->limit, line_state("undetectable"));
	/* An error that passes speed_limit is at most two seconds of travel. */
	if (row->limit)
		CHECK_RANGE(tally.largest, 0, 2 * (row->limit + SOAK_SPEED));
}

/* A CRC of six bits misses one in 64 of the larger errors. The framing catches most of those. */
TEST(biss_on_a_bad_line)
{
	struct tally tally;

	ENCODER("biss busy-spread=13 clock=%d", SOAK_SPEED);
	plug("biss-soak");
	ENCODER("seed=%lld permille=100", soak_seed());
	tally = soak(encoder_state, soak_length() / 20 + 500, SOAK_SPEED / 10000);
	CHECK_RANGE(tally.wrong, 0, encoder_state("faulted") / 640);
}
