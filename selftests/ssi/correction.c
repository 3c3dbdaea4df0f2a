// SPDX-License-Identifier: GPL-2.0-only
/* The table of measured errors. host/correction.c has the arithmetic's own tests. */

#include <math.h>

#include "../lib/encoder.h"

#define TABLE	axis_file("correction")

static void check_at(s64 count, s64 raw)
{
	ENCODER("position=%lld", count);
	CHECK_EQ(number(axis_file("raw")), raw);
}

/* The error of a magnet that is off centre: from -0.97 to 0.43 degrees, in counts */
static double magnet_error(double count)
{
	return (-0.27 + 0.7 * sin(count / 65536 * 2 * M_PI + 1)) / 360 * 65536;
}

static const char *magnet_table(int points)
{
	static char table[4096];
	int len = 0;

	for (int i = 0, count = 100; i < points; i++, count += 65536 / points)
		len += sprintf(table + len, "%s%d %ld", i ? "\n" : "", count,
			       lround(magnet_error(count)));

	return table;
}

TEST(a_magnet_that_is_off_centre_reads_true_all_round)
{
	ENCODER("bits=16");
	plug("magnet-chip");
	CHECK_FILE(TABLE, "off");
	CHECK_FILE(axis_file("correction_repeats"), "1");
	PUT(TABLE, magnet_table(128));
	CHECK_FILE(TABLE, magnet_table(128));

	for (int count = 0; count < 65536; count += 257) {
		double truth = count + magnet_error(count);

		ENCODER("position=%d", count);
		CHECK(fabs(remainder(number(axis_file("raw")) - truth, 65536)) <= 1.1);
	}
	ENCODER("position=612");
	check_position(612 + lround(magnet_error(612)));

	PUT(TABLE, "off\n");
	check_position(612);
}

TEST(a_table_belongs_to_the_own_count_and_may_pass_its_end)
{
	ENCODER("bits=25 position=33553432");
	plug("ball-screw");
	CHECK_FILE(axis_file("correction_repeats"), "0");
	PUT(TABLE, "33553432 10\n33555432 -30\n");
	calibrate_to(0);
	check_at(0, 980);
	check_at(1000, 1960);
	check_at(16000000, 16000960);
	check_at(18000000, -15553432);

	ENCODER("position=0");
	PUT(axis_file("count_direction"), "down");
	calibrate_to(5000);
	check_at(33553432, 5980);
	ENCODER("position=1000");
	check_position(4020);
}

TEST(the_end_values_hold_to_the_ends_of_a_linear_encoder)
{
	plug("msa510-ssi");
	PUT(TABLE, "-1000 -3\n1000 5");
	check_at(-8388608, -8388611);
	check_at(0, 1);
	check_at(8388607, 8388612);
	CHECK_FILE(axis_file("range_start"), "-8388611");
}

TEST(a_table_of_48_bits_is_exact)
{
	ENCODER("bits=48 biss");
	plug("biss-wide-gear");
	PUT(TABLE, "0 0\n210000000000000 -3000000000003");
	ENCODER("position=70000000000000");
	check_position(68999999999999);
}

TEST(a_write_gives_a_revision_and_leaves_the_calibration_alone)
{
	s64 revision;

	ENCODER("bits=25 position=500");
	plug("screw-required");
	PUT(TABLE, "0 1");
	CHECK_FILE(axis_file("calibrated"), "0");
	PUT(axis_file("calibbias"), "100");
	revision = number(axis_file("revision"));
	PUT(TABLE, "0 2");
	CHECK_EQ(number(axis_file("revision")), revision + 1);
	CHECK_FILE(axis_file("calibbias"), "100");
	check_position(602);
}

TEST(a_bad_table_is_refused_and_the_old_table_stays)
{
	const char * const tables[] = {
		"65536 0", "5 0\n4 9", "0 0\n65536 0", "0 10\n10 0", "0 -10\n65530 10", "0 65536",
		"5 0\n6", "5 0.5", "on", magnet_table(129),
	};
	char cut_short[5000];

	ENCODER("bits=16 position=100");
	plug("magnet-chip");
	PUT(TABLE, "0 3");
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		CHECK_TEXT(try_put(TABLE, tables[i]), "EINVAL");
	/* sysfs passes on only one page, so the driver sees "1" in place of "1234". */
	sprintf(cut_short, "0%4098s", "1234");
	CHECK_TEXT(try_put(TABLE, cut_short), "EINVAL");

	CHECK_FILE(TABLE, "0 3");
	CHECK_FILE(axis_file("revision"), "1");
	check_position(103);
}

TEST(the_zeroing_input_does_not_move_the_count_under_a_table)
{
	ENCODER("switched position=515");
	try_plug("supply");
	plug("msa510-preset");
	PUT(TABLE, "0 3");
	CHECK_TEXT(try_put(axis_file("hardware_preset"), "1"), "EBUSY");
	CHECK_EQ(encoder_state("preset"), 0);
	check_position(518);
}
