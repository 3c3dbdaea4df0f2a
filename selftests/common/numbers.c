// SPDX-License-Identifier: GPL-2.0-only
/* Numbers at the edge of 32 bits, and which axes wrap. */

#include "../lib/rig.h"

static const struct {
	const char *name;
} nodes[] = { { "three" }, { "msa510-ssi" } };

TEST_EACH(sampling_frequency_does_not_overflow, nodes)
{
	add_three();
	plug(row->name);
	PUT("sampling_frequency", "+000000000012.50000009\n");
	CHECK_TEXT(try_put("sampling_frequency", "4294967396"), "ERANGE");
	CHECK_TEXT(try_put("sampling_frequency", "-4294967196"), "ERANGE");
	CHECK_TEXT(try_put("sampling_frequency", "1e2"), "EINVAL");
	CHECK_FILE("sampling_frequency", "12.500000");
}

TEST(scale_does_not_overflow)
{
	LINE("add msa510-1@7");
	plug("msa510");
	PUT("in_distance7_scale", "0.0001");
	CHECK_TEXT(try_put("in_distance7_scale", "4294967296.001"), "EINVAL");
	CHECK_FILE("in_distance7_scale", "0.000100000");
}

TEST(a_consumer_in_the_kernel_gets_no_half_of_a_position)
{
	const char *consumer = "/sys/devices/platform/wide-consumer/raw";

	ENCODER("bits=32 position=2147483647");
	plug("consumed-wide");
	try_plug("wide-consumer");
	CHECK(select_device("consumed-wide"));
	CHECK_FILE(consumer, "2147483647");
	ENCODER("position=2147483648");
	CHECK_FILE(consumer, "ERANGE");
	CHECK_FILE("in_distance0_raw", "2147483648");

	PUT("in_distance0_count_direction", "down");
	CHECK_FILE(consumer, "-2147483648");
	ENCODER("position=2147483649");
	CHECK_FILE(consumer, "ERANGE");
}

TEST(a_consumer_in_the_kernel_streams_alone_and_beside_a_program)
{
	const char *consumer = "/sys/devices/platform/wide-consumer/scanned";
	struct stream stream;
	s64 last;

	ENCODER("bits=32 position=4711");
	plug("consumed-wide");
	try_plug("wide-consumer");
	CHECK(select_device("consumed-wide"));
	PUT("sampling_frequency", "50");
	CHECK_FILE(consumer, "4711");

	stream_start(&stream, NULL, 1);
	ENCODER("position=815");
	CHECK_FILE(consumer, "815");
	/* The program gets no scan twice. */
	for (int i = 0; i < 10; i++) {
		last = stream.timestamp;
		stream_next(&stream);
		CHECK(stream.timestamp > last);
	}
	stream_stop(&stream);
}

TEST(speed_limit_reaches_3000_rpm_with_32_bits_in_a_turn)
{
	ENCODER("bits=32");
	plug("turn-32");
	PUT("in_angl0_speed_limit", "214748364800");
	CHECK_FILE("in_angl0_speed_limit", "214748364800");
	CHECK_FILE("in_angl0_raw", "0");
	sleep_ns(5 * MS);
	ENCODER("position=1000000000");
	CHECK_FILE("in_angl0_raw", "1000000000");

	/* Speed times time overflows 64 bits. */
	PUT("in_angl0_speed_limit", "9223372036854775807");
	sleep_ns(2 * SECOND);
	ENCODER("position=3000000000");
	CHECK_FILE("in_angl0_raw", "3000000000");
	CHECK_TEXT(try_put("in_angl0_speed_limit", "9223372036854775808"), "ERANGE");
	CHECK_TEXT(try_put("in_angl0_speed_limit", "-1"), "EINVAL");
}

static const struct {
	const char *name, *device, *range, *after_a_turn;
} bus_angles[] = {
	{ "msac501", "msac501", "3600", "0" },
	{ "ma501-angle", "ma501", "ENOENT", "EIO" },
};

TEST_EACH(only_a_ring_wraps_on_the_bus, bus_angles)
{
	LINE("add %s@7 position=3599", row->device);
	plug(row->name);
	PUT("in_angl7_speed_limit", "1");
	LINE("set 7 position=0");
	CHECK_FILE("in_angl7_raw", row->after_a_turn);
	CHECK_FILE("in_angl7_range", row->range);
}

static const struct {
	const char *name, *range;
} encoders[] = {
	{ "ten-turns", "10000" },
	{ "turn-32", "4294967296" },
	{ "msa510-ssi", "ENOENT" },
};

TEST_EACH(range_tells_where_an_encoder_wraps, encoders)
{
	plug(row->name);
	CHECK_FILE(axis_file("range"), row->range);
}
