// SPDX-License-Identifier: GPL-2.0-only
/* Counting turns on made-up axes whose true place is known. SEED picks them. */

#include "../../drivers/portable/turn-counter.h"
#include "seeded.h"

#define AXES		2000
#define READINGS	200

static struct turn_counter counter;
/* The axis's place is in billionths of a count, so that no speed is rounded. */
static s128 place;
static s64 now;
static int direction;

static s64 true_count(void)
{
	return floor_of(place, SECOND);
}

static s64 own_count(void)
{
	return modulo(true_count(), counter.range);
}

static s64 interval(void)
{
	return turn_counter_interval(&counter, counter.speed);
}

/* Return a random speed at which crossing the range takes at least 0.8 ms. */
static u64 any_speed(void)
{
	return between(counter.range / 100 + 1, counter.range * 1250);
}

static void start_axis(void)
{
	do {
		counter = (struct turn_counter){ .range = of_any_width(48) };
	} while (counter.range < 64);
	now = between(0, 1000 * SECOND);
	place = (s128)between(0, counter.range - 1) * SECOND + between(0, SECOND - 1);
	direction = between(0, 1) ? 1 : -1;
	turn_counter_set_speed(&counter, any_speed(), now);
	turn_counter_start(&counter, own_count(), now);
}

/* Move the axis for @ns, mostly at the speed limit and mostly in one direction. */
static void travel(s64 ns)
{
	place += (s128)ns * (between(0, 3) ? direction * (s64)counter.speed :
					     between(-(s64)counter.speed, counter.speed));
	now += ns;
}

/* The encoder latches at some time within a reading of up to @longest_ns. Return its true count. */
static s64 take_reading(s64 longest_ns)
{
	s64 begun = now, truth, count;

	travel(between(0, longest_ns / 2));
	truth = true_count();
	count = own_count();
	travel(between(0, longest_ns / 2));
	turn_counter_accept(&counter, count, begun, now);

	return truth;
}

TEST(an_axis_that_is_read_in_time_is_followed_through_failures_and_new_limits)
{
	s64 ranges = 0;

	for (int i = 0; i < AXES; i++) {
		start_axis();
		for (int j = 0; j < READINGS; j++) {
			s64 truth;

			/* Time for one failed reading, or for a change of the limit */
			travel(between(0, interval()));
			turn_counter_wait(&counter, now);
			if (!between(0, 9))
				turn_counter_set_speed(&counter, any_speed(), now);
			travel(interval());
			truth = take_reading(0);
			CHECK(counter.known);
			CHECK_EQ(counter.count, truth);
		}
		ranges += llabs(counter.count / counter.range);
	}
	CHECK(ranges > 10 * AXES);
}

TEST(whatever_the_gaps_a_count_is_true_or_lost_for_good)
{
	int lost = 0, kept = 0;

	for (int i = 0; i < AXES; i++) {
		start_axis();
		while (counter.known) {
			s64 truth;

			travel(between(0, 3 * interval()));
			if (!between(0, 4)) {
				turn_counter_set_speed(&counter, any_speed(), now);
				travel(between(0, 3 * interval()));
			}
			truth = take_reading(between(0, 3 * interval()));
			if (counter.known)
				CHECK_EQ(counter.count, truth);
			kept += counter.known;
		}

		take_reading(0);
		turn_counter_set_speed(&counter, 1, now);
		lost += !counter.known;
	}
	CHECK_EQ(lost, AXES);
	CHECK(kept > AXES);
}

/* A turn of 1000 counts, at up to 1 count a millisecond */
static void start_at(s64 count)
{
	counter = (struct turn_counter){ .range = 1000 };
	turn_counter_set_speed(&counter, 1000, 0);
	turn_counter_start(&counter, count, 0);
}

static bool accepts(s64 count, s64 ms)
{
	turn_counter_accept(&counter, count, ms * MS, ms * MS);

	return counter.known;
}

TEST(the_count_lasts_until_half_a_range_could_have_passed)
{
	start_at(0);
	CHECK(accepts(501, 499));
	CHECK_EQ(counter.count, -499);
	CHECK(!accepts(501, 499 + 500));
}

TEST(a_step_beyond_the_limit_loses_the_count)
{
	start_at(0);
	CHECK(accepts(100, 100));
	CHECK(!accepts(201, 200));
}

TEST(a_bad_frame_keeps_the_count_but_a_whole_turn_of_jumps_does_not)
{
	start_at(990);
	turn_counter_see_jump(&counter, 400);
	CHECK(accepts(10, 100));
	CHECK_EQ(counter.count, 1010);

	turn_counter_see_jump(&counter, 350);
	turn_counter_see_jump(&counter, 690);
	CHECK(!accepts(30, 200));
}

TEST(without_a_limit_there_is_no_count)
{
	start_at(0);
	turn_counter_set_speed(&counter, 0, 0);
	turn_counter_set_speed(&counter, 1000, 0);
	CHECK(!accepts(0, 1));
}

TEST(the_count_is_lost_before_it_overflows)
{
	s64 range = 1LL << 48, count = 0;

	counter = (struct turn_counter){ .range = range };
	turn_counter_set_speed(&counter, 250 * range, 0);
	turn_counter_start(&counter, 0, 0);
	for (s64 ms = 1; accepts(ms % 4 * (range / 4), ms); ms++)
		count = counter.count;
	CHECK_EQ(count, 1LL << 62);
}
