// SPDX-License-Identifier: GPL-2.0-only
/* Setting an encoder's scale to what was measured on the machine. */

#include <math.h>

#include "../lib/encoder.h"
#include "../lib/own-buffer.h"

#define SCALE		"in_distance0_scale"
#define REVISION	"in_distance0_revision"
#define LIMIT		"events/in_distance0_thresh_"

static const struct {
	const char *name, *shown;
} winches[] = {
	{ "0.00000005900234", "0.0000000590023400000000" },
	{ "0.00000005904115", "0.0000000590411500000000" },
	{ "0.0000000589876543210987", "0.0000000589876543210987" },
};

TEST_EACH(a_winch_gets_its_own_scale_without_a_reboot, winches)
{
	ENCODER("bits=25 position=30000000");
	plug("winch");
	PUT(SCALE, row->name);
	CHECK_FILE(SCALE, row->shown);
	CHECK_FILE(axis_file("nominal_scale"), "0.0000000590000000000000");
	CHECK_FILE(axis_file("scale_available"), "ENOENT");
	CHECK_FILE(REVISION, "1");
	check_position(30000000);
}

static const struct {
	const char *name, *encoder;
} encoders[] = {
	{ "msa510-ssi", "bits=24" },
	{ "steps-3600", "bits=12" },
	{ "fine-turn", "bits=31" },
	{ "turn-32", "bits=32" },
	{ "biss-wide-gear", "bits=48 biss" },
	{ "counted-belt", "bits=16" },
};

TEST_EACH(each_takes_its_own_text_and_ten_percent_either_way, encoders)
{
	char *nominal;
	double size;

	ENCODER("%s", row->encoder);
	plug(row->name);
	nominal = strdup(get(axis_file("scale")));
	size = atof(nominal);
	PUT(axis_file("scale"), nominal);
	CHECK_TEXT(try_put(axis_file("scale"), text("%.32f", size * 1.100001)), "ERANGE");
	CHECK_TEXT(try_put(axis_file("scale"), text("%.32f", size * 0.899999)), "ERANGE");
	CHECK_TEXT(try_put(axis_file("scale"), "fine"), "EINVAL");
	CHECK_FILE(axis_file("revision"), "0");

	for (double factor = 0.9000012345678; factor < 1.1; factor += 0.199997) {
		PUT(axis_file("scale"), text("%.32f", size * factor));
		PUT(axis_file("scale"), get(axis_file("scale")));
		CHECK(fabs(atof(get(axis_file("scale"))) / size / factor - 1) < 1 / 1e13);
	}
	CHECK_FILE(axis_file("revision"), "2");
	CHECK_FILE(axis_file("nominal_scale"), nominal);
	PUT(axis_file("scale"), nominal);
	CHECK_FILE(axis_file("scale"), nominal);
}

/* The new scale makes a count 5% larger. */
TEST(a_write_is_one_step_that_keeps_the_meaning_of_all_settings)
{
	s64 revision;

	ENCODER("bits=25 position=33554000");
	plug("winch");
	PUT(axis_file("count_direction"), "down");
	calibrate_to(-1000000);
	PUT(LIMIT "rising_value", "2000");
	PUT(LIMIT "rising_hysteresis", "100");
	PUT(LIMIT "rising_en", "1");
	PUT(LIMIT "falling_value", "-3000000");
	PUT(axis_file("speed_limit"), "1000000000");
	revision = number(REVISION);

	PUT(SCALE, "0.00000006195");
	CHECK_EQ(number(REVISION), revision + 1);
	CHECK_FILE(axis_file("calibrated"), "1");
	CHECK_FILE(axis_file("calibration_value"), "-952381");
	CHECK_EQ(number(axis_file("range_start")), -952381 - (1 << 24));
	CHECK_FILE(axis_file("range_start_auto"), "1");
	CHECK_FILE(LIMIT "rising_value", "1904");
	CHECK_FILE(LIMIT "rising_hysteresis", "96");
	CHECK_FILE(LIMIT "falling_value", "-2857142");
	CHECK_FILE(axis_file("speed_limit"), "952380953");
	CHECK_FILE(axis_file("limit_count"), "0");
	check_position(-952381);
	ENCODER("position=568");
	check_position(-953381);
}

TEST(a_setting_that_would_leave_its_range_refuses_the_write)
{
	plug("msa510-ssi");
	PUT(axis_file("calibration_value"), "536870912");
	CHECK_TEXT(try_put(SCALE, "0.0000099"), "ERANGE");
	CHECK_FILE(SCALE, "0.000010000");
	CHECK_FILE(axis_file("calibbias"), "0");
	CHECK_FILE(REVISION, "0");
}

TEST(a_stream_keeps_its_scale_unless_it_can_see_the_change)
{
	struct own_buffer own = { .axes = "distance0" };
	struct stream stream;

	plug("msa510-ssi");
	PUT("current_timestamp_clock", "monotonic");
	own_buffer_start(&own);
	CHECK_TEXT(try_put(SCALE, "0.0000101"), "EBUSY");
	PUT(SCALE, "0.00001");

	PUT(axis_file("calibrated"), "0");
	stream_start(&stream, NULL, 1);
	CHECK_TEXT(try_put(SCALE, "0.0000101"), "EBUSY");
	stream_stop(&stream);
	PUT(SCALE, "0.0000101");
	CHECK_FILE(axis_file("calibrated"), "0");
}

static void check_consumer(const char *consumer)
{
	double scale, wanted = atof(get(axis_file("scale")));
	int type, first, second;

	if (sscanf(get(text("/sys/devices/platform/%s/scale", consumer)), "%d %d %d", &type,
		   &first, &second) != 3)
		FAIL("it gets none");
	/* IIO_VAL_INT_PLUS_NANO, or else IIO_VAL_FRACTIONAL_LOG2 */
	scale = type == 3 ? first + second / 1e9 : ldexp(first, -second);
	CHECK(type == 3 || type == 11);
	CHECK(fabs(scale / wanted - 1) < 1 / 1e9);
}

static const struct {
	const char *name, *consumer, *trimmed;
} consumed[] = {
	{ "consumed-wide", "wide-consumer", "0.00000100012345678" },
	{ "consumed-screw", "screw-consumer", "0.0000000183333333333" },
};

TEST_EACH(a_consumer_in_the_kernel_gets_the_same_scale, consumed)
{
	plug(row->name);
	try_plug(row->consumer);
	CHECK(select_device(row->name));
	check_consumer(row->consumer);
	PUT(SCALE, row->trimmed);
	check_consumer(row->consumer);
}

TEST(a_consumer_gets_whole_nanometres_as_such)
{
	plug("consumed-wide");
	try_plug("wide-consumer");
	CHECK_FILE("/sys/devices/platform/wide-consumer/scale", "3 0 1000");
}
