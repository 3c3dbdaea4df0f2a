// SPDX-License-Identifier: GPL-2.0-only
/*
 * Unbinding or unloading a driver, killing a program and many programs at once, each during a
 * stream or in the middle of a write.
 */

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

#include "../lib/events.h"

/* Low enough for the sanitizer kernel to have time for the tests themselves */
#define RATE	"40"

static const struct driver {
	const char *name, *node, *bus, *axis, *position, *slow_write;
	const char *modules;
} drivers[] = {
	{ "sikonetz3", "three", "serial", "in_distance7", "7000", "calibration_value",
	  "sikonetz3-ldisc sikonetz3" },
	{ "ssi-encoder", "msa510-preset", "spi", "in_distance0", "0", "hardware_preset",
	  "ssi-encoder" },
};

static const struct driver *driver;
static struct stream stream;
static bool write_may_fail;

static const char *file(const char *name)
{
	return text("%s_%s", driver->axis, name);
}

static void start(const struct driver *row)
{
	driver = row;
	add_three();
	LINE("set 7 write-ms=500");
	ENCODER("switched");
	try_plug("supply");
	plug(row->node);
	PUT("sampling_frequency", RATE);
}

static void read_until_it_ends(void)
{
	stream_start(&stream, NULL, 4);
	while (iio_buffer_refill(stream.buffer) > 0)
		;
}

static pid_t start_reader(void)
{
	pid_t reader = background(read_until_it_ends);

	while (!number("buffer/enable"))
		sleep_ns(10 * MS);
	sleep_ns(50 * MS);

	return reader;
}

static void write_slowly(void)
{
	const char *result = try_put(file(driver->slow_write), "1");

	if (!write_may_fail || strcmp(result, "ETIMEDOUT"))
		CHECK_TEXT(result, "ok");
}

static bool in_mid_write(void)
{
	return line_state("7.programming") || encoder_state("preset") > (driver == drivers);
}

static pid_t start_writer(void)
{
	pid_t writer = background(write_slowly);

	while (!in_mid_write())
		sleep_ns(MS);

	return writer;
}

static void check_left_in_order(void)
{
	CHECK(!in_mid_write());
	for (int address = 7; address <= 9; address++)
		CHECK_EQ(line_state(text("%d.frozen", address)), 0);
}

static void check_works(void)
{
	CHECK(select_device(driver->node));
	PUT("sampling_frequency", RATE);
	CHECK_FILE(file("raw"), driver->position);
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], atoi(driver->position));
	stream_stop(&stream);
}

TEST_EACH(unbind_while_streaming_and_writing, drivers)
{
	const char *parent;

	start(row);
	parent = bound_name();

	for (int round = 0; round < 2; round++) {
		pid_t reader = start_reader(), writer = round ? 0 : start_writer();

		sleep_ns(round * 7 * MS);
		PUT(text("/sys/bus/%s/drivers/%s/unbind", row->bus, row->name), parent);
		finish(reader);
		if (writer)
			finish(writer);
		check_left_in_order();

		PUT(text("/sys/bus/%s/drivers/%s/bind", row->bus, row->name), parent);
		check_works();
	}
}

/* The serial core stops a port before it removes the port's devices, so the write may fail. */
TEST_EACH(the_port_goes_away_while_streaming, drivers)
{
	pid_t reader, writer;

	start(row);
	reader = start_reader();
	write_may_fail = true;
	writer = start_writer();
	PUT(RIG "plug", "none");
	finish(reader);
	finish(writer);
	CHECK(!select_device(row->node));
}

static const char *polled_name;
static int events, tty;

/* poll() checks again at its time-out, so only the time taken shows that it was woken. */
static void wait_for(int fd, short wanted)
{
	s64 began = now_ns();

	CHECK_EQ(poll(&(struct pollfd){ fd, wanted }, 1, 5000), 1);
	CHECK_RANGE(now_ns() - began, 0, 4 * SECOND);
}

static void poll_file(void)
{
	int fd = open(text("%s/%s", device_path(), file(polled_name)), O_RDONLY);
	char value[32];

	while (pread(fd, value, sizeof(value), 0) > 0)
		wait_for(fd, POLLPRI);
	CHECK_EQ(errno, ENODEV);
}

static void poll_events(void)
{
	CHECK_TEXT(events_next(events, 5 * SECOND).kind, "lost");
}

/* Wait as iio_readdev -T 0 does, for a block that is far from full. */
static void poll_buffer(void)
{
	char scans[4096];
	int fd;

	stream_start(&stream, NULL, 1024);
	fd = iio_buffer_get_poll_fd(stream.buffer);
	do {
		wait_for(fd, POLLIN);
	} while (read(fd, scans, sizeof(scans)) > 0);
	CHECK_EQ(errno, ENODEV);
}

static void remove_under_pollers(void (*remove_device)(void))
{
	static const char * const names[] = { "fault", "limit", "limit_count" };
	pid_t pollers[2 + ARRAY_SIZE(names)];

	events = events_open();
	PUT(text("events/%s", file("thresh_rising_value")), "100000");
	PUT(text("events/%s", file("thresh_rising_en")), "1");
	pollers[0] = background(poll_events);
	pollers[1] = background(poll_buffer);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		polled_name = names[i];
		pollers[2 + i] = background(poll_file);
	}
	while (!number("buffer/enable"))
		sleep_ns(10 * MS);
	sleep_ns(200 * MS);

	remove_device();
	for (size_t i = 0; i < ARRAY_SIZE(pollers); i++)
		finish(pollers[i]);
}

static void unbind_driver(void)
{
	PUT(text("/sys/bus/%s/drivers/%s/unbind", driver->bus, driver->name), bound_name());
}

TEST_EACH(an_unbind_wakes_everyone_who_waits, drivers)
{
	start(row);
	remove_under_pollers(unbind_driver);
}

static void attach_tty(void)
{
	int discipline = 29;

	try_plug("tty");
	tty = open("/dev/ttyRIG0", O_RDWR | O_NOCTTY);
	CHECK_EQ(ioctl(tty, TIOCSETD, &discipline), 0);
}

static void hang_up(void)
{
	CHECK_EQ(ioctl(tty, TIOCVHANGUP), 0);
}

TEST(a_hang_up_wakes_everyone_who_waits)
{
	driver = &drivers[0];
	add_three();
	attach_tty();
	wait_for_search();
	remove_under_pollers(hang_up);
}

TEST_EACH(a_killed_reader_hinders_nobody, drivers)
{
	pid_t reader;

	start(row);
	reader = start_reader();
	kill(reader, SIGKILL);
	waitpid(reader, NULL, 0);
	CHECK_FILE("buffer/enable", "1");
	check_works();
}

TEST_EACH(rmmod_and_insmod_repeat, drivers)
{
	start(row);
	for (int round = 0; round < 3; round++) {
		pid_t writer = round == 1 ? start_writer() : 0;

		/* Leave the buffer enabled, as a killed reader does. */
		if (round) {
			PUT(text("scan_elements/%s", file("en")), "1");
			PUT("buffer/enable", "1");
		}
		CHECK_EQ(system(text("rmmod %s", row->modules)), 0);
		CHECK(!select_device(row->node));
		if (writer)
			finish(writer);
		check_left_in_order();

		CHECK_EQ(system(text("modprobe -a %s", row->modules)), 0);
		check_works();
	}
}

static void use_sysfs(void)
{
	for (int i = 0; i < 6; i++) {
		CHECK_FILE(file("raw"), driver->position);
		PUT(file("calibration_value"), text("%d", getpid() + i));
		CHECK_FILE(file("count_direction"), "up");
		PUT("sampling_frequency", i % 2 ? "50" : RATE);
	}
}

TEST_EACH(many_sysfs_users_beside_a_stream, drivers)
{
	pid_t users[12];
	s64 until;

	start(row);
	LINE("set 7 write-ms=1");
	stream_start(&stream, NULL, 4);
	for (size_t i = 0; i < ARRAY_SIZE(users); i++)
		users[i] = background(use_sysfs);
	for (until = now_ns() + SECOND; now_ns() < until;) {
		stream_next(&stream);
		CHECK_EQ(stream.values[0], atoi(row->position));
	}
	for (size_t i = 0; i < ARRAY_SIZE(users); i++)
		finish(users[i]);
}

/* This really suspends the machine, for a few seconds. */
static void sleep_and_wake(void)
{
	PUT("/sys/class/rtc/rtc0/wakealarm", "+6");
	PUT("/sys/power/state", "freeze");
	CHECK_EQ(logged("PM: suspend exit"), 1);
}

TEST_EACH(suspend_while_streaming_and_writing, drivers)
{
	pid_t writer;

	start(row);
	stream_start(&stream, NULL, 1);
	writer = start_writer();
	sleep_and_wake();
	finish(writer);

	LINE("set 7 position=42");
	ENCODER("position=42");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 42);
	stream_stop(&stream);
	check_left_in_order();
}

/* The rig counts a request to a suspended UART as a violation, which fails the case. */
TEST(suspend_while_the_line_discipline_searches)
{
	LINE("add msa111c@31 position=5");
	attach_tty();
	sleep_ns(100 * MS);
	sleep_and_wake();

	wait_for_search();
	CHECK_FILE("in_distance31_raw", "5");
}
