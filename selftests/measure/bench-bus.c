// SPDX-License-Identifier: GPL-2.0-only
/* A bus's rate on each port, beside what a loop in user space achieves. */

#include <math.h>

#include "../../tools/common/serial.h"
#include "../lib/bench.h"
#include "../lib/ports.h"

static const struct bus_case {
	const char *name;
	int sensors, scans;
	enum load load;
	const char *line;
} bus_cases[] = {
	{ "1 sensor", 1, 400 },
	{ "2 sensors", 2, 200 },
	{ "3 sensors", 3, 400 },
	{ "5 sensors", 5, 100 },
	{ "10 sensors", 10, 60 },
	{ "20 sensors", 20, 40 },
	{ "31 sensors", 31, 40 },
	{ "1 sensor, busy", 1, 200, BUSY },
	{ "1 sensor, busy, reply in one piece", 1, 400, BUSY, "fifo=6" },
	{ "1 sensor, busy, reply in one piece, real-time workers", 1, 200, BUSY_TUNED, "fifo=6" },
};

TEST_EACH(driver, bus_cases)
{
	LINE("%s;", row->line ?: "");
	start_bus(row->sensors, BUS_FLAT_OUT);
	start_load(row->load);
	measure(next_scan, row->scans, scan_ns(row->sensors), row->load);
}

/* This includes the first scans, in which the driver still asks the dead sensor each time. */
TEST(driver_as_one_of_three_dies)
{
	s64 died, first, last, error;

	start_bus(3, BUS_FLAT_OUT);
	start_load(IDLE);
	for (int i = 0; i < 16; i++)
		next_scan(&error);
	LINE("set 2 power=0");
	died = now_ns();
	do {
		first = next_scan(&error);
	} while (bench_stream.values[1] != INVALID);
	CHECK_RANGE(first - died, -scan_ns(3), scan_ns(3));
	for (int i = 0; i < 300; i++)
		last = next_scan(&error);
	printf("# first-300-scans-of-limit=%.1f%%\n", 100.0 * 300 * scan_ns(2) / (last - first));
}

TEST(driver_with_one_of_three_dead)
{
	start_bus(3, BUS_FLAT_OUT);
	LINE("set 2 power=0");
	start_load(IDLE);
	measure(next_scan, 1000, scan_ns(2), IDLE);
}

static int port, loop_sensors, echo_bytes;

/* The same protocol without the driver: one write to the tty, then blocking reads */
static s64 next_by_tty(s64 *error)
{
	s64 latched = now_ns() + FREEZE_NS;
	u8 reply[6];

	if (loop_sensors > 1)
		CHECK_EQ(write(port, "\xc0\x4f\x8f", 3), 3);
	for (u8 address = 1; address <= loop_sensors; address++) {
		CHECK_EQ(write(port, (u8[]){ 0x80 | address, 0x16, 0x96 ^ address }, 3), 3);
		if (echo_bytes)
			CHECK_EQ(read(port, reply, echo_bytes), echo_bytes);
		CHECK_EQ(read(port, reply, 6), 6);
	}
	*error = llabs(clock_error(reply[2] | reply[3] << 8 | reply[4] << 16, latched, MHZ)) * US;

	return latched;
}

static void loop_by_hand(const char *profile, int sensors)
{
	struct termios termios;

	port = open_port(profile);
	CHECK_EQ(serial_configure(port, 19200), 0);
	tcgetattr(port, &termios);
	termios.c_cc[VMIN] = 6;
	tcsetattr(port, TCSANOW, &termios);
	loop_sensors = sensors;
}

TEST_EACH(tty_loop, bus_cases)
{
	add_clocks(row->sensors);
	loop_by_hand("ideal", row->sensors);
	LINE("%s;", row->line ?: "");
	start_load(row->load);
	become_real_time(50);
	measure(next_by_tty, row->scans, scan_ns(row->sensors), row->load);
}

#define BIT_NS	52083

/* A port's shortest period is POLL_NS plus @held_ns, the time for which it holds the reply back. */
static const struct {
	const char *name;
	s64 held_ns;
	const char *line;
	int echo_bytes;
} uarts[] = {
	{ "pl011", 32 * BIT_NS },
	/* With an MSA111C that waits 840 us */
	{ "pl011-rs485", 32 * BIT_NS + 714 * US, "set 1 delay=40" },
	{ "am335x-rs485", 40 * BIT_NS },
	{ "imx-rs485", 80 * BIT_NS },
	{ "designware-rs485", 40 * BIT_NS },
	/* With its echo, the reply's fifth byte reaches the trigger level. */
	{ "stm32-rs485", 10 * BIT_NS, NULL, 3 },
	{ "16550a", 40 * BIT_NS },
};

TEST_EACH(driver_under_serdev, uarts)
{
	LINE("port %s", row->name);
	add_clocks(31);
	LINE("%s;", row->line ?: "");
	plug("full");
	PUT("sampling_frequency", BUS_FLAT_OUT);
	stream_first_sensors(1);
	start_load(IDLE);
	measure(next_scan, row->line ? 100 : 200, POLL_NS + row->held_ns, IDLE);
}

TEST_EACH(tty_loop_on, uarts)
{
	add_clocks(1);
	LINE("%s;", row->line ?: "");
	loop_by_hand(row->name, 1);
	echo_bytes = row->echo_bytes;
	become_real_time(50);
	measure(next_by_tty, row->line ? 100 : 200, POLL_NS + row->held_ns, IDLE);
}

static const struct {
	const char *name, *profile, *command;
} attachments[] = {
	{ "ftdi, ldattach", "ftdi", "ldattach -s 19200 -8 -n -1 -d 29 /dev/ttyRIGUSB0" },
	{ "ftdi, sikoctl attach", "ftdi", "sikoctl attach /dev/ttyRIGUSB0" },
	{ "16550a, sikoctl attach", "16550a", "sikoctl attach /dev/ttyRIG0" },
	{ "designware, sikoctl attach", "designware-rs485", "sikoctl attach /dev/ttyRIG0" },
};

/* The rate against the wire's limit, with no tuning but what the attaching command does */
TEST_EACH(line_discipline, attachments)
{
	add_clocks(1);
	close(open_port(row->profile));
	CHECK_EQ(system(text("%s >/dev/null 2>&1 &", row->command)), 0);
	for (int i = 0; i < 100 && !logged("sensors found"); i++)
		sleep_ns(100 * MS);
	CHECK(select_device(text("sikonetz3-%s", strrchr(row->command, '/') + 1)));
	PUT("sampling_frequency", BUS_FLAT_OUT);
	stream_first_sensors(1);
	measure(next_scan, 200, POLL_NS, IDLE);
}

TEST(tty_loop_on_ftdi)
{
	add_clocks(1);
	loop_by_hand("ftdi", 1);
	become_real_time(50);
	measure(next_by_tty, 100, POLL_NS, IDLE);
}

TEST(built_in_clock_just_above_the_limit)
{
	start_bus(3, "63");
	measure(next_scan, 300, scan_ns(3), IDLE);
}

TEST(trigger_just_above_the_limit)
{
	add_clocks(31);
	try_plug("trigger");
	plug("full");
	PUT("trigger/current_trigger", "siko-rig");
	PUT("/sys/devices/platform/trigger/period_ns", "4700000");
	stream_first_sensors(1);
	measure(next_scan, 600, scan_ns(1), IDLE);
}

TEST(sysfs_read_beside_three_sensors_flat_out)
{
	s64 longest = 0;

	start_bus(3, BUS_FLAT_OUT);
	for (int i = 0; i < 200; i++) {
		s64 start;

		sleep_ns(20 * MS + i * 97 * US);
		start = now_ns();
		number("in_distance1_raw");
		longest = fmax(longest, now_ns() - start - POLL_NS);
	}
	printf("# longest-wait=%.2f scans\n", (double)longest / scan_ns(3));
}
