// SPDX-License-Identifier: GPL-2.0-only
/* What a sensor's status shows, and what it does to a position. */

#include "../lib/rig.h"

#define RAW	"in_distance7_raw"
#define FAULT	"in_distance7_fault"
#define FLAGS	"in_distance7_status_flags"

static struct stream stream;

static const struct {
	const char *name, *cause, *word, *fault;
	bool latched;
} bits[] = {
	{ "tape-distance", "off-tape no-position=4711", "0x000001", "tape-distance", true },
	{ "position-jump", "implausible", "0x000002", "sensor-error", true },
	{ "config-input", "status=4", "0x000004", "sensor-error" },
	{ "cable-break", "cable-break no-position=4711", "0x000008", "sensor-error", true },
	{ "aligning", "adjusting", "0x000010", "sensor-error" },
	{ "too-fast", "speed=-300001", "0x000020", "sensor-error" },
};

TEST_EACH(a_status_bit_voids_the_position, bits)
{
	LINE("add aea111-1@7 position=515");
	plug("aea111-checked");
	CHECK_FILE(RAW, "515");
	CHECK_TEXT(wire(), Q " " R " >87 3A BD <07 3A 00 00 00 3D");

	LINE("set 7 %s", row->cause);
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(FAULT, row->fault);
	CHECK_FILE(FLAGS, row->name);
	CHECK_FILE("in_distance7_status", row->word);
	CHECK_EQ(logged(text("its status says %s", row->name)), 1);
	CHECK_EQ(logged("switch SW1.6"), row->latched);

	LINE("set 7 off-tape=0 implausible=0 cable-break=0 adjusting=0 speed=0 position=515");
	if (row->latched)
		CHECK_FILE(RAW, "EIO");
	LINE("set 7 status=0");
	CHECK_FILE(RAW, "515");
}

TEST(status_clear_acknowledges_where_the_device_lets_it)
{
	LINE("add aea111-1@7 position=515 status=1");
	plug("aea111-checked");
	PUT("in_distance7_status_clear", "1");
	CHECK_FILE(RAW, "EIO");
	LINE("set 7 clear-all");
	PUT("in_distance7_status_clear", "1");
	CHECK_FILE(RAW, "515");
}

TEST(without_the_property_no_status_is_read)
{
	LINE("add aea111-1@7 position=515 too-fast");
	plug("aea111");
	CHECK_FILE(RAW, "515");
	CHECK_TEXT(wire(), Q " " R);
	CHECK_FILE(FLAGS, "too-fast");
}

TEST(no_status_means_no_position)
{
	LINE("add aea111-1@7 position=515");
	plug("aea111-checked");
	LINE("set 7 ignore=0x3a");
	CHECK_FILE(RAW, "ETIMEDOUT");
	LINE("set 7 ignore=0 refuse=0x3a");
	CHECK_FILE(RAW, "EIO");
	CHECK_EQ(logged("which siko,check-status needs"), 1);
}

static const struct {
	const char *name;
	s64 too_fast;
} layouts[] = { { "msa111c-status=0", INVALID }, { "msa111c-status", 515 } };

/*
 * The bit that means "frozen" on an MSA111C means a cable break on an AEA111/1. If an AEA111/1 uses
 * the MSA111C's bits, a freeze must not be taken for a cable break.
 */
TEST_EACH(a_stream_has_a_gap_while_the_head_is_too_fast, layouts)
{
	LINE("add aea111-1@7 position=515 %s; add msa111c@8 position=8000", row->name);
	plug("pair-aea111-checked");
	stream_start(&stream, NULL, 1);
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 515);
	LINE("set 7 too-fast");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], row->too_fast);
	CHECK_EQ(stream.values[1], 8000);
	LINE("set 7 too-fast=0");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 515);
}

TEST(after_a_fault_a_good_status_comes_before_the_position)
{
	LINE("add aea111-1@7 position=515 too-fast");
	plug("aea111-checked");
	LINE("set 7 too-fast=0");
	CHECK_FILE(RAW, "515");
	CHECK_HAS(wire(), "<07 3A 00 00 00 3D " Q " " R " >87 3A BD");
}

TEST(an_ma501_shows_its_battery_bit)
{
	LINE("add ma501@7 position=515");
	plug("ma501");
	CHECK_FILE(FLAGS, "none");

	LINE("set 7 battery-bit");
	CHECK_FILE(RAW, "515");
	CHECK_FILE(RAW, "515");
	CHECK_EQ(logged("check its battery"), 1);
	CHECK_FILE(FLAGS, "battery");

	LINE("set 7 battery-bit=0");
	CHECK_FILE(FLAGS, "none");
}

TEST(an_old_tape_distance_explains_no_later_refusal)
{
	LINE("add msa111c@7 position=515 off-tape hot");
	plug("msa111c");
	CHECK_FILE(FAULT, "tape-distance");
	LINE("set 7 off-tape=0 hot=0");
	CHECK_FILE(RAW, "515");
	LINE("set 7 adjusting");
	CHECK_FILE(RAW, "EIO");
	CHECK_FILE(FAULT, "sensor-error");

	/*
	 * The driver cleared the sensor's status to find the cause, but still shows the old flags.
	 */
	CHECK_FILE(FLAGS, "command-error tape-distance temperature-warning");
	PUT("in_distance7_status_clear", "1");
	CHECK_FILE(FLAGS, "none");
}

TEST(a_stream_clears_the_status_once_for_each_fault)
{
	LINE("add msa111c@7");
	plug("msa111c");
	stream_start(&stream, NULL, 1);
	LINE("set 7 off-tape");
	stream_fresh(&stream);
	CHECK_HAS(wire(), ">87 3B BC");
	stream_fresh(&stream);
	CHECK(!strstr(wire(), ">87 3B BC"));
	CHECK_FILE(FAULT, "tape-distance");
}
