// SPDX-License-Identifier: GPL-2.0-only
/* Writing 0 to the file "calibrated" takes an axis's position away, and 1 gives it back. */

#include "../../drivers/portable/fault.h"
#include "../lib/events.h"
#include "../lib/own-buffer.h"

static const struct axis {
	const char *name, *required, *channel;
	bool on_bus;
} axes[] = {
	{ "msa510-ssi", "msa510-required", "distance0" },
	{ "msa510", "msa510-required-bus", "distance7", true },
};

static const struct axis *axis;

static const char *file(const char *name)
{
	return text("in_%s_%s", axis->channel, name);
}

static const char *limit(const char *name)
{
	return text("events/in_%s_thresh_%s", axis->channel, name);
}

static void tell(const char *setting)
{
	if (axis->on_bus)
		LINE("set 7 %s", setting);
	else
		ENCODER("%s", setting);
}

static void start(const struct axis *row, const char *node)
{
	axis = row;
	if (row->on_bus)
		LINE("add msa510-1@7");
	tell("position=515");
	plug(node);
	PUT("sampling_frequency", "100");
}

/* The fault is read before raw, as it must be right even if nobody has read the position. */
static void check_axis(const char *calibrated, const char *fault, const char *raw)
{
	CHECK_FILE(file("calibrated"), calibrated);
	CHECK_FILE(file("fault"), fault);
	CHECK_FILE(file("raw"), raw);
}

TEST_EACH(the_position_goes_and_comes_back_in_silence, axes)
{
	struct own_buffer buffer = { .axes = row->channel };
	s64 revision;

	start(row, row->name);
	check_axis("1", "none", "515");
	revision = number(file("revision"));
	PUT(file("calibrated"), "0");
	CHECK(number(file("revision")) > revision);
	check_axis("0", "uncalibrated", "ENODATA");
	PUT(file("calibrated"), "1");
	check_axis("1", "none", "515");

	own_buffer_start(&buffer);
	PUT(file("calibrated"), "0");
	own_buffer_fresh(&buffer);
	CHECK_EQ(buffer.values[0], INVALID);
	CHECK_EQ(buffer.status.axes[0].fault, POSITION_UNCALIBRATED);
	PUT(file("calibrated"), "1");
	own_buffer_fresh(&buffer);
	CHECK_EQ(buffer.values[0], 515);
	CHECK_EQ(logged("position"), 0);

	CHECK_TEXT(try_put(file("calibrated"), "2"), "EINVAL");
	CHECK_TEXT(try_put(file("calibrated"), "no"), "EINVAL");
	CHECK_FILE(file("calibrated"), "1");
}

TEST_EACH(only_a_calibration_that_succeeds_ends_it, axes)
{
	start(row, row->name);
	PUT(file("calibrated"), "0");
	PUT(file("count_direction"), "down");
	PUT(file("calibration_value"), "100");
	check_axis("0", "uncalibrated", "ENODATA");

	tell(row->on_bus ? "power=0" : "high-from=0");
	CHECK_TEXT(try_put(file("calibrate"), "1"), row->on_bus ? "ETIMEDOUT" : "EIO");
	tell(row->on_bus ? "power=1" : "heal");
	CHECK_FILE(file("raw"), "ENODATA");

	PUT(file("calibrate"), "1");
	check_axis("1", "none", "100");
}

TEST_EACH(a_fault_of_the_sensor_shows_instead, axes)
{
	const char *fault = row->on_bus ? "no-reply" : "line-high";
	const char *error = row->on_bus ? "ETIMEDOUT" : "EIO";

	start(row, row->name);
	tell(row->on_bus ? "power=0" : "high-from=0");
	CHECK_FILE(file("raw"), error);
	PUT(file("calibrated"), "0");
	check_axis("0", fault, error);
	PUT(file("calibrated"), "1");
	check_axis("1", fault, error);
}

TEST_EACH(a_required_calibration_is_missing_at_each_probe, axes)
{
	start(row, row->required);
	check_axis("0", "uncalibrated", "ENODATA");
	CHECK_EQ(logged("no position: uncalibrated; run sikoctl restore"), 1);
	PUT(file("calibrated"), "1");
	check_axis("1", "none", "515");
	CHECK_EQ(logged("position is back"), 1);

	PUT(RIG "plug", "none");
	plug(row->required);
	check_axis("0", "uncalibrated", "ENODATA");
}

/* If each of the twelve losses and returns sent an event, the queue of events would overflow. */
TEST_EACH(limits_see_a_loss_and_miss_no_crossing_after_it, axes)
{
	int events, crossings = 0;

	start(row, row->name);
	events = events_open();
	PUT(limit("rising_value"), "1000");
	PUT(limit("rising_en"), "1");
	CHECK_FILE(file("raw"), "515");
	PUT(file("calibrated"), "0");
	CHECK_FILE(file("limit"), "unknown");
	CHECK_TEXT(events_next(events, 0).kind, "lost");

	for (int i = 0; i < 12; i++) {
		PUT(file("calibrated"), "1");
		CHECK_FILE(file("limit"), "none");
		PUT(file("calibrated"), "0");
	}
	tell("position=2000");
	CHECK_FILE(file("raw"), "ENODATA");
	CHECK_FILE(file("limit_count"), "0");
	PUT(file("calibrated"), "1");
	CHECK_FILE(file("limit"), "rising");

	for (struct event event; strcmp((event = events_next(events, 0)).kind, "none");)
		crossings += !strcmp(event.kind, "rising");
	CHECK_EQ(crossings, 1);
}

TEST(an_encoder_keeps_its_bias_and_ends_with_a_new_one)
{
	start(&axes[0], "msa510-ssi");
	PUT(file("calibbias"), "5");
	PUT(file("calibrated"), "0");
	CHECK_FILE(file("calibbias"), "ENODATA");
	PUT(file("calibrated"), "1");
	CHECK_FILE(file("calibbias"), "5");

	PUT(file("calibrated"), "0");
	PUT(file("calibbias"), "5");
	check_axis("1", "none", "520");
}

TEST(a_bus_sensor_is_not_asked_and_its_bias_does_not_calibrate_it)
{
	axis = &axes[1];
	LINE("add ma10-4-incremental@7");
	plug("ma10-incremental");
	wire();
	PUT(file("calibrated"), "0");
	CHECK_TEXT(wire(), "");
	PUT(file("calibbias"), "40");
	check_axis("0", "uncalibrated", "ENODATA");
}

static void set_limits(void)
{
	PUT(limit("rising_value"), "120050");
	PUT(limit("rising_hysteresis"), "150");
	PUT(limit("falling_value"), "-250");
	PUT(file("speed_limit"), "20000");
}

TEST(a_new_scale_converts_the_limits_of_an_uncalibrated_axis)
{
	struct own_buffer buffer = { .axes = "distance7" };

	start(&axes[1], "msa510");
	set_limits();
	PUT(limit("rising_en"), "1");
	PUT(file("calibrated"), "0");
	own_buffer_start(&buffer);
	CHECK_TEXT(try_put(file("scale"), "0.001"), "EBUSY");
	own_buffer_stop(&buffer);

	/* Without its reply, the write is followed by a check of the identity. */
	LINE("fault silent on=0x2e");
	PUT(file("scale"), "0.001");
	CHECK_FILE(limit("rising_value"), "1200");
	CHECK_FILE(limit("rising_hysteresis"), "2");
	CHECK_FILE(limit("falling_value"), "-2");
	CHECK_FILE(file("speed_limit"), "200");
	PUT(file("scale"), "0.0001");
	CHECK_FILE(limit("rising_value"), "12000");
	CHECK_FILE(limit("rising_en"), "1");
	CHECK_FILE(file("raw"), "ENODATA");
	CHECK_EQ(logged("resolution changed"), 0);
}

TEST(a_new_scale_converts_nothing_on_a_calibrated_axis)
{
	start(&axes[1], "msa510-required-bus");
	PUT(file("calibrated"), "1");
	set_limits();
	LINE("fault silent on=0x2e");
	PUT(file("scale"), "0.001");
	PUT(file("scale"), "0.0001");
	CHECK_FILE(limit("rising_value"), "120050");
	CHECK_FILE(file("speed_limit"), "20000");
	CHECK_FILE(file("calibrated"), "1");
}
