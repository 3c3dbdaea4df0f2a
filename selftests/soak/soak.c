// SPDX-License-Identifier: GPL-2.0-only
/*
 * Long streams over a bad line, every sample compared with the truth. Each axis
 * moves with the clock, so a stale value is as wrong as a garbled one.
 * SOAK is the number of transactions, SEED picks the faults.
 */

#include "../lib/rig.h"

#define PERMILLE	20
#define SPEED		100000

struct tally {
	s64 good, invalid, wrong, largest;
};

static struct stream stream;

static s64 setting(const char *name, s64 otherwise)
{
	return getenv(name) ? atoll(getenv(name)) : otherwise;
}

/* A position counts as wrong when it is more than @tolerance counts from the truth. */
static void judge(struct tally *tally, s64 position, s64 tolerance)
{
	s64 error = llabs(clock_error(position, stream.timestamp, SPEED));

	if (position == INVALID) {
		tally->invalid++;
	} else if (error <= tolerance) {
		tally->good++;
	} else {
		tally->wrong++;
		if (error > tally->largest)
			tally->largest = error;
	}
}

static struct tally soak(s64 (*state)(const char *key), s64 transactions, s64 tolerance)
{
	struct tally tally = { };
	s64 goal = state("requests") + transactions;

	stream_start(&stream, NULL, 64);
	while (state("requests") < goal) {
		for (int scan = 0; scan < 128; scan++) {
			stream_next(&stream);
			for (int i = 0; i < stream.count; i++)
				judge(&tally, stream.values[i], tolerance);
		}
	}
	stream_stop(&stream);

	printf("# transactions=%lld faulted=%lld good=%lld invalid=%lld wrong=%lld\n",
	       state("requests"), state("faulted"), tally.good, tally.invalid, tally.wrong);
	CHECK_RANGE(state("faulted"), state("requests") / 100, INT32_MAX);
	CHECK_RANGE(tally.invalid, 1, tally.good);

	return tally;
}

static void start_bus(const char *line)
{
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, SPEED);
	plug("three");
	LINE("line seed=%lld permille=%d %s", setting("SEED", 1), PERMILLE, line);
}

static const struct {
	const char *name;
} lines[] = { { "echo=0" }, { "echo=1" } };

/* The tolerance is 1 ms; the youngest stale value would be 4.8 ms old. */
TEST_EACH(bus_with_detectable_faults, lines)
{
	start_bus(row->name);
	CHECK_EQ(soak(line_state, setting("SOAK", 4000) / 2, SPEED / 1000).wrong, 0);
}

static const struct {
	const char *name;
	int limit;
} limits[] = { { "no speed_limit", 0 }, { "speed_limit at 1.2 times the speed", SPEED * 12 / 10 } };

/* Errors in the lowest seven bits stay within the tolerance, and go uncounted. */
TEST_EACH(bus_with_faults_that_xor_cannot_see, limits)
{
	struct tally tally;

	start_bus("blind permille=100");
	for (int address = 7; address <= 9; address++)
		PUT(text("in_distance%d_speed_limit", address), text("%d", row->limit));
	tally = soak(line_state, setting("SOAK", 4000) / 50 + 2000, SPEED / 1000);

	printf("# undetectable=%lld largest error=%lld counts\n", line_state("undetectable"),
	       tally.largest);
	CHECK_RANGE(tally.wrong, !row->limit, line_state("undetectable"));
	/* What passes the limit is no further off than the axis moves in two seconds. */
	if (row->limit)
		CHECK_RANGE(tally.largest, 0, 2 * (row->limit + SPEED));
}

/* The tolerance is 100 us; frames are 500 us apart. */
TEST(ssi_with_parity_and_double_read)
{
	ENCODER("trailing=2 parity=1 ring clock=%d", SPEED);
	plug("guarded");
	PUT("sampling_frequency", "2000");
	ENCODER("seed=%lld permille=%d", setting("SEED", 1), PERMILLE);
	CHECK_EQ(soak(encoder_state, setting("SOAK", 4000), SPEED / 10000).wrong, 0);
}
