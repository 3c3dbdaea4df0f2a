// SPDX-License-Identifier: GPL-2.0-only
/* A spare MSA510/1 with another resolution, fitted while the driver runs. */

#include "../lib/rig.h"

#define RAW		"in_distance7_raw"
#define SCALE		"in_distance7_scale"
#define LIMIT		"events/in_distance7_thresh_rising_value"
#define LIMIT_ON	"events/in_distance7_thresh_rising_en"
#define SETTINGS	"/tmp/spares.conf"

/* The old sensor counts 0.01 mm and the spare 1 mm. The axis is at 515 mm, the limit at 700 mm. */
static void start(void)
{
	LINE("add msa510-1@7 position=51500");
	plug("msa510");
	PUT(LIMIT, "70000");
	PUT(LIMIT_ON, "1");
}

static void fit_spare(void)
{
	CHECK_FILE(RAW, "51500");
	LINE("remove 7");
	CHECK_FILE(RAW, "ETIMEDOUT");
	LINE("add msa510-1@7 position=51500 resolution=1");
}

TEST(the_limit_stays_at_its_place)
{
	start();
	PUT("in_distance7_speed_limit", "20000");
	fit_spare();
	CHECK_FILE(RAW, "515");
	CHECK_FILE(SCALE, "0.001000000");
	CHECK_EQ(logged("from 10000 to 1000000 nm; the limits now count in the new one"), 1);
	CHECK_EQ(logged("stop the stream"), 0);
	CHECK_FILE(LIMIT, "700");
	CHECK_FILE("in_distance7_speed_limit", "200");
}

TEST(the_limits_follow_it_while_none_is_on)
{
	start();
	PUT(LIMIT_ON, "0");
	CHECK_FILE(SCALE, "0.000010000");
	PUT("in_distance7_speed_limit", "20000");
	fit_spare();
	CHECK_FILE(RAW, "515");
	CHECK_FILE(LIMIT, "700");
	CHECK_FILE("in_distance7_speed_limit", "200");
}

TEST(with_a_required_calibration_it_has_no_position)
{
	LINE("add msa510-1@7 position=51500");
	plug("msa510-required-bus");
	PUT("in_distance7_calibrated", "1");
	CHECK_FILE(SCALE, "0.000010000");
	fit_spare();
	CHECK_FILE(RAW, "ENODATA");
}

TEST(a_limit_keeps_out_a_spare_that_does_not_tell_its_resolution)
{
	start();
	CHECK_FILE(RAW, "51500");
	LINE("remove 7");
	CHECK_FILE(RAW, "ETIMEDOUT");
	LINE("add msa510-1@7 position=51500 refuse=0x1e");
	CHECK_FILE(RAW, "ENODEV");
	CHECK_FILE(LIMIT, "70000");
}

TEST(a_stream_keeps_the_spare_out_until_it_stops)
{
	struct stream stream;

	start();
	stream_start(&stream, NULL, 1);
	fit_spare();
	sleep_ns(SECOND);
	CHECK_FILE(RAW, "ENODEV");
	CHECK_FILE(LIMIT, "70000");

	stream_stop(&stream);
	CHECK_FILE(RAW, "515");
	CHECK_FILE(LIMIT, "700");
}

static const struct {
	const char *name, *raw, *limit;
} commands[] = {
	{ "restore " SETTINGS, "51500", "70000" },
	{ "set 7 scale 0.01mm", "51500", "70000" },
	{ "calibrate 7 20mm", "20", "700" },
};

TEST_EACH(sikoctl_sets_the_spare_up, commands)
{
	start();
	unlink(SETTINGS);
	CHECK_EQ(system("sikoctl save " SETTINGS " >/dev/null 2>&1"), 0);
	fit_spare();

	CHECK_EQ(system(text("sikoctl %s >/dev/null 2>&1", row->name)), 0);
	CHECK_FILE(RAW, row->raw);
	CHECK_FILE(LIMIT, row->limit);
	CHECK_FILE(LIMIT_ON, "1");
}
