// SPDX-License-Identifier: GPL-2.0-only
/* The line discipline, on the rig's emulated UART. */

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include "../../drivers/sikonetz3/uapi.h"
#include "../lib/rig.h"

static struct stream stream;
static int tty;

static int set_discipline(int number)
{
	return ioctl(tty, TIOCSETD, &number) ? errno : 0;
}

static void open_tty(void)
{
	try_plug("tty");
	tty = open("/dev/ttyRIG0", O_RDWR | O_NOCTTY);
	CHECK(tty >= 0);
}

static void attach(void)
{
	open_tty();
	CHECK_EQ(set_discipline(29), 0);
	wait_for_search();
}

static int describe(const struct sikonetz3_ldisc_bus *bus)
{
	return ioctl(tty, SIKONETZ3_IOC_DESCRIBE, bus) ? errno : 0;
}

TEST(the_scan_finds_every_model_and_only_reads)
{
	static const char * const found[][3] = {
		{ "msa510-1", "distance1" }, { "msa111c", "distance4" },
		{ "aea111-1", "distance7" },
		{ "ma501", "distance10" }, { "ma10-4-incremental", "distance13" },
		{ "ma10-4-ssi", "distance16" }, { "ma10-4-speed", "velocity19" },
		{ "ma10-4-pieces", "count22" }, { "other", "distance25", "sikonetz3-node" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(found); i++)
		LINE("add %s@%zu position=%zu", found[i][0], 1 + 3 * i, 100 + i);
	attach();
	for (const char *request = wire(); (request = strchr(request, '>')); request++)
		CHECK_HAS("1B 10 16 18 1C 1E 1F 6C", text("%.2s", request + 4));

	for (size_t i = 0; i < ARRAY_SIZE(found); i++) {
		CHECK_FILE(text("in_%s_model", found[i][1]), found[i][2] ?: found[i][0]);
		CHECK_EQ(number(text("in_%s_raw", found[i][1])), 100 + i);
	}
	CHECK_FILE("in_distance10_scale", "ENOENT");
}

TEST(the_scan_goes_on_until_a_sensor_has_power)
{
	open_tty();
	CHECK_EQ(set_discipline(29), 0);
	sleep_ns(6 * SECOND);
	CHECK_EQ(logged("no sensor answers"), 1);
	LINE("add msa111c@31 position=5");
	wait_for_search();
	CHECK_FILE("in_distance31_raw", "5");
}

TEST(power_that_comes_in_mid_scan_brings_the_whole_bus)
{
	open_tty();
	CHECK_EQ(set_discipline(29), 0);
	while (line_state("requests") < 10)
		sleep_ns(10 * MS);
	LINE("add msa111c@2 position=2; add msa111c@20 position=20");
	wait_for_search();
	CHECK_FILE("in_distance2_raw", "2");
	CHECK_FILE("in_distance20_raw", "20");
}

TEST(the_scan_warns_of_a_collision)
{
	LINE("add msa111c@1; add msa510-1@1; add msa111c@2");
	attach();
	CHECK_EQ(logged("garbled replies from address 1: addresses may collide"), 1);
	CHECK_FILE("in_distance1_raw", "ENOENT");
}

TEST(an_xoff_from_before_the_attach_does_not_stop_the_port)
{
	struct termios termios;

	LINE("add msa111c@7 position=0x13");
	open_tty();
	CHECK_EQ(tcgetattr(tty, &termios), 0);
	cfmakeraw(&termios);
	cfsetspeed(&termios, B19200);
	termios.c_iflag = IXON;
	CHECK_EQ(tcsetattr(tty, TCSANOW, &termios), 0);
	CHECK_EQ(write(tty, "\x87\x16\x91", 3), 3);
	sleep_ns(50 * MS);
	CHECK_TEXT(wire(), Q " <07 16 13 00 00 02");

	CHECK_EQ(set_discipline(29), 0);
	wait_for_search();
	CHECK_FILE("in_distance7_raw", "19");
}

TEST(a_description_replaces_the_scan_and_a_bad_one_changes_nothing)
{
	struct sikonetz3_ldisc_bus bus = {
		.count = 2,
		.sensors = {
			{ .address = 9, .model = "msa111c" },
			{ .address = 3, .model = "ma501", .steps = 360, .label = "table" },
		},
	};

	/* Programs built against this layout must go on working. */
	CHECK_EQ(SIKONETZ3_IOC_DESCRIBE, 0x4da0b930);
	LINE("add ma501@3 position=90");
	attach();
	CHECK_EQ(describe(&bus), 0);
	CHECK(select_device("sikonetz3-ttyRIG0"));
	CHECK_FILE("in_angl3_label", "table");
	CHECK_FILE("in_distance9_raw", "ETIMEDOUT");

	bus.sensors[0].address = 3;
	CHECK_EQ(describe(&bus), EINVAL);
	bus.sensors[0].address = 9;
	memset(bus.sensors[0].label, 'x', sizeof(bus.sensors[0].label));
	CHECK_EQ(describe(&bus), EINVAL);
	bus.count = 32;
	CHECK_EQ(describe(&bus), EINVAL);
	CHECK_EQ(describe(NULL), EFAULT);
	CHECK_FILE("in_angl3_raw", "90");
}

static void try_without_privilege(void)
{
	struct sikonetz3_ldisc_bus bus = { .count = 1, .sensors = { { 1, .model = "ma501" } } };
	int current;

	CHECK_EQ(setuid(65534), 0);
	CHECK_EQ(ioctl(tty, TIOCGETD, &current), 0);
	CHECK_EQ(current ? describe(&bus) : set_discipline(29), EPERM);
}

TEST(attaching_and_describing_need_cap_sys_admin)
{
	open_tty();
	finish(background(try_without_privilege));
	CHECK_EQ(set_discipline(29), 0);
	finish(background(try_without_privilege));
}

static int expected_error;

static void open_without_privilege(void)
{
	CHECK_EQ(setuid(65534), 0);
	CHECK_EQ(open("/dev/ttyRIG0", O_RDWR | O_NOCTTY) < 0 ? errno : 0, expected_error);
}

/* Any program that has the port open may change its discipline. */
TEST(only_root_can_open_the_port_of_a_bus)
{
	open_tty();
	CHECK_EQ(fchmod(tty, 0666), 0);
	CHECK_EQ(set_discipline(29), 0);
	expected_error = EBUSY;
	finish(background(open_without_privilege));

	CHECK_EQ(set_discipline(0), 0);
	expected_error = 0;
	finish(background(open_without_privilege));
}

TEST(a_pty_master_is_refused)
{
	tty = posix_openpt(O_RDWR | O_NOCTTY);
	CHECK_EQ(set_discipline(29), EOPNOTSUPP);
}

TEST(the_parameter_selects_another_number)
{
	CHECK_EQ(system("rmmod sikonetz3-ldisc"), 0);
	CHECK(system("modprobe sikonetz3-ldisc ldisc=0 2>/dev/null"));
	CHECK_EQ(system("modprobe sikonetz3-ldisc ldisc=28"), 0);
	LINE("add msa111c@1 position=5");
	open_tty();
	CHECK_EQ(set_discipline(28), 0);
	wait_for_search();
	CHECK_FILE("in_distance1_raw", "5");
	CHECK_EQ(set_discipline(0), 0);
	CHECK_EQ(system("rmmod sikonetz3-ldisc && modprobe sikonetz3-ldisc"), 0);
}

static void read_until_it_ends(void)
{
	close(tty);
	stream_start(&stream, NULL, 4);
	stream_next(&stream);
	CHECK_EQ(stream.values[2], 9000);
	while (iio_buffer_refill(stream.buffer) > 0)
		;
}

static void calibrate(void)
{
	close(tty);
	try_put("in_distance7_calibrate", "1");
}

static const struct {
	const char *name;
} endings[] = { { "detach" }, { "close" }, { "hang up" }, { "unplug" } };

TEST_EACH(ending_while_streaming_and_writing, endings)
{
	pid_t reader, writer;

	add_three();
	LINE("set 7 write-ms=300");
	attach();
	reader = background(read_until_it_ends);
	sleep_ns(SECOND);
	writer = background(calibrate);
	while (!line_state("7.programming"))
		sleep_ns(MS);

	if (row == &endings[0])
		CHECK_EQ(set_discipline(0), 0);
	else if (row == &endings[1])
		close(tty);
	else if (row == &endings[2])
		CHECK_EQ(ioctl(tty, TIOCVHANGUP), 0);
	else
		PUT(RIG "plug", "none");

	finish(reader);
	finish(writer);
	CHECK(!select_device("sikonetz3-ttyRIG0"));
	/* An unplugged port sends no more. */
	if (row != &endings[3])
		CHECK_EQ(line_state("7.programming") + line_state("8.frozen"), 0);
}

TEST(detaching_in_mid_scan)
{
	add_three();
	open_tty();
	for (int ms = 0; ms < 1400; ms += 173) {
		CHECK_EQ(set_discipline(29), 0);
		sleep_ns(ms * MS);
		CHECK_EQ(set_discipline(0), 0);
		CHECK(!select_device("sikonetz3-ttyRIG0"));
	}
}
