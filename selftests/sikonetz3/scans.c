// SPDX-License-Identifier: GPL-2.0-only
/* Scans through the buffer: synchronised axes, sensors left frozen, clocks and triggers. */

#include "../lib/rig.h"

#define MHZ	1000000
/* A tolerance in microseconds. A stale value would be off by at least 4813. */
#define NEAR	1000

static struct stream stream;

static void start_three_clocks(void)
{
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, MHZ);
	plug("three");
}

static void check_fresh(int index)
{
	CHECK(stream.values[index] != INVALID);
	CHECK_RANGE(clock_error(stream.values[index], stream.timestamp, MHZ), -NEAR, NEAR);
}

static void check_raw_is_fresh(const char *file)
{
	s64 before = now_ns(), position = number(file);

	CHECK_RANGE(clock_error(position, before, MHZ), 0, (now_ns() - before) / US);
}

static int occurrences(const char *bytes, const char *part)
{
	int count = 0;

	for (; (bytes = strstr(bytes, part)); bytes++)
		count++;

	return count;
}

TEST(a_scan_is_one_freeze_and_a_read_of_each)
{
	add_three();
	LINE("set 8 position=-465");
	plug("three");
	stream_start(&stream, NULL, 4);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 7000);
	CHECK_EQ(stream.values[1], -465);
	CHECK_EQ(stream.values[2], 9000);
	CHECK_HAS(wire(),
		  ">C0 4F 8F >87 16 91 <07 16 58 1B 00 52 >88 16 9E <08 16 2F FE FF 30 >89 16 9F <09 16 28 23 00 14 >C0 4F 8F");
}

TEST(moving_axes_show_no_skew)
{
	start_three_clocks();
	stream_start(&stream, NULL, 8);
	for (int i = 0; i < 24; i++) {
		stream_next(&stream);
		check_fresh(0);
		CHECK_EQ(stream.values[1], stream.values[0]);
		CHECK_EQ(stream.values[2], stream.values[0]);
	}
}

TEST(one_sensor_needs_no_freeze)
{
	start_three_clocks();
	stream_start(&stream, "distance8", 8);
	stream_next(&stream);
	check_fresh(0);
	CHECK(!strstr(wire(), ">C0"));
}

TEST(a_value_frozen_before_loading_is_dropped)
{
	LINE("add msa510-1@7 position=111 frozen position=515 power=1");
	LINE("fault deaf count=1");
	plug("msa510");
	CHECK_EQ(line_state("7.frozen"), 1);
	CHECK_FILE("in_distance7_raw", "515");
}

TEST(a_sensor_outside_the_scan_reads_fresh_and_is_released)
{
	start_three_clocks();
	stream_start(&stream, "distance7 distance9", 1);
	for (int i = 0; i < 3; i++) {
		stream_fresh(&stream);
		stream_fresh(&stream);
		CHECK_EQ(line_state("8.frozen"), 1);
		check_raw_is_fresh("in_distance8_raw");
	}
	stream_fresh(&stream);
	stream_stop(&stream);
	for (int address = 7; address <= 9; address++)
		CHECK_EQ(line_state(text("%d.frozen", address)), 0);
}

TEST(sensors_are_released_when_only_one_limit_is_left)
{
	start_three_clocks();
	PUT("events/in_distance7_thresh_rising_en", "1");
	stream_start(&stream, "distance7 distance9", 1);
	stream_next(&stream);
	CHECK_EQ(line_state("8.frozen"), 1);
	stream_stop(&stream);
	sleep_ns(100 * MS);
	CHECK_EQ(line_state("8.frozen"), 0);

	PUT("events/in_distance9_thresh_rising_en", "1");
	sleep_ns(100 * MS);
	CHECK_EQ(line_state("8.frozen"), 1);
	PUT("events/in_distance9_thresh_rising_en", "0");
	sleep_ns(100 * MS);
	CHECK_EQ(line_state("8.frozen"), 0);
}

static const struct {
	const char *name;
} mishaps[] = {
	{ "deaf" }, { "silent" }, { "garble" }, { "flip=20" }, { "cut-head=1" }, { "break=3" },
};

TEST_EACH(one_failed_read_spoils_one_value, mishaps)
{
	int invalid = 0;

	start_three_clocks();
	LINE("fault %s to=8 on=0x16 skip=3", row->name);
	stream_start(&stream, NULL, 8);
	for (int i = 0; i < 8; i++) {
		stream_next(&stream);
		check_fresh(0);
		check_fresh(2);
		if (stream.values[1] == INVALID)
			invalid++;
		else
			check_fresh(1);
	}
	CHECK_EQ(invalid, 1);
}

TEST(a_burst_of_noise_over_the_broadcast_skews_no_axis)
{
	start_three_clocks();
	LINE("fault deaf on=0x4f; fault deaf to=7 on=0x16 skip=1");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], INVALID);
	check_fresh(1);
	check_fresh(2);
}

TEST(a_frozen_value_outlasts_no_trip_off_the_tape)
{
	start_three_clocks();
	stream_start(&stream, NULL, 1);
	LINE("set 8 off-tape; set 9 off-tape");
	stream_fresh(&stream);
	stream_next(&stream);
	check_fresh(0);
	CHECK_EQ(stream.values[1], INVALID);
	CHECK_EQ(stream.values[2], INVALID);

	LINE("set 8 off-tape=0; set 9 off-tape=0");
	stream_fresh(&stream);
	check_fresh(1);
	check_fresh(2);
}

static void start_mixed(void)
{
	LINE("add msa510-1@1 clock=%d; add other@2 clock=%d; add ma501@3 clock=%d", MHZ, MHZ, MHZ);
	LINE("add ma501@4 clock=%d; add ma10-4-incremental@5 clock=%d", MHZ, MHZ);
	plug("mixed");
}

TEST(devices_that_cannot_freeze_are_read_first)
{
	start_mixed();
	LINE("fault deaf to=3 on=0x16 skip=2");
	stream_start(&stream, NULL, 8);
	for (int i = 0; i < 8; i++) {
		stream_next(&stream);
		check_fresh(0);
		check_fresh(1);
		check_fresh(4);
		/* This also holds in the scan where the sensor at address 3 times out. */
		CHECK_RANGE(stream.values[3] - stream.values[0], 1562, 6376 + NEAR);
		if (i == 2)
			CHECK_EQ(stream.values[2], INVALID);
		else
			CHECK_RANGE(stream.values[2] - stream.values[0], 1562, 1563);
	}
}

TEST(sysfs_works_while_streaming_and_splits_no_scan)
{
	const char *bytes;
	int scans = 0;

	start_mixed();
	stream_start(&stream, NULL, 16);
	check_raw_is_fresh("in_distance1_raw");
	PUT("out_distance3_raw", "4711");
	PUT("in_distance5_calibrate", "1");
	CHECK_EQ(line_state("3.target"), 4711);
	stream_fresh(&stream);
	check_fresh(0);
	stream_stop(&stream);

	/* Each read takes 29 characters of the log. */
	for (bytes = wire(); (bytes = strstr(bytes, ">C0 4F 8F ")) &&
	     strlen(bytes) > 160; bytes++) {
		for (int i = 0; i < 5; i++)
			CHECK(!strncmp(bytes + 10 + 29 * i, text(">8%c 16", "34215"[i]), 6));
		scans++;
	}
	CHECK_RANGE(scans, 8, 100);
}

TEST(thirty_one_sensors)
{
	add_sensors(31);
	plug("full");
	stream_start(&stream, NULL, 1);
	CHECK_EQ(stream.count, 31);
	stream_next(&stream);
	for (int i = 0; i < 31; i++)
		CHECK_EQ(stream.values[i], 1000 * (i + 1));
}

TEST(two_buses_at_once)
{
	struct stream second;

	start_three_clocks();
	PUT(RIG "line1", "add msa111c@7 position=-7; add msa111c@8 position=-8");
	stream_start(&stream, NULL, 4);
	plug("second");
	CHECK_FILE("label", "second");
	stream_start(&second, NULL, 4);
	for (int i = 0; i < 12; i++) {
		stream_next(&stream);
		stream_next(&second);
		check_fresh(0);
		CHECK_EQ(second.values[0], -7);
		CHECK_EQ(second.values[1], -8);
	}
}

TEST(an_absent_sensor_is_asked_now_and_then_and_comes_back)
{
	s64 since;

	start_three_clocks();
	LINE("set 8 power=0");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 5; i++)
		stream_next(&stream);
	wire();
	for (int i = 0; i < 50; i++) {
		stream_next(&stream);
		check_fresh(0);
		CHECK_EQ(stream.values[1], INVALID);
	}
	CHECK_RANGE(occurrences(wire(), ">88"), 0, 2);

	LINE("set 8 power=1");
	since = now_ns();
	do {
		stream_next(&stream);
	} while (stream.values[1] == INVALID && stream.timestamp < since + SECOND);
	check_fresh(1);
	CHECK_HAS(wire(), ">88 1B 93 <08 1B 21");
	CHECK_EQ(logged("lift: no position: no-reply"), 1);
	CHECK_EQ(logged("lift: position is back"), 1);
}

TEST(sysfs_asks_an_absent_sensor_at_once)
{
	start_three_clocks();
	LINE("set 8 power=0");
	stream_start(&stream, NULL, 8);
	stream_next(&stream);
	LINE("set 8 power=1");
	check_raw_is_fresh("in_distance8_raw");
}

TEST(many_absent_sensors_all_get_their_turn)
{
	plug("full");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 4; i++)
		stream_next(&stream);
	LINE("add msa111c@31 position=31");
	for (int i = 0; i < 100 && stream.values[30] == INVALID; i++)
		stream_next(&stream);
	CHECK_EQ(stream.values[30], 31);
}

TEST(the_built_in_clock_keeps_its_grid)
{
	s64 first;

	start_three_clocks();
	CHECK_TEXT(try_put("sampling_frequency", "208"), "ERANGE");
	CHECK_TEXT(try_put("sampling_frequency", "0"), "ERANGE");
	CHECK_TEXT(try_put("sampling_frequency", "-0.5"), "ERANGE");
	PUT("sampling_frequency", "0.01");
	stream_start(&stream, "distance8", 1);
	stream_next(&stream);

	/* It takes effect at once, not after the 100 s that have begun. */
	PUT("sampling_frequency", "12.5");
	stream_next(&stream);
	first = stream.timestamp;
	for (int i = 0; i < 20; i++)
		stream_next(&stream);
	CHECK_EQ((stream.timestamp - first + 40 * MS) / (80 * MS), 20);
	CHECK_FILE("missed_scan_count", "0");
}

TEST(missed_and_dropped_scans_are_counted)
{
	start_three_clocks();
	PUT("sampling_frequency", "200");
	stream_start(&stream, NULL, 1);
	CHECK_FILE("dropped_scan_count", "0");
	sleep_ns(500 * MS);
	CHECK_RANGE(number("missed_scan_count"), 50, 100);
	CHECK_RANGE(number("dropped_scan_count"), 15, 40);
}

TEST(a_trigger_paces_the_scans)
{
	const char *period = "/sys/devices/platform/trigger/period_ns";

	try_plug("trigger");
	start_three_clocks();
	PUT("trigger/current_trigger", "siko-rig");
	stream_start(&stream, NULL, 1);
	sleep_ns(100 * MS);
	CHECK_TEXT(wire(), "");

	PUT(period, "0");
	stream_next(&stream);
	check_fresh(0);
	sleep_ns(100 * MS);
	CHECK_EQ(occurrences(wire(), ">C0"), 1);

	PUT(period, "50000000");
	for (int i = 0; i < 5; i++)
		stream_next(&stream);
	check_fresh(2);
	CHECK_EQ(occurrences(wire(), ">C0"), 5);
}

TEST(padding_in_the_buffer_is_zero)
{
	add_three();
	plug("three");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_EQ(iio_buffer_step(stream.buffer), 24);
	CHECK(!memcmp(stream.next + 12, "\0\0\0", 4));
}
