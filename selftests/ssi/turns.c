// SPDX-License-Identifier: GPL-2.0-only
/* Counting turns (count-turns), and each way in which the axis could move half its range unseen. */

#include <sched.h>

#include "../lib/encoder.h"

#define TURN		4096
#define CALIBRATED	axis_file("calibrated")
#define SPEED_LIMIT	axis_file("speed_limit")
/* Ten turns a second, so that half a turn takes 50 ms */
#define LIMIT		(10 * TURN)
#define UNSEEN		"the turns are lost, as half a range could have passed unseen"
#define TOO_FAST	"the turns are lost, as the axis was faster than speed_limit"

/* The axis's true position: the encoder's count, but without wrapping */
static s64 place;

static void start(const char *node, const char *encoder, s64 limit)
{
	place = 4000;
	ENCODER("%s position=%lld", encoder, place);
	plug(node);
	PUT(SPEED_LIMIT, text("%lld", limit));
	calibrate_to(place);
}

/* Move the axis while no program reads it. The last command corrects for too long a sleep. */
static void travel(s64 counts, s64 speed)
{
	place += counts;
	ENCODER("speed=%lld", counts < 0 ? -speed : speed);
	sleep_ns(llabs(counts) * SECOND / speed);
	ENCODER("speed=0 position=%lld", place);
	sleep_ns(40 * MS);
}

static void check_lost(const char *cause)
{
	CHECK_FILE(CALIBRATED, "0");
	CHECK_EQ(logged(cause), 1);
	CHECK_TEXT(try_put(CALIBRATED, "1"), "ENODATA");
	CHECK_FILE(axis_file("calibbias"), "ENODATA");
	check_reading("ENODATA", "uncalibrated");

	calibrate_to(place);
	check_position(place);
}

static const struct {
	const char *name, *encoder;
	s64 range;
	const char *correction;
} encoders[] = {
	{ "counted-turn", "bits=12", TURN, "off" },
	{ "counted-refresh", "bits=12 refresh", TURN, "off" },
	{ "counted-belt", "bits=16", 16 * TURN, "ENOENT" },
};

TEST_EACH(the_position_goes_on_past_the_wrap_while_nobody_reads, encoders)
{
	start(row->name, row->encoder, 10 * row->range);
	CHECK_FILE(text("scan_elements/%s", axis_file("type")), "le:s64/64>>0");
	CHECK_FILE(axis_file("range"), "ENOENT");
	CHECK_FILE(axis_file("range_start"), "ENOENT");
	CHECK_FILE(axis_file("range_start_auto"), "ENOENT");
	CHECK_FILE(axis_file("correction"), row->correction);

	travel(3 * row->range + 5, 9 * row->range);
	check_position(place);
	CHECK_FILE(axis_file("sensor_raw"), "4005");
	travel(-7 * row->range, 9 * row->range);
	check_position(place);
}

TEST(the_position_passes_32_bits_on_biss_c)
{
	start("counted-biss", "bits=32 biss", 10LL << 32);
	for (int i = 0; i < 40; i++) {
		sleep_ns(12 * MS);
		place -= 1 << 28;
		ENCODER("position=%lld", place);
		sleep_ns(25 * MS);
	}
	check_position(4000 - (5LL << 31));
}

TEST(only_calibrating_under_a_speed_limit_makes_the_turns_known)
{
	ENCODER("bits=12 position=7");
	plug("counted-turn");
	check_reading("ENODATA", "uncalibrated");
	CHECK_FILE(axis_file("sensor_raw"), "7");
	CHECK_TEXT(try_put(axis_file("calibrate"), "1"), "EINVAL");
	PUT(SPEED_LIMIT, "1000");
	CHECK_TEXT(try_put(CALIBRATED, "1"), "ENODATA");
	CHECK_TEXT(try_put(axis_file("calibbias"), "0"), "EPERM");
	check_reading("ENODATA", "uncalibrated");

	calibrate_to(1LL << 40);
	CHECK_EQ(number(axis_file("calibbias")), (1LL << 40) - 7);
	CHECK_TEXT(try_put(axis_file("calibbias"), "0"), "EPERM");
	check_position(1LL << 40);
}

TEST(direction_correction_and_scale_apply_to_every_turn)
{
	start("counted-turn", "bits=12", LIMIT);
	PUT(axis_file("count_direction"), "down");
	check_lost("the turns are lost, as count_direction has changed");
	PUT(axis_file("correction"), "0 0\n1000 20\n2000 0");
	calibrate_to(0);
	PUT(axis_file("scale"), "0.0014");
	CHECK_FILE(SPEED_LIMIT, "44880");
	travel(2 * TURN + 596, LIMIT / 2);
	check_position(-(2 * TURN + 606));
}

TEST(the_turns_are_counted_while_the_position_is_taken_away)
{
	start("counted-turn", "bits=12", LIMIT);
	PUT(CALIBRATED, "0");
	travel(2 * TURN, LIMIT / 2);
	PUT(CALIBRATED, "1");
	check_position(place);

	PUT(CALIBRATED, "0");
	ENCODER("low-from=0");
	sleep_ns(60 * MS);
	ENCODER("heal");
	check_lost(UNSEEN);
}

TEST(a_trigger_that_never_fires_and_a_slow_stream_hold_nothing_up)
{
	struct stream stream;

	try_plug("trigger");
	start("counted-turn", "bits=12", LIMIT);
	PUT("sampling_frequency", "0.1");
	for (int i = 0; i < 2; i++) {
		PUT("trigger/current_trigger", i ? "\n" : "siko-rig");
		stream_start(&stream, NULL, 1);
		travel(2 * TURN, LIMIT / 2);
		stream_stop(&stream);
		travel(TURN, LIMIT / 2);
		CHECK_EQ(number(axis_file("raw")), place);
	}
}

TEST(a_short_fault_keeps_the_turns_and_a_long_fault_loses_them)
{
	start("counted-turn", "bits=12", LIMIT);
	ENCODER("high-from=0");
	CHECK_FILE(axis_file("raw"), "EIO");
	place += 500;
	ENCODER("position=%lld", place);
	sleep_ns(20 * MS);
	ENCODER("heal");
	check_position(place);

	/* The axis does not move, but the driver cannot know that while its readings fail. */
	ENCODER("fail=1");
	sleep_ns(70 * MS);
	CHECK_FILE(CALIBRATED, "0");
	CHECK_FILE(axis_file("fault"), "no-reply");
	ENCODER("heal");
	check_lost(UNSEEN);
}

static void jump(s64 counts)
{
	place += counts;
	ENCODER("position=%lld", place);
	CHECK_FILE(axis_file("sensor_raw"), "EIO");
}

TEST(a_wrong_frame_keeps_the_turns_and_a_real_jump_loses_them)
{
	start("counted-turn", "bits=12", 100);
	jump(1500);
	place -= 1500;
	ENCODER("position=%lld", place);
	check_position(place);

	jump(1500);
	sleep_ns(50 * MS);
	check_lost(TOO_FAST);
}

TEST(a_turn_of_jumps_that_ends_where_it_began_loses_the_turns)
{
	start("counted-turn", "bits=12", 100);
	jump(1365);
	jump(1365);
	place += 1366;
	ENCODER("position=%lld", place);
	sleep_ns(20 * MS);
	check_lost(TOO_FAST);
}

TEST(a_stalled_thread_loses_the_turns)
{
	s64 end;

	start("counted-turn", "bits=12", LIMIT);
	CHECK_EQ(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 99 }), 0);
	for (end = now_ns() + 55 * MS; now_ns() < end;)
		;
	CHECK_FILE(axis_file("sensor_raw"), "4000");
	check_lost(UNSEEN);
}

/*
 * The highest speed_limit. It allows eight readings a turn, each with time for eight frames of 16
 * us and their pauses of 100 us.
 */
#define FASTEST	551724

static const struct {
	const char *name;
} controllers[] = { { "ideal" }, { "bcm2835" }, { "stalling" } };

TEST_EACH(the_rate_follows_the_speed_limit_up_to_what_the_wire_allows, controllers)
{
	s64 frames;

	use_profile(row->name);
	start("counted-turn", "bits=12", 100);
	sleep_ns(9 * MS);
	CHECK_TEXT(try_put(SPEED_LIMIT, text("%d", FASTEST + 1)), "ERANGE");
	CHECK_FILE(SPEED_LIMIT, "100");
	PUT(SPEED_LIMIT, text("%d", FASTEST));
	CHECK_TEXT(try_put(axis_file("scale"), "0.0015"), "ERANGE");
	sleep_ns(150 * MS);
	ENCODER("speed=%d", FASTEST * 9 / 10);
	sleep_ns(200 * MS);
	ENCODER("speed=0");
	CHECK_RANGE(number(axis_file("raw")), 25 * TURN, 26 * TURN);

	PUT(SPEED_LIMIT, "0");
	CHECK_EQ(logged("the turns are lost, as speed_limit is off"), 1);
	CHECK_TEXT(try_put(CALIBRATED, "1"), "ENODATA");
	frames = encoder_state("requests");
	sleep_ns(50 * MS);
	CHECK_EQ(encoder_state("requests"), frames);
}

TEST(a_lower_speed_limit_does_not_excuse_the_time_before_it)
{
	start("counted-turn", "bits=12", LIMIT);
	PUT(SPEED_LIMIT, "100");
	sleep_ns(100 * MS);
	check_position(place);

	/* The axis could move 0.3 turns under each limit, so over half a turn in all. */
	PUT(SPEED_LIMIT, text("%d", LIMIT));
	ENCODER("high-from=0");
	sleep_ns(30 * MS);
	PUT(SPEED_LIMIT, text("%d", LIMIT / 10));
	sleep_ns(300 * MS);
	ENCODER("heal");
	check_lost(UNSEEN);
}

/* At this limit, half a turn takes half an hour. */
TEST(a_suspend_loses_the_turns_however_short)
{
	start("counted-turn", "bits=12", 1);
	PUT("/sys/class/rtc/rtc0/wakealarm", "+3");
	PUT("/sys/power/state", "freeze");
	check_lost("the turns are lost, as the system goes to sleep");
}

TEST(a_rebind_loses_the_turns_and_no_saved_bias_brings_them_back)
{
	start("counted-turn", "bits=12", LIMIT);
	PUT(RIG "plug", "none");
	CHECK_EQ(system("! grep -q '^ssi-encoder/' /proc/[0-9]*/comm"), 0);
	plug("counted-turn");
	PUT(SPEED_LIMIT, "1000");
	CHECK_TEXT(try_put(axis_file("calibbias"), "0"), "EPERM");
	check_reading("ENODATA", "uncalibrated");
}

static void pulse_preset(void)
{
	PUT(axis_file("hardware_preset"), "1");
}

/* The preset's step of 96 counts is within the limit. */
TEST(a_preset_loses_the_turns_and_bars_calibrating_while_it_lasts)
{
	pid_t pulse;

	ENCODER("switched");
	try_plug("supply");
	start("counted-preset", "bits=12", LIMIT);
	pulse = background(pulse_preset);
	sleep_ns(500 * MS);
	CHECK_TEXT(try_put(axis_file("calibrate"), "1"), "EBUSY");
	finish(pulse);
	check_lost("the turns are lost, as the encoder is being zeroed");
}
