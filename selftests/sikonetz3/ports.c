// SPDX-License-Identifier: GPL-2.0-only
/* The bus on ports that behave as real UARTs and USB adapters do. */

#include <linux/serial.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "../lib/ports.h"

#define MHZ	1000000
#define RAW	"in_distance7_raw"
#define SCANS	8

static struct stream stream;

TEST_EACH(iio_readdev_streams_true_positions, ports)
{
	struct {
		s32 counts[2];
		s64 timestamp;
	} scans[SCANS];
	FILE *output;

	start_port(row, MHZ);
	PUT("current_timestamp_clock", "monotonic");
	output = popen(text("iio_readdev -T 0 -b 4 -s %d sikonetz3 2>/dev/null", SCANS), "r");
	CHECK_EQ(fread(scans, sizeof(scans[0]), SCANS, output), SCANS);
	CHECK_EQ(pclose(output), 0);

	for (int i = 0; i < SCANS; i++) {
		CHECK(scans[i].counts[0] != INVALID);
		CHECK_EQ(scans[i].counts[1], scans[i].counts[0]);
		CHECK_RANGE(clock_error(scans[i].counts[0], scans[i].timestamp, MHZ),
			    -row->tolerance_us, row->tolerance_us);
	}
	CHECK_FILE("in_distance7_corrupt_count", "0");
}

/* A late error reply looks like the answer to the next request, which is still being sent. */
TEST(a_late_error_reply_hurries_no_request)
{
	start_port(&ports[0], MHZ);
	stream_start(&stream, NULL, 1);
	for (int ms = 35; ms <= 41; ms++) {
		LINE("fault garble to=8 on=0x16; fault late=%d to=8 on=0x16", ms);
		for (int i = 0; i < 8; i++) {
			stream_next(&stream);
			CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, MHZ),
				    -100, 100);
		}
	}
}

/* With one sensor there is no freeze, so the sensor latches at the end of the read request. */
TEST(one_sensor_is_stamped_right_where_the_write_blocks)
{
	start_port(&ports[1], MHZ);
	stream_start(&stream, "distance8", 1);
	for (int i = 0; i < 4; i++) {
		stream_next(&stream);
		CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, MHZ), -100, 100);
	}
}

static const struct {
	const char *name, *axes;
} stamped_by[] = { { "the freeze", NULL }, { "the request", "distance8" } };

TEST_EACH(a_softirq_during_the_write_leaves_the_timestamp_right, stamped_by)
{
	start_port(&ports[0], MHZ);
	LINE("softirq-us=400");
	stream_start(&stream, row->axes, 1);
	for (int i = 0; i < 4; i++) {
		stream_next(&stream);
		CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, MHZ), -100, 100);
	}
}

static const struct {
	const char *name;
} late_ports[] = {
	{ "pl011-rs485" },
	{ "am335x-rs485; irq-latency-us=130" },
	{ "imx-rs485; irq-latency-us=130" },
	{ "designware-rs485; irq-latency-us=30" },
};

TEST_EACH(a_late_release_is_a_fault_until_the_sensor_waits, late_ports)
{
	LINE("port %s; add msa111c@7 position=515", row->name);
	plug("msa111c");
	for (int i = 0; i < 2; i++)
		CHECK_HAS("EBADMSG 515", get(RAW));
	CHECK_RANGE(number("in_distance7_corrupt_count"), 1, 7);
	CHECK_FILE("in_distance7_timeout_count", "0");

	LINE("set 7 delay=40");
	CHECK_FILE(RAW, "515");
}

TEST(the_search_names_a_late_release)
{
	LINE("add msa111c@1; irq-latency-us=130");
	CHECK_EQ(set_port_discipline(open_port("am335x-rs485"), 29), 0);
	sleep_ns(2 * SECOND);
	CHECK_EQ(logged("or the port releases the line too late"), 1);
}

static const struct {
	const char *name;
} tty_kinds[] = { { "16550a" }, { "ftdi" } };

static int attach_one(const char *profile)
{
	int tty = open_port(profile);

	LINE("add msa111c@7 position=515");
	attach_port(tty);

	return tty;
}

TEST_EACH(no_flagged_byte_gets_into_a_position, tty_kinds)
{
	attach_one(row->name);
	for (int byte = 1; byte <= 6; byte++) {
		LINE("fault flip-pair=20; framing-error=%d", byte);
		CHECK_FILE(RAW, "515");
		CHECK_EQ(number("in_distance7_corrupt_count"), byte);
	}

	/* With its bytes 3 and 5 made zero, this reply would still have a valid check byte. */
	LINE("set 7 position=0x051105; fault flip=16; fault flip=18; line-break=5");
	CHECK_EQ(number(RAW), 0x051105);
}

TEST(a_flagged_glitch_before_the_reply_costs_nothing)
{
	attach_one("16550a");
	LINE("fault lead=0; framing-error=1");
	wire();
	CHECK_FILE(RAW, "515");
	CHECK_TEXT(wire(), Q " <00 07 16 03 02 00 10");
}

TEST(the_next_discipline_gets_no_signal_from_a_break)
{
	int tty = attach_one("16550a");
	struct termios termios;

	CHECK_EQ(set_port_discipline(tty, 0), 0);
	CHECK_EQ(tcgetattr(tty, &termios), 0);
	CHECK_EQ(termios.c_iflag, 0);
}

TEST(a_port_that_cannot_do_19200_baud_is_named)
{
	LINE("max-baud=9600");
	CHECK_EQ(set_port_discipline(open_port("16550a"), 29), ERANGE);
	CHECK_EQ(logged("ttyRIG0: the port cannot do 19200 baud"), 1);
}

/* A request cannot be taken back from a USB adapter, so the driver must not queue another. */
TEST(requests_do_not_pile_up_in_a_stalled_adapter)
{
	attach_one("ftdi");
	LINE("stall");
	wire();
	CHECK_FILE(RAW, "ETIMEDOUT");
	CHECK_TEXT(try_put("in_distance7_calibrate", "1"), "ETIMEDOUT");
	LINE("unstall");
	CHECK_FILE(RAW, "515");
	CHECK(!strncmp(wire(), Q " " R " >87 1B 9C <07 1B", 45));
}

TEST(a_stream_over_a_stalling_adapter_has_no_old_position)
{
	start_port(&ports[7], MHZ);
	stream_start(&stream, NULL, 1);
	for (int ms = 0; ms < 12; ms++) {
		int good = 0;

		sleep_ns(ms * MS);
		LINE("stall");
		sleep_ns((150 + 7 * ms) * MS);
		LINE("unstall");
		/* The buffer has overflowed, so this reads across the stall. */
		for (s64 since = now_ns(); stream.timestamp < since || good < 2;) {
			stream_next(&stream);
			good = 0;
			for (int i = 0; i < 2; i++) {
				if (stream.values[i] == INVALID)
					continue;
				CHECK_RANGE(clock_error(stream.values[i], stream.timestamp, MHZ),
					    -1000, 1000);
				good++;
			}
		}
	}
}

TEST(an_adapter_that_had_low_latency_keeps_it)
{
	struct serial_struct serial = { .flags = ASYNC_LOW_LATENCY };
	int tty = open_port("ftdi");

	CHECK_EQ(ioctl(tty, TIOCSSERIAL, &serial), 0);
	CHECK_EQ(set_port_discipline(tty, 29), 0);
	CHECK_EQ(set_port_discipline(tty, 0), 0);
	CHECK_EQ(line_state("latency-ms"), 1);
}
