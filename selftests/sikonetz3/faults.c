// SPDX-License-Identifier: GPL-2.0-only
/* Echo, stray bytes, lost bytes, late replies, and sensors that have no position. */

#include <fcntl.h>
#include <poll.h>

#include "../lib/rig.h"

#define RAW	"in_distance7_raw"
#define FAULT	"in_distance7_fault"

static struct stream stream;

static void start(void)
{
	LINE("add msa111c@7 position=515");
	plug("msa111c");
}

static const struct {
	const char *name;
	int position;
	const char *reply;
} harmless[] = {
	{ "line echo", 515, R },
	{ "fault lead=0", 17, "<00 07 16 11 00 00 00" },
	{ "fault lead=0xff", 515, "<FF 07 16 03 02 00 10" },
	{ "fault lead=7; fault trail=7", 515, "<07 07 16 03 02 00 10 07" },
	{ "fault lead=0x16; fault lead=7", 515, "<07 16 07 16 03 02 00 10" },
	{ "line echo; fault lead=0x87; fault trail=0", 515, "<87 07 16 03 02 00 10 00" },
	{ "fault split=16", 515, R },
	{ "line echo; fault split=16; fault lead=0", 515, "<00 07 16 03 02 00 10" },
	{ "fifo=8", 515, R },
	{ "set 7 delay=250", 515, R },
	{ "set 7 speed=0", 0x0d1311, "<07 16 11 13 0D 1E" },
	{ "set 7 span=0", 0x0a0d0a, "<07 16 0A 0D 0A 1C" },
	/* Positions whose bytes spell an error telegram and the request */
	{ "line echo=0", 0x048387, "<07 16 87 83 04 11" },
	{ "line echo=1", -0x6ee979, "<07 16 87 16 91 11" },
};

TEST_EACH(tolerated_with_no_retry, harmless)
{
	start();
	LINE("set 7 position=%d; %s", row->position, row->name);
	CHECK_EQ(number(RAW), row->position);
	CHECK_TEXT(wire(), text(Q " %s", row->reply));
}

/* Check that the scan with the fault has no position, and that the next scan is good. */
static void check_one_bad_scan(const char *fault)
{
	LINE("fault %s on=0x16", fault);
	for (int i = 0; i < 8 && stream.values[0] != INVALID; i++) {
		stream_next(&stream);
		if (stream.values[0] != INVALID)
			CHECK_EQ(stream.values[0], 515);
	}
	CHECK_EQ(stream.values[0], INVALID);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 515);
}

static const struct {
	const char *name;
} lines[] = { { "line echo=0" }, { "line echo=1" } };

TEST_EACH(every_single_bit_error_truncation_and_break, lines)
{
	start();
	LINE("%s", row->name);
	stream_start(&stream, NULL, 1);
	for (int bit = 0; bit < 48; bit++)
		check_one_bad_scan(text("flip=%d", bit));
	for (int bytes = 1; bytes <= 5; bytes++) {
		check_one_bad_scan(text("cut-head=%d", bytes));
		check_one_bad_scan(text("cut-tail=%d", bytes));
		check_one_bad_scan(text("break=%d", bytes));
	}
	/* A reply that is cut to one byte counts as a time-out, not as corrupt. */
	CHECK_FILE("in_distance7_timeout_count", "2");
	CHECK_FILE("in_distance7_corrupt_count", "61");
}

TEST(a_single_read_tries_three_times)
{
	start();
	LINE("fault flip=20 count=2");
	CHECK_FILE(RAW, "515");
	CHECK_FILE(FAULT, "none");
	CHECK_FILE("in_distance7_corrupt_count", "2");

	LINE("set 7 power=0");
	wire();
	CHECK_FILE(RAW, "ETIMEDOUT");
	CHECK_TEXT(wire(), Q " >87 1B 9C >87 1B 9C");
	CHECK_FILE("in_distance7_timeout_count", "3");
}

TEST(a_late_reply_is_never_served)
{
	add_three();
	LINE("set 7 clock=1000000; set 8 clock=1000000");
	plug("three");
	for (int ms = 35; ms < 140; ms += 7) {
		for (int count = 1; count < 8; count += 3) {
			s64 before = now_ns();
			const char *got;

			/* A reply to an earlier attempt would be 40 ms older than the last. */
			LINE("fault late=%d count=%d", ms, count);
			got = get(RAW);
			if (got[0] != 'E')
				CHECK_RANGE(clock_error(atoll(got), now_ns(), 1000000),
					    -45000, 0);
			if (got[0] != 'E' && ms > 40)
				CHECK_RANGE(clock_error(atoll(got), before, 1000000), 40000,
					    1000000);
			got = get("in_distance9_raw");
			CHECK(got[0] == 'E' || !strcmp(got, "9000"));
			LINE("heal");
			sleep_ns(200 * MS);
			CHECK_FILE("in_distance9_raw", "9000");
			number(RAW);
		}
	}
}

TEST(a_stray_byte_cannot_shift_a_reply_from_address_22)
{
	/*
	 * The stray byte and the reply are 16 16 16 14 02 00 16. The first six bytes have a valid
	 * check byte, and so have the last six.
	 */
	LINE("add msa111c@22 position=0x000214");
	plug("address-22");
	LINE("fault lead=0x16");
	CHECK_EQ(number("in_distance22_raw"), 0x000214);
	CHECK_HAS(wire(), "<16 16 16 14 02 00 16");
	LINE("set 22 position=0x021416");
	CHECK_EQ(number("in_distance22_raw"), 0x021416);
}

static const struct {
	const char *name, *file;
} acknowledged[] = {
	{ "0x48", "in_distance7_calibrate" },
	{ "0x32", "in_distance7_calibrate" },
	{ "0x3b", "in_distance7_status_clear" },
	{ "0x28", "in_distance7_calibration_value" },
};

TEST_EACH(an_echo_is_no_acknowledgement, acknowledged)
{
	LINE("line echo");
	start();
	/* This must hold even if the echo of the previous read was damaged. */
	LINE("fault bad-echo; fault deaf on=%s count=100", row->name);
	CHECK_FILE(RAW, "515");
	CHECK_TEXT(try_put(row->file, "1"), "ETIMEDOUT");
	LINE("heal");
	PUT(row->file, "1");
}

TEST(two_sensors_on_one_address)
{
	start();
	LINE("add msa111c@7 position=9000");
	CHECK_FILE(RAW, "EBADMSG");
	CHECK_FILE(FAULT, "corrupt");
}

TEST(endless_noise_costs_bounded_time_and_log_lines)
{
	plug("msa111c");
	LINE("line noise seed=1");
	for (int i = 0; i < 3; i++)
		CHECK_FILE(RAW, "EBADMSG");
	LINE("line noise=0");
	CHECK_EQ(line_state("requests"), 1 + 3 * 3);
	CHECK_EQ(logged("no position: corrupt"), 1);
}

static const struct {
	const char *name, *error;
} stalls[] = { { "noise=0", "ETIMEDOUT" }, { "noise=1", "EBADMSG" } };

TEST_EACH(a_stalled_port_sends_no_old_request_later, stalls)
{
	start();
	LINE("stall; line %s", row->name);
	CHECK_FILE(RAW, row->error);
	LINE("line noise=0; unstall");
	sleep_ns(50 * MS);
	wire();

	CHECK_FILE(RAW, "515");
	CHECK(!strncmp(wire(), ">87 1B 9C <07 1B", 16));
}

TEST(a_flapping_fault_is_logged_at_a_limited_rate)
{
	start();
	for (int i = 0; i < 40; i++) {
		LINE("set 7 off-tape=%d", !(i % 2));
		CHECK_FILE(RAW, i % 2 ? "515" : "EIO");
	}
	CHECK_EQ(logged("sensor7: "), 10);
	CHECK_FILE("in_distance7_tape_distance_count", "20");
}

static const struct {
	const char *name, *node, *device, *fault;
} no_position[] = {
	{ "off-tape", "msa111c", "msa111c", "tape-distance" },
	{ "adjusting", "msa111c", "msa111c", "sensor-error" },
	{ "off-tape=1", "aea111", "aea111-1", "tape-distance" },
	{ "cable-break", "aea111", "aea111-1", "sensor-error" },
	{ "off-tape no-position=5555555", "msa510", "msa510-1", "tape-distance" },
	{ "off-tape=2", "msa501-bus", "msa501", "sensor-error" },
	{ "implausible", "msa501-bus", "msa501", "sensor-error" },
	{ "speed=1000001", "msa501-bus", "msa501", "sensor-error" },
	{ "too-fast", "msac501-unscaled", "msac501", "sensor-error" },
	{ "cable-break=2", "ma10-ssi", "ma10-4-ssi", "sensor-error" },
	{ "position=0x7fffff", "aea111", "aea111-1", "sensor-error" },
};

TEST_EACH(a_sensor_says_that_it_has_no_position, no_position)
{
	LINE("add %s@7", row->device);
	plug(row->node);
	LINE("set 7 %s", row->name);
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(FAULT, row->fault);
	LINE("set 7 off-tape=0 adjusting=0 cable-break=0 implausible=0 too-fast=0");
	LINE("set 7 speed=0 position=-8388608");
	CHECK_FILE(RAW, "-8388608");
}

TEST(the_temperature_warning_costs_no_position)
{
	start();
	CHECK_FILE("in_distance7_status_flags", "none");
	LINE("set 7 hot");
	CHECK_FILE("in_distance7_status_flags", "temperature-warning");
	CHECK_FILE(RAW, "515");
}

TEST(fault_wakes_poll_on_a_change)
{
	struct pollfd fault = { .events = POLLPRI };
	char name[32] = "";

	start();
	stream_start(&stream, NULL, 1);
	fault.fd = open(text("%s/" FAULT, device_path()), O_RDONLY);
	CHECK_EQ(read(fault.fd, name, sizeof(name)), 5);
	CHECK_EQ(poll(&fault, 1, 200), 0);
	LINE("set 7 power=0");
	CHECK_EQ(poll(&fault, 1, 2000), 1);
	CHECK_EQ(pread(fault.fd, name, sizeof(name), 0), 9);
	CHECK_TEXT(name, "no-reply\n");
	CHECK_EQ(poll(&fault, 1, 200), 0);
}

TEST(speed_limit_catches_what_xor_cannot)
{
	start();
	LINE("fault flip-pair=20");
	CHECK_EQ(number(RAW), 515 + (1 << 20));
	CHECK_FILE(RAW, "515");

	PUT("in_distance7_speed_limit", "10000");
	LINE("fault flip-pair=20");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(FAULT, "jump");
	CHECK_FILE(RAW, "515");
	CHECK_FILE("in_distance7_jump_count", "1");
}

TEST(speed_limit_recovers_after_a_real_jump)
{
	start();
	PUT("in_distance7_speed_limit", "10000");
	LINE("set 7 position=900000");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(RAW, "900000");
}

TEST(speed_limit_lets_motion_and_settings_pass)
{
	start();
	LINE("set 7 position=400000 speed=9000");
	number(RAW);
	PUT("in_distance7_speed_limit", "10000");
	stream_start(&stream, NULL, 8);
	PUT("in_distance7_count_direction", "down");
	stream_fresh(&stream);
	CHECK_RANGE(stream.values[0], -420000, -400000);
	PUT("in_distance7_calibrate", "1");
	stream_fresh(&stream);
	CHECK_RANGE(stream.values[0], -20000, 0);
	CHECK_FILE("in_distance7_jump_count", "0");
}

TEST(tracepoints_show_each_telegram)
{
	const char *trace;

	start();
	PUT("/sys/kernel/tracing/events/sikonetz3/enable", "1");
	CHECK_FILE(RAW, "515");
	PUT("/sys/kernel/tracing/events/sikonetz3/enable", "0");
	trace = get("/sys/kernel/tracing/trace");
	CHECK_HAS(trace, "-0: 87 16 91");
	CHECK_HAS(trace, "sikonetz3_rx: ");
	CHECK_HAS(trace, "address=7 command=16 data=000203 error=0");
}
