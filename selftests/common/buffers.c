// SPDX-License-Identifier: GPL-2.0-only
/* Several programs stream one device, each through a buffer of its own. */

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>

#include "../lib/events.h"
#include "../lib/own-buffer.h"

#define TRIGGER		"trigger/current_trigger"
#define TRIGGER_PERIOD	"/sys/devices/platform/trigger/period_ns"

static const struct driver {
	const char *name, *node, *axis, *modules;
	s64 position;
	/* A high rate that the wire can still keep up with */
	int busy_rate;
} drivers[] = {
	{ "sikonetz3", "three", "distance7", "sikonetz3-ldisc sikonetz3", 7000, 100 },
	{ "ssi-encoder", "aea111-ssi", "distance0", "ssi-encoder", 515, 4000 },
};

static const struct driver *driver;

static void start(const struct driver *row)
{
	driver = row;
	add_three();
	ENCODER("position=515");
	plug(row->node);
	PUT("sampling_frequency", "40");
	/* libiio's reader wants this clock, and cannot set it once another reader has begun. */
	PUT("current_timestamp_clock", "monotonic");
}

/* The sanitizer kernel is too slow for an encoder's high rates. */
static int busy_rate(void)
{
	return access("/sys/kernel/debug/kmemleak", F_OK) ? driver->busy_rate : 50;
}

static s64 requests(void)
{
	return driver == drivers ? line_state("requests") : encoder_state("requests");
}

static void check_wire_is_idle(void)
{
	s64 before = requests();

	sleep_ns(100 * MS);
	CHECK_EQ(requests(), before);
}

static s64 available(const struct own_buffer *buffer)
{
	return number(own_buffer_file(buffer, "data_available"));
}

/* Check that @slow's next @count scans are every @nth scan of @fast, which was started first. */
static void check_every_nth(struct own_buffer *slow, struct own_buffer *fast, int nth, int count)
{
	own_buffer_next(slow);
	do {
		own_buffer_next(fast);
	} while (fast->status.latched < slow->status.latched);

	while (count--) {
		CHECK_EQ(slow->status.latched, fast->status.latched);
		own_buffer_next(slow);
		for (int i = 0; i < nth; i++)
			own_buffer_next(fast);
	}
	CHECK_EQ(slow->status.missed, 0);
}

TEST(each_reader_of_a_bus_has_its_own_axes_and_rate)
{
	struct own_buffer control = { "distance7", 20 }, logger = { "distance8 distance9", 5 };
	struct own_buffer display = { "distance7 distance9", .without_status = true };
	struct stream libiio;

	start(&drivers[0]);
	PUT("sampling_frequency", "10");
	own_buffer_start(&control);
	own_buffer_start(&logger);
	own_buffer_start(&display);
	stream_start(&libiio, "distance8", 1);

	check_every_nth(&logger, &control, 4, 3);
	CHECK_EQ(control.values[0], 7000);
	CHECK_EQ(logger.values[0], 8000);
	CHECK_EQ(logger.values[1], 9000);
	own_buffer_next(&display);
	CHECK_EQ(display.values[0], 7000);
	CHECK_EQ(display.values[1], 9000);

	stream_fresh(&libiio);
	CHECK_EQ(libiio.values[0], 8000);
	for (s64 began = libiio.timestamp, i = 1; i < 4; i++) {
		stream_next(&libiio);
		CHECK_RANGE(libiio.timestamp - began - i * 100 * MS, -20 * MS, 20 * MS);
	}
}

TEST(seven_readers_and_libiio_share_an_encoder)
{
	static const int nth[] = { 1, 1, 2, 3, 4, 6, 12 };
	struct own_buffer readers[ARRAY_SIZE(nth)], eighth;
	struct stream libiio;

	start(&drivers[1]);
	for (size_t i = 0; i < ARRAY_SIZE(nth); i++) {
		readers[i] = (struct own_buffer){ "distance0", 60 / nth[i] };
		own_buffer_start(&readers[i]);
	}
	CHECK(!own_buffer_take(&eighth));
	stream_start(&libiio, NULL, 1);
	stream_next(&libiio);
	CHECK_EQ(libiio.values[0], 515);

	for (size_t i = 1; i < ARRAY_SIZE(nth); i++) {
		own_buffer_fresh(&readers[i]);
		check_every_nth(&readers[i], &readers[0], nth[i], 2);
		CHECK_EQ(readers[i].values[0], 515);
	}
}

TEST(a_rate_that_does_not_divide_has_its_own_ticks)
{
	struct own_buffer fast = { "distance0", 50 }, slow = { "distance0", 35 };
	s64 first;

	start(&drivers[1]);
	own_buffer_start(&fast);
	own_buffer_start(&slow);
	own_buffer_fresh(&slow);
	first = (slow.status.latched + 10 * MS) * 35 / SECOND;
	for (int i = 1; i <= 35; i++) {
		own_buffer_next(&slow);
		CHECK_RANGE(slow.status.latched - (first + i) * SECOND / 35, -2 * MS, 2 * MS);
	}
	CHECK_EQ(slow.status.missed, 0);
}

/* A scan takes 4.8 ms, so most scans at 35 Hz would delay one at 100 Hz. */
TEST(a_slower_reader_gives_way_to_the_ticks_of_a_faster_one)
{
	struct own_buffer fast = { "distance7", 100 }, slow = { "distance7", 35 };

	start(&drivers[0]);
	own_buffer_start(&fast);
	own_buffer_start(&slow);
	own_buffer_fresh(&fast);
	for (int i = 0; i < 100; i++) {
		own_buffer_next(&fast);
		CHECK_RANGE((fast.status.latched + MS) % (10 * MS), 0, 2 * MS);
	}
	CHECK_RANGE(available(&slow), 34, 37);
	own_buffer_fresh(&slow);
	CHECK_EQ(slow.status.missed, 0);
}

TEST(the_clock_slows_down_when_the_fastest_reader_leaves)
{
	struct own_buffer slow = { "distance7", 5 }, fast = { "distance7", 50 };
	s64 before;

	start(&drivers[0]);
	own_buffer_start(&slow);
	own_buffer_start(&fast);
	own_buffer_fresh(&fast);
	own_buffer_stop(&fast);

	own_buffer_fresh(&slow);
	before = requests();
	for (int i = 0; i < 3; i++)
		own_buffer_next(&slow);
	CHECK_EQ(requests() - before, 3);
	CHECK_EQ(slow.status.missed, 0);
}

TEST(a_slow_readers_axis_is_read_only_when_it_is_due)
{
	struct own_buffer fast = { "distance7", 50 }, slow = { "distance9", 0.1 };
	s64 began;

	start(&drivers[0]);
	own_buffer_start(&fast);
	own_buffer_start(&slow);
	own_buffer_next(&slow);
	own_buffer_fresh(&fast);
	wire();
	for (int i = 0; i < 5; i++)
		own_buffer_next(&fast);
	CHECK(!strstr(wire(), ">89"));

	/* A read of raw must not wait ten seconds for the slow buffer's next scan. */
	began = now_ns();
	CHECK_FILE("in_distance9_raw", "9000");
	CHECK_RANGE(now_ns() - began, 0, SECOND);

	own_buffer_stop(&slow);
	own_buffer_fresh(&fast);
	CHECK_EQ(line_state("8.frozen"), 0);
}

TEST_EACH(a_slow_reader_does_not_slow_a_limit, drivers)
{
	struct own_buffer slow = { row->axis, 0.1 };
	int events;

	start(row);
	events = events_open();
	own_buffer_start(&slow);
	own_buffer_next(&slow);
	PUT(text("events/in_%s_thresh_rising_value", row->axis), "8000");
	PUT(text("events/in_%s_thresh_rising_en", row->axis), "1");
	CHECK_TEXT(events_next(events, 100 * MS).kind, "none");

	LINE("set 7 position=8000");
	ENCODER("position=8000");
	CHECK_TEXT(events_next(events, 100 * MS).kind, "rising");
	CHECK_EQ(available(&slow), 0);
}

static void come_and_go(void)
{
	struct own_buffer visitor = { driver->axis, busy_rate() / 2 };

	for (int i = 0; i < 3; i++) {
		own_buffer_start(&visitor);
		own_buffer_next(&visitor);
		own_buffer_stop(&visitor);
	}
}

static void visit_through_libiio(void)
{
	struct stream libiio;

	stream_start(&libiio, driver->axis, 1);
	stream_next(&libiio);
	stream_stop(&libiio);
}

static void stall_and_get_killed(void)
{
	struct own_buffer victim = { driver->axis, busy_rate(), .length = 2 };

	own_buffer_start(&victim);
	sleep_ns(100 * MS);
	raise(SIGKILL);
}

TEST_EACH(programs_that_start_stall_and_die_cost_at_most_one_scan, drivers)
{
	struct own_buffer steady = { row->axis, .length = 16384 };
	s64 period, began, ended, due, scans = 0;
	u32 missed;

	start(row);
	steady.rate = busy_rate();
	period = SECOND / steady.rate;
	own_buffer_start(&steady);
	/* During the first scans, the driver still learns the timing of the wire. */
	sleep_ns(100 * MS);
	own_buffer_fresh(&steady);
	began = steady.status.latched;
	missed = steady.status.missed;

	finish(background(come_and_go));
	finish(background(visit_through_libiio));
	waitpid(background(stall_and_get_killed), NULL, 0);
	sleep_ns(200 * MS);
	CHECK_FILE("buffer2/enable", "0");

	/* Each tick is a scan or is counted as missed, so the clock never stopped or restarted. */
	for (ended = clock_ns(CLOCK_BOOTTIME); steady.status.latched < ended;) {
		own_buffer_next(&steady);
		due = began + (++scans + steady.status.missed - missed) * period;
		CHECK_RANGE(steady.status.latched - due, -period / 2, 2 * period);
		CHECK_EQ(steady.values[0], row->position);
	}
	CHECK_RANGE(steady.status.missed - missed, 0, 1);
	CHECK_EQ(steady.status.dropped, 0);
	CHECK_FILE("dropped_scan_count", "0");
}

TEST(a_new_reader_has_no_sensor_checked_anew)
{
	struct own_buffer first = { "distance7" }, second = { "distance7" };

	start(&drivers[0]);
	own_buffer_start(&first);
	own_buffer_fresh(&first);
	wire();
	own_buffer_start(&second);
	own_buffer_next(&second);
	own_buffer_stop(&second);
	own_buffer_fresh(&first);
	CHECK(!strstr(wire(), ">87 1B"));
}

TEST_EACH(a_buffer_that_nobody_holds_is_reclaimed, drivers)
{
	struct own_buffer held = { row->axis, 10 }, left = { row->axis, 20 };

	start(row);
	own_buffer_start(&held);
	own_buffer_start(&left);
	close(left.fd);
	sleep_ns(200 * MS);
	CHECK_FILE("buffer2/enable", "0");
	CHECK_FILE("buffer2/sampling_frequency", "0.000000");
	CHECK_FILE("buffer2/status_en", "0");
	CHECK_FILE("buffer1/enable", "1");
	CHECK_FILE("buffer1/sampling_frequency", "10.000000");

	/*
	 * If a program takes a closed buffer before the driver reclaims it, the program keeps it.
	 */
	close(held.fd);
	own_buffer_start(&held);
	own_buffer_start(&left);
	CHECK_EQ(held.index + left.index, 3);
	sleep_ns(200 * MS);
	own_buffer_fresh(&held);
	own_buffer_fresh(&left);

	close(held.fd);
	close(left.fd);
	sleep_ns(250 * MS);
	check_wire_is_idle();
}

TEST(the_files_check_their_values_and_are_fixed_while_enabled)
{
	static const char * const refused[][2] = {
		{ "0.0009", "ERANGE" }, { "208", "ERANGE" }, { "-1", "ERANGE" },
		{ "-0.5", "ERANGE" }, { "fast", "EINVAL" },
	};
	struct own_buffer buffer = { "distance7", 12.5 };

	start(&drivers[0]);
	CHECK_FILE("buffer0/sampling_frequency", "ENOENT");
	CHECK_FILE("buffer0/status_en", "ENOENT");
	CHECK_FILE("buffer7/sampling_frequency", "0.000000");
	CHECK_FILE("buffer7/status_en", "0");
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		CHECK_TEXT(try_put("buffer7/sampling_frequency", refused[i][0]), refused[i][1]);
	CHECK_TEXT(try_put("buffer7/status_en", "2"), "EINVAL");

	own_buffer_start(&buffer);
	CHECK_TEXT(try_put("buffer1/sampling_frequency", "5"), "EBUSY");
	CHECK_TEXT(try_put("buffer1/status_en", "0"), "EBUSY");
	CHECK_FILE("buffer1/sampling_frequency", "12.500000");
	PUT("buffer7/sampling_frequency", fastest_rate());
	own_buffer_stop(&buffer);
	PUT("buffer1/status_en", "0");
}

TEST(any_buffer_fixes_the_scale_and_the_trigger)
{
	struct own_buffer buffer = { "distance7" };

	try_plug("trigger");
	start(&drivers[0]);
	own_buffer_start(&buffer);
	CHECK_TEXT(try_put("in_distance7_scale", "0.001"), "EBUSY");
	CHECK_TEXT(try_put(TRIGGER, "siko-rig"), "EBUSY");

	own_buffer_next(&buffer);
	LINE("remove 7");
	CHECK_FILE("in_distance7_raw", "ETIMEDOUT");
	LINE("add msa510-1@7 resolution=1");
	sleep_ns(SECOND);
	CHECK_FILE("in_distance7_fault", "wrong-device");

	own_buffer_stop(&buffer);
	PUT("in_distance7_scale", "0.0001");
}

TEST(a_buffer_that_fails_to_start_harms_no_other)
{
	struct own_buffer good = { "distance7" }, huge = { "distance7", .length = 1 << 30 };

	start(&drivers[0]);
	own_buffer_start(&good);
	CHECK(own_buffer_take(&huge));
	own_buffer_set_up(&huge);
	CHECK_TEXT(try_put("buffer2/enable", "1"), "EINVAL");
	PUT("buffer2/status_en", "0");
	own_buffer_fresh(&good);

	own_buffer_stop(&good);
	check_wire_is_idle();
}

/* Debian's kernels let at most two devices use one trigger. */
TEST(a_buffer_whose_trigger_is_taken_is_left_disabled)
{
	static const char * const nodes[] = { "msa510-ssi", "second", "three" };
	struct own_buffer buffers[] = { { "distance0" }, { "distance7" }, { "distance7" } };

	add_three();
	try_plug("trigger");
	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++) {
		plug(nodes[i]);
		PUT(TRIGGER, "siko-rig");
		CHECK(own_buffer_take(&buffers[i]));
		own_buffer_set_up(&buffers[i]);
		CHECK_EQ(!strcmp(try_put("buffer1/enable", "1"), "ok"), i < 2);
	}

	PUT("buffer1/status_en", "1");
	PUT(TRIGGER, "none");
	PUT("buffer1/enable", "1");
	own_buffer_next(&buffers[2]);
}

TEST_EACH(a_trigger_is_for_every_buffer, drivers)
{
	struct own_buffer fast = { row->axis, 50 }, slow = { row->axis, 1 };

	try_plug("trigger");
	start(row);
	PUT(TRIGGER, "siko-rig");
	own_buffer_start(&fast);
	own_buffer_start(&slow);
	check_wire_is_idle();

	PUT(TRIGGER_PERIOD, "50000000");
	check_every_nth(&slow, &fast, 1, 4);
	own_buffer_stop(&fast);
	own_buffer_fresh(&slow);
	CHECK_EQ(slow.values[0], row->position);
}

TEST(a_reader_is_woken_at_its_watermark_and_not_later)
{
	struct own_buffer other = { "distance0", .watermark = 1000 };
	struct own_buffer reader = { "distance0", .watermark = 5 };
	static char scans[4096 * 32];

	start(&drivers[1]);
	PUT("sampling_frequency", text("%d", busy_rate() / 2));
	own_buffer_start(&other);
	own_buffer_start(&reader);
	fcntl(reader.fd, F_SETFL, O_NONBLOCK);
	for (int i = 0; i < 8; i++) {
		CHECK_EQ(poll(&(struct pollfd){ reader.fd, POLLIN }, 1, 5000), 1);
		CHECK_EQ(read(reader.fd, scans, sizeof(scans)), 5 * 32);
	}

	/* A read of less than the watermark does not wait for the whole block. */
	CHECK(read(other.fd, scans, 32 * available(&other)) > 0);
	for (int i = 0; i < 3; i++) {
		s64 began = now_ns();

		CHECK_EQ(read(other.fd, scans, 32), 32);
		CHECK_RANGE(now_ns() - began, 0, 100 * MS);
	}
}

/* This really suspends the machine, for a few seconds. */
TEST_EACH(all_buffers_go_on_after_a_suspend, drivers)
{
	struct own_buffer fast = { row->axis, 40 }, slow = { row->axis, 10 };

	start(row);
	own_buffer_start(&fast);
	own_buffer_start(&slow);
	own_buffer_fresh(&slow);
	PUT("/sys/class/rtc/rtc0/wakealarm", "+3");
	PUT("/sys/power/state", "freeze");
	CHECK_EQ(logged("PM: suspend exit"), 1);

	LINE("set 7 position=42");
	ENCODER("position=42");
	own_buffer_fresh(&slow);
	check_every_nth(&slow, &fast, 4, 2);
	CHECK_EQ(slow.values[0], 42);
}

static struct own_buffer doomed;

static void read_until_the_device_goes(void)
{
	int scans = 0, error;

	while (!(error = own_buffer_read(&doomed)))
		scans++;
	CHECK_EQ(error, ENODEV);
	CHECK_RANGE(scans, 1, doomed.watermark - 1);
}

TEST_EACH(a_removal_reaches_every_buffer_and_they_outlive_the_module, drivers)
{
	struct own_buffer kept = { row->axis }, left = { row->axis };
	pid_t readers[3];
	char scan[64];

	start(row);
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++) {
		doomed = (struct own_buffer){ row->axis, 5 << i, .watermark = 1000 };
		own_buffer_start(&doomed);
		while (!available(&doomed))
			sleep_ns(10 * MS);
		readers[i] = background(read_until_the_device_goes);
		close(doomed.fd);
	}
	own_buffer_start(&kept);
	own_buffer_start(&left);
	own_buffer_next(&left);
	close(left.fd);

	CHECK_EQ(system(text("rmmod %s", row->modules)), 0);
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		finish(readers[i]);
	CHECK_EQ(read(kept.fd, scan, sizeof(scan)), -1);
	CHECK_EQ(errno, ENODEV);
	close(kept.fd);
	CHECK_EQ(system(text("modprobe -a %s", row->modules)), 0);
}
