// SPDX-License-Identifier: GPL-2.0-only
/* Screws, drums and gears: their scale, their wrap, and the encoder's own count. */

#include <math.h>

#include "../lib/encoder.h"

#define TURN	(2 * M_PI)

static const struct {
	const char *name, *encoder, *channel;
	double scale;
	s64 range;
	const char *type;
} axes[] = {
	{ "ball-screw", "bits=25", "distance", 0.005 / 8192, 1 << 25, "le:s32/32>>0" },
	{ "signed-screw", "bits=29", "distance", 0.005 / 8192, 1 << 29, "le:s32/32>>0" },
	{ "draw-wire", "bits=24", "distance", 0.2 / 4096, 1 << 24, "le:s32/32>>0" },
	{ "geared-table", "bits=25", "angl", TURN / 8192 / 90, 1 << 25, "le:s32/32>>0" },
	{ "tape-stage", "bits=24", "angl", TURN / 4096 / 360, 1 << 24, "le:s32/32>>0" },
	{ "prime-gear", "bits=12", "angl", TURN / 4096 * 19 / 127, 1 << 12, "le:s32/32>>0" },
	{ "biss-geared-screw", "bits=29 biss", "distance", 0.005 / 131072 * 3 / 100, 1 << 29,
	  "le:s32/32>>0" },
	{ "biss-wide-gear", "bits=48 biss", "angl", TURN / 4294967296 / 1000, 1LL << 48,
	  "le:s64/64>>0" },
};

TEST_EACH(the_scale_is_exact_and_the_count_stays_the_encoders, axes)
{
	ENCODER("%s position=1234", row->encoder);
	plug(row->name);
	CHECK_EQ(logged("is unknown"), 0);
	CHECK(fabs(atof(get(text("in_%s0_scale", row->channel))) / row->scale - 1) < 1 / 1e13);
	CHECK_FILE(axis_file("nominal_scale"), get(axis_file("scale")));
	CHECK_EQ(number(axis_file("range")), row->range);
	CHECK_FILE(text("scan_elements/%s", axis_file("type")), row->type);
	check_position(1234);
}

/* The axis is calibrated ten counts before the end of the encoder's count. */
TEST_EACH(calibrating_puts_the_wrap_half_a_range_away, axes)
{
	s64 half = row->range / 2, place, value;

	ENCODER("%s", row->encoder);
	plug(row->name);
	place = number(axis_file("range_start")) + row->range - 10;
	for (int sign = -1; sign <= 1; sign += 2) {
		value = sign * atoll(strrchr(get(axis_file("calibration_value_available")), ' '));
		ENCODER("position=%lld", place);
		PUT(axis_file("count_direction"), sign < 0 ? "down" : "up");
		calibrate_to(value);
		CHECK_EQ(number(axis_file("range_start")), value - half);
		CHECK_FILE(axis_file("range_start_auto"), "1");
		PUT(axis_file("calibbias"), get(axis_file("calibbias")));

		ENCODER("position=%lld", place + 20);
		CHECK_EQ(number(axis_file("raw")), value + sign * 20);
		ENCODER("position=%lld", place + sign * (half - 1));
		CHECK_EQ(number(axis_file("raw")), value + half - 1);
		ENCODER("position=%lld", place + half);
		check_position(value - half);
	}
}

static s64 millionths(double unit)
{
	return llround(number(axis_file("raw")) * atof(get(axis_file("scale"))) / unit * 1e6);
}

TEST(a_ball_screw_passes_the_end_of_the_count_and_reads_the_same_after_a_restore)
{
	static const char * const names[] = {
		"range_start", "range_start_auto", "calibration_value", "calibbias"
	};
	s64 saved[ARRAY_SIZE(names)];

	ENCODER("bits=25 position=33546240");
	plug("ball-screw");
	calibrate_to(100 * 8192 / 5);
	ENCODER("position=8192");
	CHECK_EQ(millionths(0.001), 110000000);
	check_position(110 * 8192 / 5);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		saved[i] = number(axis_file(names[i]));
	PUT(RIG "plug", "none");
	plug("ball-screw");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		PUT(axis_file(names[i]), text("%lld", saved[i]));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		CHECK_EQ(number(axis_file(names[i])), saved[i]);
	check_position(110 * 8192 / 5);
}

static const struct {
	const char *name;
	int bits;
	s64 count, microdegrees;
} angles[] = {
	{ "geared-table", 25, 24000000, 11718750000 },
	{ "tape-stage", 24, 13721600, 3350000000 },
	/* 360 * 4064 / 4096 * 19 / 127 degrees */
	{ "prime-gear", 12, 4064, 53437500 },
};

TEST_EACH(a_geared_angle_does_not_wrap_at_a_turn, angles)
{
	ENCODER("bits=%d position=%lld", row->bits, row->count);
	plug(row->name);
	CHECK_EQ(millionths(M_PI / 180), row->microdegrees);
	check_position(row->count);
}

TEST(a_wrap_that_the_user_has_placed_stays)
{
	ENCODER("bits=24 position=100");
	plug("draw-wire");
	PUT(axis_file("range_start"), "-1000");
	CHECK_FILE(axis_file("range_start_auto"), "0");
	CHECK_TEXT(try_put(axis_file("calibration_value"), "-1001"), "ERANGE");
	calibrate_to(0);
	CHECK_FILE(axis_file("range_start"), "-1000");
	ENCODER("position=16000100");
	check_position(16000000);

	CHECK_TEXT(try_put(axis_file("range_start_auto"), "2"), "EINVAL");
	PUT(axis_file("range_start_auto"), "1");
	check_position(16000000);
	calibrate_to(-1001);
	CHECK_EQ(number(axis_file("range_start")), -1001 - (1 << 23));
}

TEST(a_linear_encoder_wraps_only_once_it_is_told_where)
{
	ENCODER("bits=25 position=33554430");
	plug("gray-25");
	PUT(axis_file("count_direction"), "down");
	calibrate_to(1000);
	CHECK_FILE(axis_file("range_start_auto"), "1");
	CHECK_FILE(axis_file("range_start"), "999");
	ENCODER("position=3");
	check_position(33555427);

	PUT(axis_file("range_start_auto"), "0");
	CHECK_FILE(axis_file("range_start"), "999");
	check_position(33555427);
	PUT(axis_file("range_start"), "0");
	CHECK_FILE(axis_file("range"), "ENOENT");
	check_position(995);

	/* Passing the end of the count is no jump now. */
	PUT(axis_file("speed_limit"), "1000");
	sleep_ns(10 * MS);
	ENCODER("position=33554430");
	check_position(1000);
	PUT(axis_file("range_start_auto"), "1");
	ENCODER("position=3");
	CHECK_FILE(axis_file("raw"), "EIO");
}

TEST(the_furthest_wrap_stays_clear_of_the_invalid_value)
{
	ENCODER("bits=29 position=536870911");
	plug("bits-29");
	CHECK_FILE(axis_file("range_start_available"), "[-1610612736 1 1610612736]");
	PUT(axis_file("range_start"), "1610612736");
	check_position(INT32_MAX);
	PUT(axis_file("range_start"), "-1610612736");
	ENCODER("position=0");
	check_position(-1610612736);
}

TEST(the_own_count_shows_while_uncalibrated_and_ignores_the_settings)
{
	struct stream stream;

	ENCODER("bits=25 position=33546240");
	plug("screw-required");
	check_reading("ENODATA", "uncalibrated");
	CHECK_FILE(axis_file("sensor_raw"), "33546240");
	CHECK_FILE(axis_file("fault"), "uncalibrated");

	PUT(axis_file("count_direction"), "down");
	PUT(axis_file("correction"), "0 7");
	calibrate_to(5);
	PUT("sampling_frequency", fastest_rate());
	stream_start(&stream, NULL, 16);
	ENCODER("position=815");
	CHECK_FILE(axis_file("sensor_raw"), "815");
	ENCODER("high-from=0");
	CHECK_FILE(axis_file("sensor_raw"), "EIO");
	CHECK_FILE(axis_file("fault"), "line-high");
}

static const struct {
	const char *name, *encoder, *counts, *count;
} counts[] = {
	{ "msa510-ssi", "position=-5", "[-8388608 1 8388607]", "-5" },
	{ "aea111-plain-sign", "magnitude plain-sign position=-5", "[-8388607 1 8388607]", "-5" },
	{ "ten-turns", "position=9999", "[0 1 9999]", "9999" },
	{ "signed-steps", "bits=12 position=1800", "[-1800 1 1799]", "-1800" },
	{ "turn-32", "bits=32 position=4294967295", "[0 1 4294967295]", "4294967295" },
};

TEST_EACH(the_own_count_is_among_those_available, counts)
{
	ENCODER("%s", row->encoder);
	plug(row->name);
	CHECK_FILE(axis_file("sensor_raw_available"), row->counts);
	CHECK_FILE(axis_file("sensor_raw"), row->count);
}

TEST(calibrating_does_not_move_the_wrap_of_a_plain_rotary_encoder)
{
	ENCODER("position=5000");
	plug("multi-turn");
	calibrate_to(100);
	CHECK_FILE(axis_file("range_start"), "0");
	CHECK_FILE(axis_file("range_start_auto"), "ENOENT");
	ENCODER("position=4899");
	check_position(3600 * 4096 - 1);
}
