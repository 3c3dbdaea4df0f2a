// SPDX-License-Identifier: GPL-2.0-only
/* Built-in clocks tick together, and a synchronous buffer has only scans that latch in time. */

#include "../lib/own-buffer.h"

#define MHZ		1000000
#define TRIGGER_PERIOD	"/sys/devices/platform/trigger/period_ns"

/* How far a latch may be from its tick. The sanitizer kernel is slow to wake a thread. */
static s64 near(void)
{
	return access("/sys/kernel/debug/kmemleak", F_OK) ? 100 * US : MS;
}

static void plug_moving_bus(void)
{
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, MHZ);
	plug("three");
}

static void plug_moving_encoder(const char *node, const char *file)
{
	PUT(text(RIG "%s", file), text("clock=%d", MHZ));
	plug(node);
}

/* The position of a moving axis tells when it was really latched. */
static void check_latched_at(const struct own_buffer *buffer, s64 instant)
{
	s64 slept = clock_ns(CLOCK_BOOTTIME) - now_ns();

	CHECK_RANGE(buffer->status.latched - instant, -near(), near());
	CHECK_RANGE(clock_error(buffer->values[0], instant - slept, MHZ) * US, -near(), near());
}

static s64 nearest_tick(const struct own_buffer *buffer, s64 period)
{
	return (buffer->status.latched + period / 2) / period * period;
}

/* An encoder's first readings have a lead-in frame. When the lead-in ends, one latch is early. */
static void let_encoders_settle(struct own_buffer *buffer)
{
	for (int i = 0; i < 24; i++)
		own_buffer_next(buffer);
}

TEST(devices_latch_together_whenever_each_was_started)
{
	struct own_buffer left = { "distance0", 100 }, right = { "distance0", 50 };
	struct own_buffer bus = { "distance7 distance8", 25 };

	plug_moving_encoder("gantry-left", "encoder");
	own_buffer_start(&left);
	sleep_ns(3700 * US);
	plug_moving_encoder("gantry-right", "encoder1");
	own_buffer_start(&right);
	plug_moving_bus();
	own_buffer_start(&bus);
	let_encoders_settle(&right);

	own_buffer_fresh(&bus);
	for (int i = 0; i < 5; i++) {
		s64 tick = nearest_tick(&bus, 40 * MS);

		while (left.status.latched < tick - 5 * MS)
			own_buffer_next(&left);
		while (right.status.latched < tick - 5 * MS)
			own_buffer_next(&right);
		check_latched_at(&left, tick);
		check_latched_at(&right, tick);
		check_latched_at(&bus, tick);
		own_buffer_next(&bus);
	}
}

static const struct {
	const char *name, *axes;
	double rate;
} bus_streams[] = {
	{ "a request", "distance8", 50 },
	{ "a freeze", "distance7 distance8 distance9", 50 },
	{ "a check of each identity first", "distance7 distance8 distance9", 0.4 },
};

TEST_EACH(a_bus_latches_on_the_tick_from_its_first_scan_on, bus_streams)
{
	struct own_buffer buffer = { row->axes, row->rate, .synchronous = true };

	plug_moving_bus();
	own_buffer_start(&buffer);
	for (int i = 0; i < 3; i++) {
		own_buffer_next(&buffer);
		CHECK_EQ(buffer.instant % (s64)(SECOND / row->rate), 0);
		check_latched_at(&buffer, buffer.instant);
	}
	CHECK_EQ(buffer.status.missed, 0);
}

static const struct {
	const char *name;
} faults[] = { { "power=0" }, { "off-tape" } };

TEST_EACH(a_sensor_with_a_fault_costs_its_neighbour_no_tick, faults)
{
	struct own_buffer buffer = { "distance7 distance8", 1, .synchronous = true };
	u32 missed;

	plug_moving_bus();
	LINE("set 8 %s", row->name);
	own_buffer_start(&buffer);
	own_buffer_next(&buffer);
	missed = buffer.status.missed;
	CHECK_RANGE(missed, 0, 1);
	for (int i = 0; i < 5; i++) {
		own_buffer_next(&buffer);
		check_latched_at(&buffer, buffer.instant);
		CHECK_EQ(buffer.values[1], INVALID);
	}
	CHECK_EQ(buffer.status.missed, missed);
}

TEST(an_encoder_at_a_slow_rate_sends_its_lead_in_early)
{
	struct own_buffer buffer = { "distance0", 10, .synchronous = true };

	plug_moving_encoder("gantry-left", "encoder");
	own_buffer_start(&buffer);
	for (int i = 0; i < 5; i++)
		own_buffer_next(&buffer);
	check_latched_at(&buffer, buffer.instant);
}

TEST(a_period_that_is_no_whole_number_is_not_rounded)
{
	struct own_buffer buffer = { "distance0", 70, .with_timestamp = true, .synchronous = true };
	s64 tick;

	plug("gantry-left");
	PUT("current_timestamp_clock", "boottime");
	own_buffer_start(&buffer);
	for (int i = 0; i < 10; i++) {
		own_buffer_next(&buffer);
		tick = (buffer.instant + MS) * 70 / SECOND;
		CHECK_EQ(buffer.instant, tick * SECOND / 70);
		CHECK_RANGE(buffer.timestamp - buffer.status.latched, -near(), near());
	}
}

TEST(only_a_slow_buffer_that_is_not_synchronous_gets_a_scan_at_once)
{
	struct own_buffer plain = { "distance0", 0.001 };
	struct own_buffer synchronous = { "distance0", 0.001, .synchronous = true };

	plug("gantry-left");
	own_buffer_start(&synchronous);
	own_buffer_start(&plain);
	sleep_ns(50 * MS);
	CHECK_FILE("buffer1/data_available", "0");
	CHECK_FILE("buffer2/data_available", "1");
}

/* A scan of three sensors takes 16 ms. */
TEST(a_synchronous_buffer_leaves_out_the_ticks_that_the_wire_cannot_serve)
{
	struct own_buffer buffer = { "distance7 distance8 distance9", 100, .synchronous = true };
	s64 first;

	plug_moving_bus();
	own_buffer_start(&buffer);
	own_buffer_next(&buffer);
	first = buffer.instant;
	for (int i = 1; i <= 5; i++) {
		own_buffer_next(&buffer);
		check_latched_at(&buffer, first + i * 20 * MS);
		CHECK_EQ(buffer.instant, first + i * 20 * MS);
		CHECK_EQ(buffer.status.missed, i);
	}
}

TEST(a_scan_that_is_held_up_reaches_only_the_buffers_that_are_not_synchronous)
{
	struct own_buffer synchronous = { "distance0", 50, .synchronous = true };
	struct own_buffer plain = { "distance0", 50 };
	s64 before;

	plug("gantry-left");
	own_buffer_start(&synchronous);
	own_buffer_start(&plain);
	let_encoders_settle(&plain);
	own_buffer_fresh(&synchronous);
	own_buffer_fresh(&plain);
	own_buffer_next(&synchronous);
	before = synchronous.instant;

	ENCODER("start-late-us=3000 for-frames=1");
	own_buffer_next(&plain);
	CHECK_RANGE(plain.status.latched - before, 23 * MS, 30 * MS);
	CHECK_EQ(plain.status.missed, 0);
	own_buffer_next(&synchronous);
	CHECK_EQ(synchronous.instant - before, 40 * MS);
	CHECK_EQ(synchronous.status.missed, 1);
}

TEST(a_buffer_that_runs_flat_out_and_a_limit_give_way_to_a_synchronous_buffer)
{
	struct own_buffer greedy = { "distance7 distance8", 200 };
	struct own_buffer synchronous = { "distance9", 10, .synchronous = true };

	plug_moving_bus();
	PUT("events/in_distance7_thresh_rising_en", "1");
	own_buffer_start(&greedy);
	own_buffer_start(&synchronous);
	for (int i = 0; i < 5; i++) {
		own_buffer_next(&synchronous);
		check_latched_at(&synchronous, synchronous.instant);
	}
	CHECK_EQ(synchronous.status.missed, 0);
	CHECK_RANGE(number("buffer1/data_available"), 28, 60);
}

TEST(a_trigger_that_is_too_fast_for_a_bus_gives_no_late_scan)
{
	struct own_buffer buffer = { "distance7", .synchronous = true };
	s64 first;

	try_plug("trigger");
	plug_moving_bus();
	PUT("trigger/current_trigger", "siko-rig");
	own_buffer_start(&buffer);
	sleep_ns(100 * MS);

	PUT(TRIGGER_PERIOD, "4000000");
	own_buffer_next(&buffer);
	first = buffer.instant;
	for (int i = 1; i <= 10; i++) {
		own_buffer_next(&buffer);
		CHECK_RANGE(buffer.instant - first - i * 8 * MS, -near(), near());
		check_latched_at(&buffer, buffer.instant + 1562500);
		CHECK_EQ(buffer.status.missed, i);
	}
}

TEST(the_file_is_fixed_while_enabled_and_reset_with_the_buffer)
{
	struct own_buffer buffer = { "distance0", 50, .without_status = true, .synchronous = true };

	ENCODER("position=515");
	plug("gantry-left");
	CHECK_FILE("buffer0/synchronous", "ENOENT");
	CHECK_FILE("buffer1/synchronous", "0");
	CHECK_TEXT(try_put("buffer1/synchronous", "2"), "EINVAL");

	own_buffer_start(&buffer);
	CHECK_TEXT(try_put("buffer1/synchronous", "0"), "EBUSY");
	CHECK_FILE("buffer1/synchronous", "1");
	/* Without the status, a scan has no instant either. */
	own_buffer_next(&buffer);
	CHECK_EQ(buffer.values[0], 515);

	close(buffer.fd);
	sleep_ns(250 * MS);
	CHECK_FILE("buffer1/synchronous", "0");
}
