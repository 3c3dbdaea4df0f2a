// SPDX-License-Identifier: GPL-2.0-only
/* What the line discipline leaves behind, however it ends. */

#include <fcntl.h>
#include <sys/ioctl.h>

#include "../lib/ports.h"

#define SENSORS		6
/* A request, and the default time-out */
#define TIME_OUT	(42 * MS)

enum how { DETACH, CLOSE, HANG_UP, UNPLUG };

static const struct ending {
	const char *name, *port;
	enum how how;
	/* The time-outs to allow. If the port receives nothing, each frozen sensor costs one. */
	int time_outs;
} uart_endings[] = {
	{ "detach", "16550a", DETACH, SENSORS },
	{ "close", "16550a", CLOSE, SENSORS },
	{ "hang up", "16550a", HANG_UP, 0 },
	{ "unplug", "16550a", UNPLUG, 3 },
}, adapter_endings[] = {
	{ "detach", "ftdi", DETACH, SENSORS },
	{ "close", "ftdi", CLOSE, SENSORS },
	{ "hang up", "ftdi", HANG_UP, 0 },
	{ "unplug", "ftdi", UNPLUG, 0 },
};

static void end(int tty, enum how how)
{
	if (how == DETACH)
		CHECK_EQ(set_port_discipline(tty, 0), 0);
	else if (how == CLOSE)
		close(tty);
	else if (how == HANG_UP)
		CHECK_EQ(ioctl(tty, TIOCVHANGUP), 0);
	else
		PUT(RIG "plug", "none");
}

/* Four of the sensors are outside the scan, and so are frozen all the time. */
static void end_a_stream(const struct ending *ending, int tty)
{
	struct stream stream;
	s64 start;

	stream_start(&stream, "distance1 distance2", 1);
	stream_next(&stream);
	CHECK_EQ(line_state("6.frozen"), 1);

	start = now_ns();
	end(tty, ending->how);
	/*
	 * Besides the time-outs, allow 80 ms for answered requests, 100 ms for waiting programs to
	 * notice the removal, and 80 ms for the removal itself.
	 */
	CHECK_RANGE(now_ns() - start, 0, ending->time_outs * TIME_OUT + 260 * MS);
	for (int address = 1; ending->how != UNPLUG && address <= SENSORS; address++)
		CHECK_EQ(line_state(text("%d.frozen", address)), 0);
}

static int attach_sensors(const char *profile)
{
	int tty = open_port(profile);

	add_sensors(SENSORS);
	attach_port(tty);

	return tty;
}

TEST_EACH(sensors_on_a_uart_are_released, uart_endings)
{
	end_a_stream(row, attach_sensors(row->port));
}

TEST_EACH(an_adapter_is_put_back_and_its_sensors_released, adapter_endings)
{
	int tty = attach_sensors(row->port);

	CHECK_EQ(line_state("latency-ms"), 1);
	end_a_stream(row, tty);
	CHECK_EQ(line_state("latency-ms"), row->how == UNPLUG ? 1 : 16);
	CHECK_EQ(logged("unable to write latency timer"), 0);
}

TEST(absent_sensors_cost_an_ending_nothing)
{
	struct stream stream;
	s64 start;

	add_sensors(2);
	plug("full");
	stream_start(&stream, "distance1 distance2", 1);
	stream_next(&stream);
	start = now_ns();
	PUT("buffer/enable", "0");
	CHECK_RANGE(now_ns() - start, 0, 2 * TIME_OUT + 40 * MS);
}

/*
 * A hang-up flushes the bytes that the port has not sent. On a port without a FIFO, that could cut
 * a request short, which the rig counts as a violation.
 */
TEST(a_hang_up_cuts_no_request_short)
{
	int tty = open_port("ideal");

	for (int us = 0; us < 3000; us += 600) {
		CHECK_EQ(set_port_discipline(tty, 29), 0);
		/* The search's first request waits for 40 ms of silence. */
		sleep_ns(40 * MS + us * US);
		end(tty, HANG_UP);
		close(tty);
		tty = open("/dev/ttyRIG0", O_RDWR | O_NOCTTY);
	}
	CHECK_RANGE(line_state("requests"), 3, INT32_MAX);
}
