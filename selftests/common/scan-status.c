// SPDX-License-Identifier: GPL-2.0-only
/* The status that follows a scan, and the revision of an axis. */

#include "../../drivers/portable/fault.h"
#include "../lib/own-buffer.h"

#define AXIS	"in_distance0_"
#define SENSOR	"in_distance7_"

TEST(the_numbers_of_the_faults_are_released)
{
	static const enum position_fault released[] = {
		POSITION_OK, POSITION_NO_REPLY, POSITION_CORRUPT, POSITION_WRONG_DEVICE,
		POSITION_TAPE_DISTANCE, POSITION_SENSOR_ERROR, POSITION_LINE_HIGH,
		POSITION_LINE_LOW, POSITION_JUMP, POSITION_INTERRUPTED, POSITION_STARTING,
		POSITION_UNCALIBRATED, POSITION_TOO_SOON,
	};

	for (size_t number = 0; number < ARRAY_SIZE(released); number++)
		CHECK_EQ(released[number], number);
}

TEST(each_axis_of_a_bus_has_its_own_fault)
{
	struct own_buffer buffer = { "distance7 distance8 distance9", 10, .with_timestamp = true };

	add_three();
	LINE("remove 7; remove 9; add ma501@9");
	plug("three");
	PUT("current_timestamp_clock", "boottime");
	own_buffer_start(&buffer);

	/* From the fourth scan on, the two faulty sensors are asked only now and then. */
	for (int i = 0; i < 8; i++) {
		own_buffer_next(&buffer);
		CHECK_EQ(buffer.values[0], INVALID);
		CHECK_EQ(buffer.status.axes[0].fault, POSITION_NO_REPLY);
		CHECK_EQ(buffer.values[1], 8000);
		CHECK_EQ(buffer.status.axes[1].fault, POSITION_OK);
		CHECK_EQ(buffer.values[2], INVALID);
		CHECK_EQ(buffer.status.axes[2].fault, POSITION_WRONG_DEVICE);
		CHECK_RANGE(buffer.timestamp - buffer.status.latched, -MS, MS);
	}
}

TEST(a_fault_and_a_warning_stay_with_their_scan)
{
	static const struct {
		const char *bits;
		s64 position;
		int fault, flags;
	} steps[] = {
		{ "0xc0", 515, POSITION_OK, 0 },
		{ "0x80", 515, POSITION_OK, 1 },
		{ "0x40", INVALID, POSITION_SENSOR_ERROR, 0 },
		{ "0xc0", 515, POSITION_OK, 0 },
	};
	struct own_buffer buffer = { "distance0" };

	ENCODER("biss bits=26 position=515");
	try_plug("trigger");
	plug("biss-26");
	PUT("trigger/current_trigger", "siko-rig");
	own_buffer_start(&buffer);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		ENCODER("status=%s", steps[i].bits);
		PUT("/sys/devices/platform/trigger/period_ns", "0");
		sleep_ns(50 * MS);
	}

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		own_buffer_next(&buffer);
		CHECK_EQ(buffer.values[0], steps[i].position);
		CHECK_EQ(buffer.status.axes[0].fault, steps[i].fault);
		CHECK_EQ(buffer.status.axes[0].flags, steps[i].flags);
	}
}

TEST(a_wide_position_has_a_status_too)
{
	struct own_buffer buffer = { "distance0", 50, .wide = true };

	ENCODER("bits=32 position=-2000000000");
	plug("bits-32");
	own_buffer_start(&buffer);
	own_buffer_next(&buffer);
	CHECK_EQ(buffer.values[0], -2000000000);

	ENCODER("low-from=0");
	own_buffer_fresh(&buffer);
	CHECK_EQ(buffer.values[0], INT64_MIN);
	CHECK_EQ(buffer.status.axes[0].fault, POSITION_LINE_LOW);
}

TEST(each_buffer_counts_its_own_losses)
{
	/* Three sensors take 17 ms, so most ticks at 200 Hz get no scan. */
	struct own_buffer hasty = { "distance7 distance8 distance9", 200 };
	struct own_buffer stalled = { "distance7", 10, .length = 2 };
	struct stream libiio;

	add_three();
	plug("three");
	PUT("sampling_frequency", "5");
	PUT("current_timestamp_clock", "monotonic");
	own_buffer_start(&hasty);
	own_buffer_fresh(&hasty);
	own_buffer_start(&stalled);
	stream_start(&libiio, NULL, 16);
	sleep_ns(600 * MS);

	own_buffer_fresh(&stalled);
	CHECK_RANGE(stalled.status.dropped, 3, 30);
	CHECK_EQ(stalled.status.missed, 0);
	own_buffer_fresh(&hasty);
	CHECK_RANGE(hasty.status.missed, 60, 600);
	CHECK_EQ(hasty.status.dropped, 0);
	CHECK_FILE("missed_scan_count", "0");
	CHECK_FILE("dropped_scan_count", "0");
	stream_stop(&libiio);

	/* The counts of missed and dropped scans start at 0 when a buffer is enabled again. */
	own_buffer_stop(&hasty);
	hasty.rate = 5;
	own_buffer_start(&hasty);
	own_buffer_next(&hasty);
	CHECK_EQ(hasty.status.missed, 0);
	own_buffer_stop(&stalled);
	own_buffer_start(&stalled);
	own_buffer_next(&stalled);
	CHECK_EQ(stalled.status.dropped, 0);
}

struct change {
	const char *file, *value, *result;
	bool revises;
};

static void check_changes(const char *axis, const struct change *changes, size_t count)
{
	CHECK_FILE(text("%srevision", axis), "0");
	for (const struct change *change = changes; change < changes + count; change++) {
		s64 before = number(text("%srevision", axis));

		CHECK_TEXT(try_put(text("%s%s", axis, change->file), change->value),
			   change->result);
		if ((number(text("%srevision", axis)) > before) != change->revises)
			FAIL("%s=%s: the revision is wrong", change->file, change->value);
	}
}

TEST(what_revises_an_encoder)
{
	static const struct change changes[] = {
		{ "calibbias", "0", "ok", false },
		{ "calibbias", "5", "ok", true },
		{ "calibration_value", "100", "ok", false },
		{ "calibrate", "1", "ok", true },
		{ "count_direction", "up", "ok", false },
		{ "count_direction", "down", "ok", true },
		{ "range_start", "3601", "ERANGE", false },
		{ "range_start", "-450", "ok", true },
		{ "speed_limit", "1000", "ok", false },
	};

	ENCODER("bits=12");
	plug("steps-3600");
	check_changes("in_angl0_", changes, ARRAY_SIZE(changes));
}

TEST(what_revises_a_bus_sensor)
{
	static const struct change changes[] = {
		{ "calibration_value", "0", "ok", false },
		{ "calibration_value", "8388608", "ERANGE", false },
		{ "calibration_value", "100", "ok", true },
		{ "calibrate", "1", "ok", true },
		{ "count_direction", "down", "ok", true },
		{ "scale", "0.001", "ok", true },
		{ "scale", "0.001", "ok", false },
	};
	s64 before;

	add_three();
	plug("three");
	check_changes(SENSOR, changes, ARRAY_SIZE(changes));
	CHECK_FILE("in_distance8_revision", "0");

	before = number(SENSOR "revision");
	LINE("set 7 worn-out");
	CHECK_TEXT(try_put(SENSOR "count_direction", "up"), "EIO");
	CHECK_EQ(number(SENSOR "revision"), before + 1);

	wire();
	get(SENSOR "revision");
	CHECK_TEXT(wire(), "");
}

static const struct {
	const char *name, *limit_on;
} spares[] = { { "on an idle bus", "0" }, { "under a limit", "1" } };

TEST_EACH(a_spare_with_another_resolution_revises, spares)
{
	LINE("add msa510-1@7 position=51500");
	plug("msa510");
	PUT("events/" SENSOR "thresh_rising_en", row->limit_on);
	CHECK_FILE(SENSOR "scale", "0.000010000");
	LINE("remove 7");
	CHECK_FILE(SENSOR "raw", "ETIMEDOUT");
	CHECK_FILE(SENSOR "revision", "0");

	LINE("add msa510-1@7 position=51500 resolution=1");
	CHECK_FILE(SENSOR "raw", "515");
	CHECK_FILE(SENSOR "scale", "0.001000000");
	CHECK_FILE(SENSOR "revision", "1");
}

static const struct {
	const char *name, *node, *axis, *action;
} zeroings[] = {
	{ "a bus sensor", "msa510", "distance7", SENSOR "calibrate" },
	{ "an encoder", "msa510-preset", "distance0", AXIS "calibrate" },
	{ "a hardware preset", "msa510-preset", "distance0", AXIS "hardware_preset" },
};

TEST_EACH(the_first_scan_after_a_step_has_a_new_revision, zeroings)
{
	struct own_buffer buffer = { row->axis, 20 };
	int before;

	LINE("add msa510-1@7 position=515");
	ENCODER("switched position=515");
	try_plug("supply");
	plug(row->node);
	own_buffer_start(&buffer);
	own_buffer_next(&buffer);
	CHECK_EQ(buffer.values[0], 515);
	CHECK_EQ(buffer.status.axes[0].revision, 0);

	PUT(row->action, "1");
	do {
		before = buffer.status.axes[0].revision;
		own_buffer_next(&buffer);
	} while (buffer.values[0] == 515);
	CHECK_EQ(buffer.values[0], 0);
	CHECK(buffer.status.axes[0].revision > before);

	own_buffer_fresh(&buffer);
	CHECK_EQ(buffer.status.axes[0].revision, number(text("in_%s_revision", row->axis)));
}
