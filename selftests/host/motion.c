// SPDX-License-Identifier: GPL-2.0-only
/* The library's speed and its count of turns, on made-up readings. */

#include <math.h>

#include "../../tools/lib/axis/motion.h"
#include "../lib/harness.h"

#define TURN	8192
#define WINDOW	(100 * MS)
#define UNKNOWN	INT64_MIN

static struct motion motion;
static struct speed speed;
static uint16_t revision;
static s64 window = WINDOW;
static struct scale scale = { ANGLE, 360.0 / TURN };

void harness_setup(void)
{
}

void harness_teardown(void)
{
}

/* Return the speed in counts a second. */
static s64 see(s64 time, s64 counts, const char *fault)
{
	struct siko_reading reading = { fault, SECOND + time, counts, scale, .revision = revision };

	if (motion.wrap)
		reading.counts = (counts % motion.wrap + motion.wrap) % motion.wrap;
	motion_see(&motion, &reading);
	speed_see(&speed, &reading, window);

	return reading.has_speed ? llround(reading.speed) : UNKNOWN;
}

static const struct {
	const char *name;
	s64 period;
} rates[] = { { "40 kHz", 25 * US }, { "1 kHz", MS }, { "70 Hz", 14 * MS }, { "1 Hz", SECOND } };

TEST_EACH(a_still_axis_that_jitters_reads_as_still, rates)
{
	for (s64 time = 0; time < 5 * SECOND; time += row->period)
		CHECK_EQ(see(time, 500 + random() % 3 - 1, NULL), time < WINDOW ? UNKNOWN : 0);
}

TEST_EACH(a_stop_shows_within_the_window_and_an_eighth, rates)
{
	for (s64 time = 0; time < 5 * SECOND; time += row->period) {
		s64 measured = see(time, -(time < 2 * SECOND ? time : 2 * SECOND) / US, NULL);

		if (time >= WINDOW && time <= 2 * SECOND)
			CHECK_EQ(measured, -1000000);
		if (time >= 2 * SECOND + WINDOW * 9 / 8 + row->period)
			CHECK_EQ(measured, 0);
	}
}

/* At two counts a second, most windows see no movement at all. */
TEST_EACH(a_creep_shows_after_two_steps_and_ends_with_it, rates)
{
	for (s64 time = 0; time < 15 * SECOND; time += row->period) {
		s64 measured = see(time, time < 8 * SECOND ? -2 * time / SECOND : -16, NULL);

		if (time >= 4 * SECOND && time <= 8 * SECOND)
			CHECK_EQ(measured, -2);
		if (time > 12 * SECOND)
			CHECK_EQ(measured, 0);
	}
}

TEST(jitter_after_a_stop_is_no_creep)
{
	for (s64 time = 0; time < 5 * SECOND; time += MS) {
		s64 jitter = time > 2 * SECOND ? time / MS % 2 : 0;
		s64 measured = see(time, time < SECOND ? time / MS : 1001 + jitter, NULL);

		if (time > SECOND + 2 * WINDOW)
			CHECK_EQ(measured, 0);
	}
}

TEST(a_window_of_0_hides_no_count)
{
	window = 0;
	CHECK_EQ(see(0, 0, NULL), UNKNOWN);
	CHECK_EQ(see(MS, 1, NULL), 1000);
	CHECK_EQ(see(2 * MS, 0, NULL), -1000);
}

TEST(a_fault_or_a_calibration_starts_the_window_anew)
{
	see(0, 0, NULL);
	CHECK_EQ(see(WINDOW, 100, NULL), 1000);
	CHECK_EQ(see(2 * WINDOW, 0, "no-reply"), UNKNOWN);
	CHECK_EQ(see(3 * WINDOW, 300, NULL), UNKNOWN);
	CHECK_EQ(see(4 * WINDOW, 400, NULL), 1000);
	revision++;
	CHECK_EQ(see(5 * WINDOW, 9000, NULL), UNKNOWN);
	CHECK_EQ(see(6 * WINDOW, 9100, NULL), 1000);
}

/* 25 turns a second, which is many turns in a window */
TEST(a_stream_follows_a_shaft_across_the_wrap_but_not_across_a_pause)
{
	motion = (struct motion){ TURN, .period = 10 * MS };
	for (int scan = 0; scan < 50; scan++)
		CHECK_EQ(see(scan * 10 * MS, -scan * TURN / 4, NULL),
			 scan < 10 ? UNKNOWN : -25 * TURN);
	CHECK_EQ(see(540 * MS, -54 * TURN / 4, NULL), UNKNOWN);
}

TEST(single_readings_of_a_shaft_need_a_speed_limit)
{
	motion = (struct motion){ TURN };
	see(0, 0, NULL);
	CHECK_EQ(see(200 * MS, TURN * 10 / 3, NULL), UNKNOWN);

	/* Half a turn takes at least 250 ms. */
	motion.speed_limit = 2 * TURN;
	CHECK_EQ(see(400 * MS, TURN * 10 / 3 + 1000, NULL), 5000);
	CHECK_EQ(see(650 * MS, TURN * 10 / 3 + 2000, NULL), UNKNOWN);
}

/* Half the range takes @half_range at 12,000 rpm of the encoder, or at 50 m/s. */
static const struct {
	const char *name;
	struct scale scale;
	s64 wrap, half_range;
} geared[] = {
	{ "a single-turn encoder on a screw of 5 mm", { LENGTH, 5.0 / TURN }, TURN, 2500 * US },
	{ "a single-turn encoder behind 90:1", { ANGLE, 4.0 / TURN }, TURN, 2500 * US },
	{ "a draw-wire of 4096 turns", { LENGTH, 200.0 / TURN }, 4096 * TURN, 8192 * MS },
};

TEST_EACH(single_readings_follow_a_geared_axis_while_they_are_close, geared)
{
	s64 close = row->half_range * 4 / 5;

	motion = (struct motion){ row->wrap };
	scale = row->scale;
	window = 0;
	see(0, -500, NULL);
	CHECK_EQ(see(close, 500, NULL), llround(1000.0 * SECOND / close));
	CHECK_EQ(see(close + row->half_range * 6 / 5, 1500, NULL), UNKNOWN);
}
