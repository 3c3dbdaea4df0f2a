// SPDX-License-Identifier: GPL-2.0-only
/* The settings that the driver applies, and the encoder's own zeroing input. */

#include "../lib/encoder.h"

#define AXIS	"in_distance0_"
#define ANGLE	"in_angl0_"

static struct stream stream;

static void check_both(const char *raw, s64 wanted)
{
	CHECK_EQ(number(raw), wanted);
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], wanted);
}

TEST(settings_act_alike_on_raw_and_on_a_running_stream)
{
	ENCODER("position=515");
	plug("msa510-ssi");
	PUT(AXIS "speed_limit", "10");
	stream_start(&stream, NULL, 1);
	PUT(AXIS "calibration_value", "-1000");
	check_both(AXIS "raw", 515);
	PUT(AXIS "calibrate", "1");
	check_both(AXIS "raw", -1000);
	CHECK_FILE(AXIS "calibbias", "-1515");
	PUT(AXIS "count_direction", "down");
	check_both(AXIS "raw", -2030);
	PUT(AXIS "calibbias", "15");
	check_both(AXIS "raw", -500);
	CHECK_FILE(AXIS "jump_count", "0");
}

TEST(a_saved_bias_and_direction_restore_the_positions)
{
	s64 bias;

	ENCODER("position=515");
	plug("msa510-ssi");
	PUT(AXIS "count_direction", "down");
	PUT(AXIS "calibration_value", "100");
	PUT(AXIS "calibrate", "1");
	bias = number(AXIS "calibbias");

	PUT(RIG "plug", "none");
	ENCODER("position=525");
	plug("msa510-ssi");
	CHECK_FILE(AXIS "count_direction", "up");
	PUT(AXIS "calibbias", text("%lld", bias));
	PUT(AXIS "count_direction", "down");
	CHECK_FILE(AXIS "raw", "90");
}

TEST(a_required_calibration_holds_every_position_back)
{
	ENCODER("position=515");
	plug("msa510-required");
	CHECK_FILE(AXIS "fault", "uncalibrated");
	CHECK_EQ(logged("table: no position: uncalibrated; run sikoctl restore"), 1);
	PUT(AXIS "count_direction", "down");
	PUT(AXIS "calibration_value", "100");
	CHECK_TEXT(try_put(AXIS "calibbias", "x"), "EINVAL");
	ENCODER("high-from=0");
	CHECK_TEXT(try_put(AXIS "calibrate", "1"), "EIO");
	ENCODER("heal");
	check_reading("ENODATA", "uncalibrated");
	CHECK_FILE(AXIS "calibbias", "ENODATA");

	PUT(AXIS "calibbias", "0");
	CHECK_FILE(AXIS "fault", "none");
	PUT(AXIS "count_direction", "down");
	check_reading("-515", NULL);
}

TEST(a_required_calibration_ends_with_what_makes_the_bias_wrong)
{
	ENCODER("switched position=515");
	try_plug("supply");
	plug("preset-required");
	PUT(AXIS "calibrate", "1");
	check_reading("0", NULL);
	PUT(AXIS "count_direction", "down");
	check_reading("ENODATA", "uncalibrated");
	PUT(AXIS "calibrate", "1");
	PUT(AXIS "hardware_preset", "1");
	check_reading("ENODATA", "uncalibrated");
}

TEST(range_start_places_the_wrap)
{
	static const int counts[][2] = { { 3550, -50 }, { 0, 0 }, { 2700, 2700 }, { 3150, -450 } };

	ENCODER("bits=12");
	plug("steps-3600");
	CHECK_FILE(ANGLE "range_start", "0");
	PUT(ANGLE "calibration_value", "3599");
	PUT(ANGLE "range_start", "-450");
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		ENCODER("position=%d", counts[i][0]);
		check_reading(text("%d", counts[i][1]), NULL);
	}

	CHECK_FILE(ANGLE "calibration_value", "-1");
	CHECK_FILE(ANGLE "calibration_value_available", "[-450 1 3149]");
	CHECK_TEXT(try_put(ANGLE "range_start", "3601"), "ERANGE");
}

TEST(calibrating_on_a_bad_frame_changes_nothing)
{
	plug("msa510-ssi");
	PUT(AXIS "calibbias", "7");
	ENCODER("high-from=0");
	CHECK_TEXT(try_put(AXIS "calibrate", "1"), "EIO");
	CHECK_FILE(AXIS "calibbias", "7");
}

TEST(no_setting_overflows_into_the_invalid_value)
{
	ENCODER("bits=29 position=536870911");
	plug("bits-29");
	stream_start(&stream, NULL, 1);
	PUT(AXIS "count_direction", "down");
	PUT(AXIS "calibbias", "-1073741824");
	check_both(AXIS "raw", -1610612735);
	CHECK_TEXT(try_put(AXIS "calibbias", "-1073741825"), "ERANGE");
	CHECK_TEXT(try_put(AXIS "calibration_value", "536870913"), "ERANGE");
	CHECK_TEXT(try_put(AXIS "calibbias", "1.5"), "EINVAL");
	CHECK_TEXT(try_put(AXIS "count_direction", "left"), "EINVAL");

	/* Any bias that calibrating gives must be accepted when it is written back. */
	PUT(AXIS "calibration_value", "536870912");
	PUT(AXIS "calibrate", "1");
	PUT(AXIS "calibbias", get(AXIS "calibbias"));
	check_both(AXIS "raw", 536870912);
}

static const struct {
	const char *name, *encoder, *direction, *bias;
	s64 raw;
	const char *beyond;
} angles[] = {
	{ "steps-3600", "bits=12 position=3590", "up", "20", 10, "3600" },
	{ "steps-3600", "bits=12 position=10", "down", "0", 3590, "-1" },
	{ "steps-3600", "bits=12 position=0", "down", "-7200", 0, "4095" },
	{ "signed-turn", "bits=13 position=4095", "up", "1", -4096, "4096" },
	{ "multi-turn", "bits=24 position=5", "up", "-6", 3600 * 4096 - 1, "14745600" },
	{ "ten-turns", "bits=24 position=9999", "up", "2", 1, "10000" },
	{ "fine-turn", "bits=31 position=1", "down", "0", 0x7fffffff, "2147483648" },
};

TEST_EACH(an_angle_wraps_to_the_range, angles)
{
	ENCODER("%s", row->encoder);
	plug(row->name);
	stream_start(&stream, NULL, 1);
	PUT(ANGLE "count_direction", row->direction);
	PUT(ANGLE "calibbias", row->bias);
	check_both(ANGLE "raw", row->raw);
	CHECK_TEXT(try_put(ANGLE "calibration_value", row->beyond), "ERANGE");
}

TEST(speed_limit_catches_a_flipped_bit_and_recovers_from_a_real_jump)
{
	ENCODER("position=515");
	plug("msa510-ssi");
	PUT(AXIS "speed_limit", "1000");
	ENCODER("flip=3");
	CHECK_FILE(AXIS "raw", "EIO");
	CHECK_FILE(AXIS "fault", "jump");
	ENCODER("heal");
	CHECK_FILE(AXIS "raw", "515");

	ENCODER("position=900000");
	CHECK_FILE(AXIS "raw", "EIO");
	CHECK_FILE(AXIS "raw", "EIO");
	CHECK_FILE(AXIS "raw", "900000");
}

TEST(speed_limit_lets_an_angle_pass_zero)
{
	ENCODER("bits=12 position=3599");
	plug("steps-3600");
	PUT(ANGLE "speed_limit", "1");
	ENCODER("position=0");
	CHECK_FILE(ANGLE "raw", "0");
	ENCODER("position=1800");
	CHECK_FILE(ANGLE "raw", "EIO");
}

TEST(the_zeroing_input_is_inactive_at_power_up_and_pulses_long_enough)
{
	ENCODER("switched position=515");
	try_plug("supply");
	plug("msa510-preset");
	CHECK_EQ(encoder_state("supply"), 1);
	CHECK_FILE(AXIS "raw", "515");

	PUT(AXIS "speed_limit", "10");
	PUT("sampling_frequency", "50");
	stream_start(&stream, NULL, 1);
	CHECK_TEXT(try_put(AXIS "hardware_preset", "2"), "EINVAL");
	PUT(AXIS "hardware_preset", "1");
	CHECK_RANGE(encoder_state("preset-ms"), 2001, 5000);
	CHECK_EQ(encoder_state("preset"), 0);
	check_both(AXIS "raw", 0);
	CHECK_FILE(AXIS "jump_count", "0");
	stream_stop(&stream);

	PUT(RIG "plug", "none");
	CHECK_EQ(encoder_state("supply"), 0);
}
