// SPDX-License-Identifier: GPL-2.0-only
/* The trigger pin: one scan for each edge. */

#include "../../drivers/portable/fault.h"
#include "../lib/events.h"
#include "../lib/own-buffer.h"

#define MHZ		1000000
#define TRIGGER		"trigger/current_trigger"
#define BUS_DELAY	1562500

static const struct setup {
	const char *name, *device, *axis, *driver, *modules;
	/* From an edge to the latch */
	s64 delay;
} setups[] = {
	{ "camera-x", "ssi-encoder", "distance0", "spi/drivers/ssi-encoder", "ssi-encoder", 0 },
	{ "camera-bus", "sikonetz3", "distance7", "serial/drivers/sikonetz3",
	  "sikonetz3-ldisc sikonetz3", BUS_DELAY },
	{ "expander-encoder", "ssi-encoder", "distance0", "spi/drivers/ssi-encoder", "ssi-encoder",
	  100 * US },
	{ "expander-bus", "sikonetz3", "distance7", "serial/drivers/sikonetz3",
	  "sikonetz3-ldisc sikonetz3", BUS_DELAY + 100 * US },
};

#define ON_ENCODER	(&setups[0])
#define ON_BUS		(&setups[1])

/* How much later than usual a latch may be. The sanitizer kernel is slow to wake a thread. */
static s64 near(void)
{
	return access("/sys/kernel/debug/kmemleak", F_OK) ? 100 * US : MS;
}

/* Each axis moves, so that its position tells when it was really latched. */
static void set_axes_moving(void)
{
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, MHZ);
	for (int i = 0; i < 3; i++)
		PUT(text(RIG "encoder%.0d", i), text("clock=%d", MHZ));
}

static void start(const struct setup *setup, struct own_buffer *buffer)
{
	plug(setup->name);
	buffer->axes = buffer->axes ?: setup->axis;
	own_buffer_start(buffer);
}

/* The first scan checks each sensor's identity, and after chatter the pin is masked for a while. */
static void let_sensors_get_ready(void)
{
	sleep_ns(200 * MS);
}

static s64 available(const struct own_buffer *buffer)
{
	return number(own_buffer_file(buffer, "data_available"));
}

static void wait_for_last_edge(void)
{
	while (pin_state("running"))
		sleep_ns(10 * MS);
	sleep_ns(50 * MS);
}

static s64 first_edge(void)
{
	return pin_state("first-ns");
}

static void check_latched_at(const struct own_buffer *buffer, s64 at)
{
	CHECK_EQ(buffer->status.axes[0].fault, POSITION_OK);
	CHECK_RANGE(clock_error(buffer->values[0], at, MHZ) * US, -US, near());
}

static void check_one_edge_gives_one_scan(const struct setup *setup, struct own_buffer *buffer)
{
	while (available(buffer))
		own_buffer_next(buffer);
	/*
	 * The first edge may be delayed by a scan that the driver makes by itself, to keep the
	 * sensors ready. The second edge cannot be.
	 */
	PIN("edge");
	sleep_ns(25 * MS);
	PIN("edge");
	sleep_ns(25 * MS);
	CHECK_EQ(available(buffer), 2);
	own_buffer_next(buffer);
	own_buffer_next(buffer);
	check_latched_at(buffer, first_edge() + setup->delay);
}

static const char *own_trigger(const struct setup *setup)
{
	return text("%s-dev%s", setup->device,
		    strstr(device_path(), "iio:device") + strlen("iio:device"));
}

TEST_EACH(the_pin_is_the_default_trigger_and_the_clock_can_be_chosen, setups)
{
	struct own_buffer buffer = { .rate = 50 };

	set_axes_moving();
	start(row, &buffer);
	CHECK_FILE(TRIGGER, own_trigger(row));
	CHECK_EQ(logged("unknown"), 0);
	let_sensors_get_ready();
	CHECK_EQ(available(&buffer), 0);
	check_one_edge_gives_one_scan(row, &buffer);
	CHECK_TEXT(try_put(TRIGGER, "\n"), "EBUSY");
	own_buffer_stop(&buffer);

	PUT(TRIGGER, "\n");
	own_buffer_start(&buffer);
	PIN("train 100 1000000");
	sleep_ns(210 * MS);
	CHECK_RANGE(available(&buffer), 8, 11);
	own_buffer_stop(&buffer);

	PUT(TRIGGER, own_trigger(row));
	own_buffer_start(&buffer);
	let_sensors_get_ready();
	check_one_edge_gives_one_scan(row, &buffer);
}

TEST(encoders_and_a_bus_share_the_pin)
{
	static const char * const nodes[] = { "camera-x", "camera-y", "camera-z", "camera-bus" };
	struct own_buffer buffers[4];

	set_axes_moving();
	for (int i = 0; i < 4; i++) {
		buffers[i] = (struct own_buffer){ i < 3 ? "distance0" : "distance7 distance9",
						  .synchronous = true };
		plug(nodes[i]);
		own_buffer_start(&buffers[i]);
	}
	let_sensors_get_ready();

	PIN("train 20 20000000");
	wait_for_last_edge();
	for (int i = 0; i < 4; i++) {
		CHECK(select_device(nodes[i]));
		CHECK_EQ(available(&buffers[i]), 20);
		for (int edge = 0; edge < 20; edge++) {
			s64 at = first_edge() + edge * 20 * MS;

			own_buffer_next(&buffers[i]);
			/* The first edge may be delayed by one of the driver's own scans. */
			if (edge && near() < MS)
				check_latched_at(&buffers[i], at + (i < 3 ? 0 : BUS_DELAY));
		}
		CHECK_RANGE(buffers[i].instant - buffers[0].instant, -near(), near());
		CHECK_EQ(buffers[i].status.missed, 0);
	}
}

/* A scan of one sensor takes 4.8 ms, so every third edge is served. */
TEST(an_edge_that_came_too_soon_gives_a_scan_with_no_position)
{
	struct own_buffer buffer = { "distance7", .synchronous = true };
	struct stream libiio;
	s64 before = 0;

	set_axes_moving();
	plug("camera-bus");
	PUT("in_distance7_calibrated", "0");
	PUT("in_distance7_calibrated", "1");
	PUT("current_timestamp_clock", "monotonic");
	own_buffer_start(&buffer);
	let_sensors_get_ready();
	stream_start(&libiio, "distance7", 30);
	let_sensors_get_ready();

	PIN("train 30 2000000");
	sleep_ns(100 * MS);
	for (int edge = 0; edge < 30; edge++) {
		own_buffer_next(&buffer);
		stream_next(&libiio);
		CHECK_EQ(libiio.values[0], buffer.values[0]);
		CHECK(libiio.timestamp > before);
		before = libiio.timestamp;
		CHECK_EQ(buffer.status.axes[0].revision, number("in_distance7_revision"));

		if (edge % 3) {
			CHECK_EQ(buffer.values[0], INVALID);
			CHECK_EQ(buffer.status.axes[0].fault, POSITION_TOO_SOON);
		} else {
			check_latched_at(&buffer, first_edge() + edge * 2 * MS + BUS_DELAY);
		}
	}
	CHECK_EQ(buffer.status.missed, 0);
	CHECK_FILE("missed_scan_count", "0");
	CHECK_FILE("in_distance7_fault", "none");
}

/* During one scan of dead sensors, more edges come than the driver can store times for. */
TEST(edges_are_counted_however_long_the_wire_is_busy)
{
	struct own_buffer buffer = { "distance7 distance8 distance9", .length = 8192 };
	s64 before = 0;

	add_three();
	start(ON_BUS, &buffer);
	let_sensors_get_ready();
	LINE("set 7 power=0; set 8 power=0; set 9 power=0");
	PIN("train 3000 %lld", near() == MS ? MS : 60 * US);
	wait_for_last_edge();
	sleep_ns(500 * MS);
	CHECK_EQ(available(&buffer), 3000);
	for (int edge = 0; edge < 3000; edge++) {
		own_buffer_next(&buffer);
		CHECK(buffer.status.latched > before);
		before = buffer.status.latched;
	}
	CHECK_EQ(buffer.status.missed, 0);
}

TEST(a_position_that_was_latched_after_the_next_edge_is_not_given)
{
	struct own_buffer buffer = { };

	set_axes_moving();
	start(ON_ENCODER, &buffer);
	let_sensors_get_ready();
	PIN("train 4 10000000");
	own_buffer_next(&buffer);
	ENCODER("start-late-us=12000 for-frames=1");
	wait_for_last_edge();

	CHECK_EQ(available(&buffer), 3);
	for (int edge = 1; edge < 3; edge++) {
		own_buffer_next(&buffer);
		CHECK_EQ(buffer.status.axes[0].fault, POSITION_TOO_SOON);
	}
	own_buffer_next(&buffer);
	check_latched_at(&buffer, first_edge() + 30 * MS);
}

TEST_EACH(an_edge_after_a_long_rest_is_latched_as_soon_as_any, setups)
{
	struct own_buffer buffer = { };

	set_axes_moving();
	start(row, &buffer);
	let_sensors_get_ready();
	PIN("edge");
	sleep_ns(2510 * MS);
	PIN("edge");
	own_buffer_next(&buffer);
	own_buffer_next(&buffer);
	check_latched_at(&buffer, first_edge() + row->delay);
}

TEST_EACH(raw_and_limits_wait_for_no_edge, setups)
{
	struct own_buffer buffer = { };
	s64 began;
	int events;

	add_three();
	plug(row->name);
	events = events_open();
	buffer.axes = row->axis;
	own_buffer_start(&buffer);
	PUT(text("events/in_%s_thresh_rising_value", row->axis), "8000");
	PUT(text("events/in_%s_thresh_rising_en", row->axis), "1");
	CHECK_TEXT(events_next(events, 100 * MS).kind, "none");

	LINE("set 7 position=8000");
	ENCODER("position=8000");
	CHECK_TEXT(events_next(events, 30 * MS).kind, "rising");
	PUT(text("events/in_%s_thresh_rising_en", row->axis), "0");
	began = now_ns();
	CHECK_FILE(text("in_%s_raw", row->axis), "8000");
	CHECK_RANGE(now_ns() - began, 0, 150 * MS);
	CHECK_EQ(available(&buffer), 0);
}

TEST(the_scans_for_limits_keep_clear_of_regular_edges)
{
	struct own_buffer buffer = { "distance9" };

	set_axes_moving();
	start(ON_BUS, &buffer);
	PUT("events/in_distance7_thresh_rising_en", "1");
	PUT("events/in_distance8_thresh_rising_en", "1");
	PIN("train 10 47000000");
	for (int edge = 0; edge < 10; edge++) {
		own_buffer_next(&buffer);
		if (edge >= 2)
			check_latched_at(&buffer, first_edge() + edge * 47 * MS + BUS_DELAY);
	}
}

TEST(an_edge_on_a_bus_whose_sensor_is_absent_gives_that_fault)
{
	struct own_buffer buffer = { .synchronous = true };

	start(ON_BUS, &buffer);
	PIN("train 6 100000000");
	for (int edge = 0; edge < 6; edge++)
		own_buffer_next(&buffer);
	CHECK_EQ(buffer.status.axes[0].fault, POSITION_NO_REPLY);
}

TEST(switching_another_buffer_loses_no_edge)
{
	struct own_buffer steady = { }, visitor = { "distance0" };

	start(ON_ENCODER, &steady);
	CHECK(own_buffer_take(&visitor));
	own_buffer_set_up(&visitor);
	PIN("train 100 %lld", near() == MS ? 5 * MS : 200 * US);
	while (pin_state("running")) {
		PUT("buffer2/enable", "1");
		PUT("buffer2/enable", "0");
	}
	wait_for_last_edge();
	CHECK_EQ(available(&steady), 100);
}

TEST_EACH(the_pin_paces_a_device_that_has_none, setups)
{
	struct own_buffer own = { }, other = { "distance0" };
	char *trigger;

	set_axes_moving();
	start(row, &own);
	trigger = strdup(own_trigger(row));
	plug("gantry-right");
	PUT(TRIGGER, trigger);
	own_buffer_start(&other);
	let_sensors_get_ready();
	PIN("train 5 20000000");
	wait_for_last_edge();
	CHECK_EQ(available(&other), 5);
	CHECK(select_device(row->name));
	CHECK_EQ(available(&own), 5);

	/* The other device still uses the trigger after the pin's own device has gone. */
	PUT(text("/sys/bus/%s/unbind", row->driver), bound_name());
	PIN("edge");
	CHECK(select_device("gantry-right"));
	CHECK_EQ(available(&other), 5);
	own_buffer_stop(&other);
	PUT(TRIGGER, "\n");
}

TEST(chatter_leaves_the_board_running_and_every_device_reports_it)
{
	struct own_buffer encoder = { }, bus = { };
	s64 began, turns = 0;

	set_axes_moving();
	start(ON_ENCODER, &encoder);
	start(ON_BUS, &bus);
	let_sensors_get_ready();

	began = now_ns();
	PIN("chatter 500");
	for (; now_ns() - began < 500 * MS; turns++)
		sleep_ns(5 * MS);
	CHECK_RANGE(turns, near() == MS ? 30 : 80, 100);
	sleep_ns(300 * MS);
	CHECK_RANGE(logged("the trigger pin chatters"), 1, 12);

	check_one_edge_gives_one_scan(ON_BUS, &bus);
	CHECK(bus.status.missed);
	CHECK(select_device("camera-x"));
	check_one_edge_gives_one_scan(ON_ENCODER, &encoder);
	CHECK(encoder.status.missed);
}

TEST(a_short_bounce_is_counted_in_full)
{
	struct own_buffer buffer = { };

	start(ON_ENCODER, &buffer);
	PIN("train 50 5000");
	wait_for_last_edge();
	CHECK_EQ(available(&buffer), 50);
	while (available(&buffer))
		own_buffer_next(&buffer);
	CHECK_EQ(buffer.status.missed, 0);
}

TEST(a_device_that_goes_while_it_masks_the_pin_leaves_the_pin_to_the_others)
{
	struct own_buffer buffer = { };

	set_axes_moving();
	plug("camera-y");
	start(ON_ENCODER, &buffer);
	PIN("chatter 10000");
	sleep_ns(20 * MS);
	CHECK(select_device("camera-y"));
	PUT("/sys/bus/spi/drivers/ssi-encoder/unbind", bound_name());
	PIN("stop");

	let_sensors_get_ready();
	CHECK(select_device("camera-x"));
	check_one_edge_gives_one_scan(ON_ENCODER, &buffer);
}

TEST_EACH(unbind_and_unload_with_a_live_pin, setups)
{
	struct own_buffer buffer = { };
	char scans[4096], *name;

	set_axes_moving();
	start(row, &buffer);
	name = strdup(bound_name());
	PIN("train 100000 10000000");
	own_buffer_next(&buffer);
	PUT(text("/sys/bus/%s/unbind", row->driver), name);
	CHECK_EQ(read(buffer.fd, scans, sizeof(scans)), -1);
	CHECK_EQ(errno, ENODEV);
	close(buffer.fd);

	PUT(text("/sys/bus/%s/bind", row->driver), name);
	CHECK(select_device(row->name));
	CHECK_FILE(TRIGGER, own_trigger(row));
	CHECK_EQ(system(text("rmmod %s", row->modules)), 0);
	CHECK_EQ(system(text("modprobe -a %s", row->modules)), 0);
	CHECK(select_device(row->name));
	own_buffer_start(&buffer);
	own_buffer_next(&buffer);
}

static const struct {
	const char *name, *before, *driver, *reason;
} mistakes[] = {
	{ "level-encoder", NULL, "spi/drivers/ssi-encoder", "interrupts must name an edge" },
	{ "level-bus", NULL, "serial/drivers/sikonetz3", "interrupts must name an edge" },
	{ "other-edge-bus", "camera-x", "serial/drivers/sikonetz3", "must name the same edge" },
};

TEST_EACH(a_pin_that_cannot_be_used_is_refused, mistakes)
{
	if (row->before)
		plug(row->before);
	CHECK(!try_plug(row->name));
	CHECK_HAS(get(text("/sys/bus/%s/description_mistakes", row->driver)), row->reason);
}

/* This really suspends the machine, for a few seconds. */
TEST(a_suspend_counts_as_a_loss_of_edges)
{
	struct own_buffer encoder = { }, bus = { };

	set_axes_moving();
	start(ON_ENCODER, &encoder);
	start(ON_BUS, &bus);
	PIN("train 100000 20000000");
	own_buffer_next(&bus);
	PUT("/sys/class/rtc/rtc0/wakealarm", "+3");
	PUT("/sys/power/state", "freeze");
	CHECK_EQ(logged("PM: suspend exit"), 1);
	PIN("stop");

	/* After a resume, an encoder's first 16 readings have a lead-in frame. */
	sleep_ns(SECOND);
	check_one_edge_gives_one_scan(ON_BUS, &bus);
	CHECK_EQ(bus.status.missed, 1);
	CHECK(select_device("camera-x"));
	check_one_edge_gives_one_scan(ON_ENCODER, &encoder);
	CHECK_EQ(encoder.status.missed, 1);
}
