// SPDX-License-Identifier: GPL-2.0-only
/* Sensors that need a pause after a reply. */

#include <sys/ioctl.h>

#include "../../drivers/sikonetz3/uapi.h"
#include "../lib/ports.h"

#define MHZ		1000000
#define ADVICE		"set siko,reply-gap-us = <"
/* The time for a freeze and two reads, and how much the driver may add to that time */
#define SCAN_US		11190
#define SLACK_US	900

static struct stream stream;

static void add_pair(int first_us, int second_us)
{
	LINE("add msa111c@7 clock=%d reply-gap-us=%d", MHZ, first_us);
	LINE("add msa111c@8 clock=%d reply-gap-us=%d", MHZ, second_us);
}

/* Return how many positions the next scan has. None may be wrong. */
static int next_scan(void)
{
	int good = 0;

	stream_next(&stream);
	for (int i = 0; i < stream.count; i++) {
		if (stream.values[i] == INVALID)
			continue;
		CHECK_RANGE(clock_error(stream.values[i], stream.timestamp, MHZ), -1000, 1000);
		good++;
	}

	return good;
}

static void stream_for(s64 duration)
{
	for (s64 until = now_ns() + duration; stream.timestamp < until;)
		next_scan();
}

static s64 shortest_period_us(void)
{
	s64 shortest = SECOND;

	for (int i = 0; i < 8; i++) {
		s64 last = stream.timestamp;

		next_scan();
		if (stream.timestamp - last < shortest)
			shortest = stream.timestamp - last;
	}

	return shortest / US;
}

static const struct {
	const char *name;
	int first_us, second_us;
	const char *advice;
} needs[] = {
	{ "both", 1500, 1500, ADVICE "2000>" },
	{ "the first", 1500, 0, ADVICE "2000>" },
	{ "the second", 0, 1500, ADVICE "2000>" },
	{ "one longer than the other", 400, 7000, ADVICE "8000>" },
};

TEST_EACH(a_gap_is_found_and_named, needs)
{
	int scans = 0;

	add_pair(row->first_us, row->second_us);
	plug("pair-msa111c");
	stream_start(&stream, NULL, 1);
	while (next_scan() < 2)
		CHECK_RANGE(++scans, 1, 4);

	/* Go on past the driver's first review of the pause, which comes after one second. */
	for (s64 until = now_ns() + 1300 * MS; stream.timestamp < until;)
		CHECK_EQ(next_scan(), 2);
	CHECK_EQ(logged(row->advice), 1);
}

TEST(the_first_single_read_works)
{
	LINE("add msa111c@7 position=515 reply-gap-us=1500");
	plug("msa111c");
	CHECK_FILE("in_distance7_raw", "515");
}

TEST(a_described_gap_loses_nothing)
{
	add_pair(1500, 1500);
	plug("reply-gap");
	stream_start(&stream, NULL, 1);
	CHECK_EQ(next_scan(), 2);
	CHECK_RANGE(shortest_period_us(), SCAN_US + 3000, SCAN_US + 3000 + SLACK_US);
	CHECK_FILE("in_distance7_timeout_count", "0");
	CHECK_FILE("in_distance8_timeout_count", "0");
	CHECK_EQ(logged(ADVICE), 0);
}

TEST(a_slow_sensor_that_gets_power_late_is_found_on_a_busy_bus)
{
	add_three();
	LINE("set 7 clock=%d; set 8 clock=%d; set 9 clock=%d", MHZ, MHZ, MHZ);
	LINE("set 8 power=0 reply-gap-us=1500");
	plug("three");
	stream_start(&stream, NULL, 1);
	stream_for(SECOND);
	LINE("set 8 power=1");
	for (s64 until = now_ns() + 11 * SECOND; next_scan() < 3;)
		CHECK(now_ns() < until);
}

static const struct {
	const char *name;
} reliefs[] = { { "set 7 reply-gap-us=0" }, { "set 7 power=0" } };

TEST_EACH(a_gap_is_dropped_when_its_sensor_needs_none, reliefs)
{
	add_three();
	LINE("set 7 reply-gap-us=3000; set 8 clock=%d; set 9 clock=%d", MHZ, MHZ);
	plug("three");
	CHECK_FILE("in_distance7_raw", "7000");
	stream_start(&stream, "distance8 distance9", 1);
	next_scan();
	CHECK_RANGE(shortest_period_us(), SCAN_US + 8000, INT32_MAX);

	LINE("%s", row->name);
	stream_for(1200 * MS);
	CHECK_RANGE(shortest_period_us(), SCAN_US - 100, SCAN_US + SLACK_US);
}

static const struct {
	const char *name;
} troubles[] = {
	{ "set 8 power=0" }, { "fault deaf on=0x16 count=1000" }, { "line seed=1 permille=200" },
};

TEST_EACH(other_trouble_leaves_no_gap, troubles)
{
	add_pair(0, 0);
	plug("pair-msa111c");
	stream_start(&stream, NULL, 1);
	LINE("%s", row->name);
	stream_for(2 * SECOND);
	LINE("set 8 power=1; heal; line permille=0");
	stream_for(SECOND);
	CHECK_RANGE(shortest_period_us(), SCAN_US - 100, SCAN_US + SLACK_US);
	CHECK_EQ(logged(ADVICE), 0);
}

TEST(the_search_finds_slow_neighbours_and_their_models)
{
	LINE("add msa111c@1 position=1 reply-gap-us=1500");
	LINE("add ma10-4-ssi@2 position=2 reply-gap-us=1500");
	attach_port(open_port("ideal"));
	CHECK_FILE("in_distance2_model", "ma10-4-ssi");
	CHECK_FILE("in_distance1_raw", "1");
	CHECK_FILE("in_distance2_raw", "2");
	CHECK_EQ(logged("attach with --reply-gap-us 2000"), 1);
}

static int set_gap(int tty, u32 us)
{
	return ioctl(tty, SIKONETZ3_IOC_SET_REPLY_GAP, &us) ? errno : 0;
}

static const struct {
	const char *name;
} ways[] = { { "ioctl" }, { "parameter" } };

TEST_EACH(a_search_takes_a_longer_gap, ways)
{
	const char *parameter = "/sys/module/sikonetz3_ldisc/parameters/reply_gap_us";
	int tty = open_port("ideal");

	LINE("add msa111c@1 reply-gap-us=50000; add msa111c@2 position=2 reply-gap-us=50000");
	PUT(parameter, row == ways ? "0" : "50000");
	CHECK_EQ(set_port_discipline(tty, 29), 0);
	PUT(parameter, "0");
	if (row == ways) {
		CHECK_EQ(SIKONETZ3_IOC_SET_REPLY_GAP, 0x4004b931);
		CHECK_EQ(set_gap(tty, 100001), EINVAL);
		CHECK_EQ(set_gap(tty, 50000), 0);
	}
	wait_for_search();
	CHECK_FILE("in_distance2_raw", "2");
	CHECK_FILE("in_distance2_timeout_count", "0");
}

static const struct {
	const char *name;
} bad_gaps[] = { { "bad-gap-range" }, { "bad-gap-length" } };

TEST_EACH(a_bad_gap_is_refused, bad_gaps)
{
	CHECK(!try_plug(row->name));
	CHECK_EQ(logged("siko,reply-gap-us must be 0..100000, in one cell"), 1);
}

TEST(a_misspelt_gap_is_named)
{
	plug("bad-gap-name");
	CHECK_EQ(logged("is unknown, and has no effect"), 1);
	CHECK_EQ(logged("the property siko,reply-gap is unknown"), 1);
}
