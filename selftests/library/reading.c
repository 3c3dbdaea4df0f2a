// SPDX-License-Identifier: GPL-2.0-only
/* Finding axes, and single readings. */

#include "../lib/library.h"

static const struct siko_reading *read_axis(struct siko_axis *axis, int result)
{
	const struct siko_reading *reading;

	CHECK_EQ(siko_read(axis, &reading), result);

	return reading;
}

TEST(axes_are_found_by_label_or_address)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *axes[3] = { }, *axis;

	CHECK_EQ(siko_find(context, "lift", &axis), -ENODEV);
	CHECK_EQ(siko_list(context, NULL, 0), 0);

	plug_machine();
	CHECK_EQ(siko_list(context, axes, 2), 4);
	CHECK(axes[0] == find(context, "table") && axes[1] == find(context, "7") && !axes[2]);
	axis = find(context, "Saw_Fence");
	CHECK_TEXT(text("%s %s %s", siko_axis_label(axis), siko_axis_model(axis),
			siko_axis_unit(axis)), "saw-fence msa510-1 m");

	CHECK_EQ(siko_find(context, "saw", &axis), -ENXIO);
	CHECK(!axis);
	CHECK_TEXT(siko_context_error(context),
		   "no axis is called 'saw'; there are: table saw-fence lift press");
}

TEST(a_position_is_in_metres_or_radians_and_has_its_time)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	s64 before = clock_ns(CLOCK_BOOTTIME);
	const struct siko_reading *reading;
	struct siko_axis *angle;

	add_three();
	ENCODER("bits=13 gray=0 ring=8192 position=2048");
	plug("binary-13");
	plug("three");
	reading = read_axis(find(context, "saw-fence"), 0);
	CHECK_EQ(micro(reading), 70000);
	CHECK_RANGE(siko_reading_time(reading), before, clock_ns(CLOCK_BOOTTIME));

	siko_list(context, &angle, 1);
	CHECK_TEXT(siko_axis_unit(angle), "rad");
	CHECK_EQ(micro(read_axis(angle, 0)), 1570796);
}

TEST(a_failed_reading_has_no_number_at_all)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	const struct siko_reading *reading;
	double position = 0, speed = 0;
	int64_t counts = 0;

	plug_machine();
	read_axis(find(context, "lift"), 0);
	LINE("set 8 power=0");
	reading = read_axis(find(context, "lift"), -ETIMEDOUT);
	CHECK_TEXT(fault_of(reading), "no-reply");
	CHECK_HAS(siko_context_error(context), "lift: no-reply: the sensor is silent");
	CHECK(!siko_reading_position(reading, &position) && isnan(position));
	CHECK(!siko_reading_speed(reading, &speed) && isnan(speed));
	CHECK(!siko_reading_counts(reading, &counts) && counts == INT64_MIN);
}

TEST(an_axis_without_a_scale_has_counts_and_no_position)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	const struct siko_reading *reading;
	int64_t counts;

	LINE("add other@2 position=77");
	plug("mixed");
	reading = read_axis(find(context, "2"), -ENODATA);
	CHECK_TEXT(fault_of(reading), "no-scale");
	CHECK(siko_reading_counts(reading, &counts) && counts == 77);
}

TEST(a_wait_for_the_bus_ends_at_the_time_out)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *axis;
	s64 start;

	plug_machine();
	axis = find(context, "lift");
	/* The driver's three tries take 120 ms. */
	LINE("set 8 power=0");
	siko_context_set_timeout(context, 10);
	start = now_ns();
	CHECK_TEXT(fault_of(read_axis(axis, -ETIME)), "unreadable");
	CHECK_RANGE((now_ns() - start) / MS, 10, 110);
	CHECK_HAS(siko_context_error(context), "the time-out passed");

	siko_context_set_timeout(context, -1);
	read_axis(axis, -ETIMEDOUT);
}

/* The driver's three tries keep the bus busy for 120 ms. */
static void read_a_silent_sensor(void)
{
	CHECK_FILE("in_distance9_raw", "ETIMEDOUT");
}

TEST(a_wait_for_the_bus_does_not_bend_the_speed)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *lift;
	double speed;
	pid_t other;

	plug_machine();
	LINE("set 8 speed=20000; set 9 power=0");
	lift = find(context, "lift");
	read_axis(lift, 0);
	sleep_ns(100 * MS);

	other = background(read_a_silent_sensor);
	sleep_ns(20 * MS);
	CHECK(siko_reading_speed(read_axis(lift, 0), &speed));
	CHECK_RANGE(llround(speed * 1000000), 19500, 20500);
	finish(other);
}

TEST(an_axis_is_found_again_and_is_not_taken_for_its_successor)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *table, *lift;

	plug_machine();
	table = find(context, "table");
	lift = find(context, "lift");
	PUT(RIG "plug", "none");
	CHECK_TEXT(fault_of(read_axis(lift, -ENOENT)), "gone");

	/* The bus gets the IIO device number that the encoder had. */
	plug("three");
	CHECK_TEXT(fault_of(read_axis(table, -ENOENT)), "gone");
	CHECK_EQ(micro(read_axis(lift, 0)), 8000);
	plug("msa510-ssi");
	CHECK_EQ(micro(read_axis(table, 0)), -120000);
	CHECK(find(context, "table") == table);
}

TEST(an_axis_is_not_taken_for_a_twin_that_came_later)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *lift;
	char bus[32];

	plug_machine();
	snprintf(bus, sizeof(bus), "%s", bound_name());
	lift = find(context, "lift");
	PUT(RIG "line1", "add msa111c@8 position=1");
	plug("second-lift");
	CHECK_EQ(micro(read_axis(lift, 0)), 8000);

	PUT("/sys/bus/serial/drivers/sikonetz3/unbind", bus);
	for (int i = 0; i < 2; i++)
		CHECK_TEXT(fault_of(read_axis(lift, -ENOENT)), "gone");
	PUT("/sys/bus/serial/drivers/sikonetz3/bind", bus);
	CHECK_EQ(micro(read_axis(lift, 0)), 8000);
}

TEST(an_axis_is_followed_to_another_port)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *lift;

	plug_machine();
	lift = find(context, "lift");
	PUT(RIG "plug", "none");
	read_axis(lift, -ENOENT);
	PUT(RIG "line1", "add msa111c@8 position=1");
	plug("second-lift");
	CHECK_EQ(micro(read_axis(lift, 0)), 1);
}

TEST(an_encoder_that_comes_back_without_its_calibration_has_no_position)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *table;

	plug("msa510-ssi");
	ENCODER("position=-12000");
	PUT("in_distance0_count_direction", "down");
	PUT("in_distance0_calibbias", "-2000");
	table = find(context, "table");
	CHECK_EQ(micro(read_axis(table, 0)), 100000);

	rebind_table("unbind");
	rebind_table("bind");
	CHECK_TEXT(fault_of(read_axis(table, -ENODATA)), "uncalibrated");
	PUT("in_distance0_count_direction", "down");
	read_axis(table, -ENODATA);
	PUT("in_distance0_calibbias", "-2000");
	CHECK_EQ(micro(read_axis(table, 0)), 100000);
}

TEST(an_uncalibrated_axis_stays_so_through_a_replug)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *lift;

	plug_machine();
	lift = find(context, "lift");
	PUT("in_distance8_calibrated", "0");
	CHECK_TEXT(fault_of(read_axis(lift, -ENODATA)), "uncalibrated");

	PUT(RIG "plug", "none");
	plug("three");
	CHECK_TEXT(fault_of(read_axis(lift, -ENODATA)), "uncalibrated");
	CHECK_EQ(siko_calibrate(lift, 0.005, 0), 0);
	CHECK_EQ(micro(read_axis(lift, 0)), 5000);
}

TEST(an_axis_that_starts_uncalibrated_gets_its_position_when_that_is_vouched_for)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *table;

	ENCODER("position=100");
	plug("msa510-required");
	table = find(context, "table");
	read_axis(table, -ENODATA);
	PUT("in_distance0_calibrated", "1");
	CHECK_EQ(micro(read_axis(table, 0)), 1000);
}

static void change_the_scale(void)
{
	for (int i = 0; i < 6; i++)
		PUT("in_distance7_scale", i % 2 ? "0.00001" : "0.0001");
	LINE("set 8 position=1");
}

TEST(counts_and_scale_match_while_the_scale_changes)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *fence, *lift;
	pid_t changer;

	plug_machine();
	fence = find(context, "saw-fence");
	lift = find(context, "lift");
	changer = background(change_the_scale);
	while (micro(read_axis(lift, 0)) != 1)
		CHECK_EQ(micro(read_axis(fence, 0)), 70000);
	finish(changer);
}
