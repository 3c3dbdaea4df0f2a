// SPDX-License-Identifier: GPL-2.0-only
/* Settings are safe: the right device, the right value, once, and no mode left on. */

#include <signal.h>
#include <sys/wait.h>

#include "../lib/rig.h"

#define VALUE	"in_distance7_calibration_value"

static const struct {
	const char *name, *device;
} impostors[] = {
	{ "msa510", "ma10-4-incremental" },
	{ "msa111c", "aea111-1" },
	{ "ma10-incremental", "ma501" },
	{ "ma10-incremental", "ma10-4-speed" },
	{ "ma501", "ma10-4-ssi" },
};

TEST_EACH(a_wrong_device_is_neither_served_nor_written, impostors)
{
	bool ma501 = !strcmp(row->name, "ma501");

	LINE("add %s@7 position=515", row->device);
	plug(row->name);
	CHECK_FILE("in_distance7_raw", "ENODEV");
	CHECK_FILE("in_distance7_fault", "wrong-device");
	CHECK_TEXT(try_put(ma501 ? "out_distance7_raw" : VALUE, "5"), "ENODEV");
	CHECK_TEXT(try_put("in_distance7_calibrate", "1"), ma501 ? "ENOENT" : "ENODEV");
	CHECK(!strstr(wire(), ">07 "));
	CHECK_EQ(line_state("7.eeprom-writes"), 0);
	CHECK_EQ(logged("the device with identifier"), 1);
}

/*
 * These displays all report the same identifier, but a speed must not pass for a position. The
 * exception is the incremental MA10/4, whose answers fit every variant of the MA10/4.
 */
static const struct {
	const char *name, *device, *raw;
} displays[] = {
	{ "ma501", "ma501", "in_distance7_raw" },
	{ "ma10-incremental", "ma10-4-incremental", "in_distance7_raw" },
	{ "ma10-ssi", "ma10-4-ssi", "in_distance7_raw" },
	{ "ma10-speed", "ma10-4-speed", "in_velocity7_raw" },
	{ "ma10-pieces", "ma10-4-pieces", "in_count7_raw" },
};

static void check_displays(const char *habits, const char *raw, size_t described)
{
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++) {
		LINE("add %s@7 position=515 %s", displays[i].device, habits);
		CHECK_FILE(raw, i == described || (i == 1 && described > 1) ? "515" : "ENODEV");
		LINE("remove 7");
		CHECK_FILE(raw, "ETIMEDOUT");
	}
}

TEST_EACH(no_display_passes_that_shows_itself_to_be_another, displays)
{
	plug(row->name);
	check_displays("", row->raw, row - displays);
	check_displays("ignore-unknown", row->raw, row - displays);
	/* As in the manual's other edition */
	check_displays("answer=0x1e", row->raw, row - displays);
	check_displays("answer=0x1f", row->raw, row - displays);
}

static void start(void)
{
	LINE("add msa510-1@7 position=515");
	plug("msa510");
}

TEST(a_swap_is_noticed_before_a_write)
{
	start();
	LINE("remove 7; add ma10-4-incremental@7");
	CHECK_TEXT(try_put("in_distance7_scale", "0.001"), "ENODEV");
	CHECK_EQ(line_state("7.eeprom-writes"), 0);
}

TEST(a_swap_is_noticed_after_a_failure)
{
	start();
	LINE("remove 7");
	CHECK_FILE("in_distance7_raw", "ETIMEDOUT");
	LINE("add msa111c@7");
	CHECK_FILE("in_distance7_raw", "ENODEV");
}

TEST(a_swap_is_noticed_after_a_pause)
{
	start();
	LINE("remove 7; add msa111c@7");
	sleep_ns(2100 * MS);
	CHECK_FILE("in_distance7_raw", "ENODEV");
}

TEST(loading_reading_and_streaming_write_nothing)
{
	struct stream stream;

	add_three();
	plug("three");
	CHECK_EQ(system(text("cat %s/in_* >/dev/null 2>&1; true", device_path())), 0);
	CHECK_HAS(wire(), ">87 18 9F");
	stream_start(&stream, NULL, 4);
	stream_next(&stream);
	stream_stop(&stream);
	for (int address = 7; address <= 9; address++)
		CHECK_EQ(line_state(text("%d.eeprom-writes", address)), 0);
}

static const struct {
	const char *name, *value, *error;
} bad_values[] = {
	{ "calibration_value", "1000000", "ERANGE" },
	{ "calibration_value", "4294967297", "ERANGE" },
	{ "calibration_value", "1.5", "EINVAL" },
	{ "calibration_value", "0x10", "EINVAL" },
	{ "calibbias", "-1000000", "ERANGE" },
	{ "count_direction", "left", "EINVAL" },
	{ "decimal_places", "5", "ERANGE" },
	{ "display_per_revolution", "60000", "ERANGE" },
	{ "pulses_per_revolution", "-1", "ERANGE" },
	{ "display_divisor", "2", "EINVAL" },
	{ "configuration_bits", "0x1000000", "ERANGE" },
	{ "calibrate", "0", "EINVAL" },
	{ "status_clear", "yes", "EINVAL" },
	{ "speed_limit", "-1", "EINVAL" },
	{ "scale", "0.001", "EINVAL" },
};

TEST_EACH(a_bad_value_sends_nothing, bad_values)
{
	LINE("add ma10-4-incremental@7");
	plug("ma10-incremental");
	CHECK_TEXT(try_put(text("in_distance7_%s", row->name), row->value), row->error);
	CHECK_TEXT(wire(), "");
}

TEST(the_eight_resolutions)
{
	static const char * const scales[] = {
		"0.010000000", "0.001000000", "0.000100000", "0.000010000",
		"0.025400000", "0.002540000", "0.000254000", "0.000025400",
	};
	static const int counts[] = { 254, 2540, 25400, 254000, 100, 1000, 10000, 100000 };

	start();
	LINE("set 7 position=254000");
	for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
		CHECK_HAS(get("in_distance7_scale_available"), scales[i]);
		PUT("in_distance7_scale", scales[i]);
		CHECK_FILE("in_distance7_scale", scales[i]);
		CHECK_EQ(number("in_distance7_raw"), counts[i]);
	}
	wire();
	CHECK_TEXT(try_put("in_distance7_scale", "0.00002"), "EINVAL");
	CHECK_TEXT(try_put("in_distance7_scale", "-0.001"), "EINVAL");
	CHECK_TEXT(try_put(VALUE, "8388608"), "ERANGE");
	CHECK_TEXT(wire(), "");
}

TEST(a_leading_zero_is_not_octal)
{
	start();
	PUT(VALUE, "010\n");
	CHECK_FILE(VALUE, "10");
}

TEST(settings_survive_a_power_cycle)
{
	start();
	PUT(VALUE, "1000");
	PUT("in_distance7_calibrate", "1");
	PUT("in_distance7_count_direction", "down");
	LINE("set 7 power=0 position=615 power=1");
	CHECK_FILE("in_distance7_raw", "900");
	CHECK_FILE("in_distance7_count_direction_available", "up down");
}

static const struct {
	const char *name, *result;
	int writes;
} mishaps[] = {
	{ "set 7 write-ms=900", "ok", 1 },
	{ "set 7 write-ms=900 ack-first", "ok", 1 },
	{ "set 7 short=0x28", "ok", 1 },
	{ "fault silent on=0x32", "ok", 1 },
	{ "fault silent on=0x32 count=3", "ETIMEDOUT", 0 },
	{ "fault silent on=0x28", "ok", 1 },
	{ "fault deaf on=0x28", "ETIMEDOUT", 0 },
	{ "fault garble on=0x28", "EBADMSG", 0 },
	{ "fault deaf on=0x33 count=5", "ok", 1 },
	{ "fault away=200 on=0x28", "ETIMEDOUT", 0 },
	{ "set 7 refuse=0x28", "EIO", 0 },
	{ "set 7 worn-out", "EIO", 1 },
};

TEST_EACH(a_write_tells_the_truth_and_leaves_programming_mode, mishaps)
{
	start();
	LINE("%s", row->name);
	CHECK_TEXT(try_put(VALUE, "1234"), row->result);
	CHECK_EQ(line_state("7.programming"), 0);
	CHECK_EQ(line_state("7.eeprom-writes"), row->writes);
	CHECK_FILE(VALUE, strcmp(row->result, "ok") ? "0" : "1234");
}

TEST(programming_mode_is_left_when_the_line_returns)
{
	start();
	LINE("fault deaf on=0x33 count=1000");
	CHECK_TEXT(try_put("in_distance7_calibrate", "1"), "ETIMEDOUT");
	CHECK_EQ(line_state("7.programming"), 1);
	LINE("heal");
	CHECK_FILE("in_distance7_raw", "0");
	CHECK_EQ(line_state("7.programming"), 0);
}

TEST(calibrating_is_never_repeated)
{
	start();
	LINE("fault silent on=0x48");
	CHECK_TEXT(try_put("in_distance7_calibrate", "1"), "ETIMEDOUT");
	CHECK_EQ(line_state("7.eeprom-writes"), 1);
}

static void write_value(void)
{
	PUT(VALUE, "1234");
}

TEST(a_killed_writer_leaves_programming_mode)
{
	pid_t writer;

	start();
	LINE("set 7 write-ms=600");
	writer = background(write_value);
	while (!line_state("7.programming"))
		sleep_ns(MS);
	kill(writer, SIGKILL);
	waitpid(writer, NULL, 0);
	CHECK_EQ(line_state("7.programming"), 0);
	CHECK_FILE(VALUE, "1234");
}

TEST(only_a_change_of_scale_is_refused_while_streaming)
{
	struct stream stream;

	LINE("add ma10-4-incremental@7");
	plug("ma10-incremental");
	stream_start(&stream, NULL, 1);
	CHECK_TEXT(try_put("in_distance7_display_per_revolution", "5"), "EBUSY");
	CHECK_TEXT(try_put("in_distance7_pulses_per_revolution", "5"), "EBUSY");
	CHECK_TEXT(try_put("in_distance7_display_divisor", "10"), "EBUSY");
	PUT("in_distance7_calibbias", "40");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 40);
	stream_stop(&stream);

	PUT("in_distance7_display_divisor", "10");
	CHECK_EQ(logged("check that the described scale still fits"), 1);
}

TEST(a_stream_never_changes_its_scale)
{
	struct stream stream;

	start();
	stream_start(&stream, NULL, 1);
	CHECK_TEXT(try_put("in_distance7_scale", "0.001"), "EBUSY");
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 515);

	LINE("remove 7");
	stream_fresh(&stream);
	LINE("add msa510-1@7 position=51500 resolution=1");
	for (int i = 0; i < 150; i++) {
		stream_next(&stream);
		CHECK_EQ(stream.values[0], INVALID);
	}
	CHECK_FILE("in_distance7_fault", "wrong-device");
	CHECK_FILE("in_distance7_scale", "ENODEV");
	CHECK_EQ(logged("stop the stream"), 1);
	stream_stop(&stream);

	CHECK_FILE("in_distance7_scale", "0.001000000");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 515);
}
