// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where a manual is unclear, a device may differ from what the driver assumes. Each such device
 * must work, or the log must say what to do.
 */

#include "../lib/rig.h"

#define RAW	"in_distance7_raw"
#define FAULT	"in_distance7_fault"
#define SCALE	"in_distance7_scale"

static struct stream stream;

static void check_stream(s64 position)
{
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 5; i++) {
		stream_next(&stream);
		CHECK_EQ(stream.values[0], position);
	}
	stream_stop(&stream);
}

static const struct {
	const char *name, *node, *channel;
	int unconfirmed;
} displays[] = {
	{ "ma10-4-incremental@7 all-variants", "ma10-incremental", "in_distance7" },
	{ "ma10-4-ssi@7 all-variants", "ma10-ssi", "in_distance7", 1 },
	{ "ma10-4-speed@7 all-variants", "ma10-speed", "in_velocity7", 1 },
	{ "ma10-4-pieces@7 all-variants", "ma10-pieces", "in_count7", 1 },
	{ "ma10-4-incremental@7 ignore=0x10", "ma10-incremental", "in_distance7" },
	{ "ma10-4-incremental@7 answer=0x10", "ma10-incremental", "in_distance7" },
	{ "ma10-4-ssi@7 refuse=0x1e", "ma10-ssi", "in_distance7" },
	{ "ma10-4-ssi@7 ignore-unknown", "ma10-ssi", "in_distance7" },
	{ "ma10-4-speed@7 ignore-unknown", "ma10-speed", "in_velocity7" },
	{ "ma10-4-speed@7 plain-errors", "ma10-speed", "in_velocity7" },
	{ "ma10-4-pieces@7 long-errors", "ma10-pieces", "in_count7" },
	{ "ma501@7 battery-bit", "ma501", "in_distance7" },
};

TEST_EACH(a_display_gives_its_position, displays)
{
	LINE("add %s position=515", row->name);
	plug(row->node);
	CHECK_FILE(text("%s_raw", row->channel), "515");
	/* Reading the identity makes the driver check the model again. */
	CHECK_HAS(get(text("%s_identity", row->channel)), "identifier=21");
	check_stream(515);
	CHECK_FILE(text("%s_timeout_count", row->channel), "0");
	CHECK_FILE(text("%s_corrupt_count", row->channel), "0");
	CHECK_EQ(logged("is unconfirmed"), row->unconfirmed);
	CHECK_EQ(logged("check siko,variant"), row->unconfirmed);
}

static const struct {
	const char *name, *node, *identity, *bytes;
} checks[] = {
	{ "ma501", "ma501", "in_distance7_identity", " >87 10 97 <07 10 00 00 00 17" },
	{ "ma10-4-incremental", "ma10-incremental", "in_distance7_identity",
	  " >87 6C EB <07 6C 00 00 00 6B" },
	{ "ma10-4-ssi", "ma10-ssi", "in_distance7_identity",
	  " >87 18 9F <07 18 00 00 00 1F >87 1C 9B <07 1C 07 01 00 1D" },
	{ "ma10-4-speed", "ma10-speed", "in_velocity7_identity",
	  " >87 1C 9B <07 1C 07 01 00 1D >87 18 9F <87 83 04" },
	{ "ma10-4-pieces", "ma10-pieces", "in_count7_identity",
	  " >87 18 9F <07 18 00 00 00 1F >87 1C 9B <87 83 04" },
};

TEST_EACH(checking_a_display_takes_two_reads_at_most, checks)
{
	LINE("add %s@7", row->name);
	plug(row->node);
	CHECK_HAS(get(row->identity), "identifier=21");
	CHECK_TEXT(wire(), text(">87 1B 9C <07 1B 15 03 01 0B%s", row->bytes));
}

TEST(a_lost_read_is_no_refusal)
{
	LINE("add ma10-4-incremental@7 position=515");
	plug("ma10-incremental");
	LINE("fault deaf on=0x6c count=2");
	CHECK_HAS(get("in_distance7_identity"), "identifier=21");
	CHECK_FILE("in_distance7_timeout_count", "2");

	LINE("fault away=500 on=0x6c");
	CHECK_FILE("in_distance7_identity", "ETIMEDOUT");
	CHECK_FILE("in_distance7_wrong_device_count", "0");
}

TEST(an_identifier_in_hexadecimal_gets_advice_that_works)
{
	LINE("add msa510-1@7 position=515 identifier=0x23");
	plug("msa510");
	CHECK_FILE(RAW, "ENODEV");
	CHECK_EQ(logged("or siko,sikonetz3-node"), 1);
	PUT(RIG "plug", "none");
	plug("generic");
	CHECK_FILE(RAW, "515");
}

TEST(an_ma501_with_its_battery_bit_takes_a_target)
{
	LINE("add ma501@7 position=515 battery-bit");
	plug("ma501");
	CHECK_FILE(RAW, "515");
	CHECK_TEXT(wire(), Q " <27 16 03 02 00 30");
	PUT("out_distance7_raw", "123");
	CHECK_EQ(line_state("7.target"), 123);
}

TEST(only_an_ma501_may_set_the_spare_bit_of_a_position)
{
	LINE("add msa111c@7 position=515");
	plug("msa111c");
	LINE("fault flip=5 on=0x16; fault flip=21 on=0x16");
	CHECK_FILE(RAW, "515");
	CHECK_HAS(wire(), "<27 16 23 02 00 10");
}

static const struct {
	const char *name;
} resolutions[] = {
	{ "refuse=0x1e" }, { "ignore=0x1e" }, { "short=0x1e" }, { "short=0x1e short-data" },
};

TEST_EACH(an_msa510_that_keeps_its_resolution_to_itself, resolutions)
{
	LINE("add msa510-1@7 position=5150 resolution=2 %s", row->name);
	plug("msa510");
	CHECK_FILE(SCALE, "EIO");
	CHECK_EQ(logged("give it in siko,resolution-nanometers"), 1);

	PUT(RIG "plug", "none");
	plug("msa510-fallback");
	check_stream(515);
	CHECK_FILE(SCALE, "0.000100000");
	PUT("in_distance7_calibration_value", "7");
	CHECK_FILE("in_distance7_timeout_count", "0");
	CHECK_FILE("in_distance7_corrupt_count", "0");
}

TEST(a_bad_line_does_not_put_the_described_resolution_in_force)
{
	LINE("add msa510-1@7");
	plug("msa510-fallback");
	LINE("fault deaf on=0x1e count=2");
	CHECK_FILE(SCALE, "0.000010000");
	LINE("fault deaf on=0x1e count=100");
	CHECK_FILE(SCALE, "ETIMEDOUT");
}

TEST(an_msa510_is_up_to_a_cycle_older_than_its_timestamp)
{
	s64 oldest = 0, error;

	LINE("add msa510-1@7 clock=1000000 cycle-us=650");
	plug("msa510");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 30; i++) {
		stream_next(&stream);
		error = clock_error(stream.values[0], stream.timestamp, 1000000);
		CHECK_RANGE(error, -750, 100);
		oldest = error < oldest ? error : oldest;
	}
	CHECK_RANGE(oldest, -750, -300);
}

TEST(an_unknown_number_off_the_tape_is_a_jump)
{
	LINE("add msa510-1@7 position=515 no-position=999999");
	plug("msa510");
	PUT("in_distance7_speed_limit", "500000");
	CHECK_FILE(RAW, "515");
	LINE("set 7 off-tape");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(FAULT, "jump");
}

/* The driver cannot detect these differences. assumptions.md says what to do about them. */
static const struct {
	const char *name, *node, *raw;
} untold[] = {
	{ "msa111c@7 position=-465 sign-magnitude", "msa111c", "-8388143" },
	{ "ma10-4-ssi@7 cable-break no-position=515", "ma10-ssi", "515" },
};

TEST_EACH(what_cannot_be_told, untold)
{
	LINE("add %s", row->name);
	plug(row->node);
	CHECK_FILE(RAW, row->raw);
}

static const struct {
	const char *name;
	int skew_us;
} freezes[] = { { "relatch", 0 }, { "own-broadcast", 1562 } };

TEST_EACH(another_kind_of_freeze_costs_no_position, freezes)
{
	LINE("add msa111c@7 clock=1000000 %s; add msa111c@8 clock=1000000", row->name);
	plug("pair-msa111c");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 3; i++) {
		stream_next(&stream);
		CHECK_RANGE(stream.values[0] - stream.values[1], row->skew_us, row->skew_us + 1);
	}
}

TEST(a_gap_after_the_freeze_is_found_and_named)
{
	LINE("add msa111c@7 position=515 broadcast-gap-us=1500; add msa111c@8");
	plug("pair-msa111c");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 30; i++) {
		stream_next(&stream);
		if (i >= 15)
			CHECK_EQ(stream.values[0], 515);
	}
	CHECK_EQ(logged("siko,broadcast-gap-us = <2000>"), 1);
	CHECK_EQ(logged("siko,broadcast-gap-us = <4000>"), 0);
}

TEST(a_slow_write_says_how_to_see_its_outcome)
{
	LINE("add msa111c@7 write-ms=2000");
	plug("msa111c");
	CHECK_TEXT(try_put("in_distance7_calibration_value", "1234"), "ETIMEDOUT");
	CHECK_EQ(logged("see with sikoctl get whether it was kept"), 1);
	sleep_ns(SECOND);
	CHECK_FILE("in_distance7_calibration_value", "1234");
	CHECK_EQ(line_state("7.programming"), 0);
}

TEST(write_2c_brings_the_address_if_that_is_wanted)
{
	LINE("add ma10-4-incremental@7 address-in-2c");
	plug("ma10-incremental");
	PUT("in_distance7_decimal_places", "3");
	CHECK_HAS(wire(), ">07 2C 07 03 00 2F");
	CHECK_EQ(line_state("7.eeprom-writes"), 1);
}

TEST(an_unknown_code_of_the_reference_switch_gets_no_name)
{
	LINE("add ma10-4-incremental@7 position=515 first-switch=1 switch=2");
	plug("ma10-incremental");
	CHECK_FILE("in_distance7_reference_switch", "EIO");
	CHECK_EQ(logged("reference_switch: the sensor gives 3"), 1);
	CHECK_FILE(RAW, "515");
}

TEST(reading_the_identity_finds_a_quick_swap)
{
	LINE("add msa510-1@7");
	plug("msa510");
	LINE("remove 7; add msa111c@7");
	CHECK_FILE("in_distance7_identity", "ENODEV");
	CHECK_FILE(RAW, "ENODEV");
}
