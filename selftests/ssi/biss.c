// SPDX-License-Identifier: GPL-2.0-only
/* What only BiSS-C has: a start bit that moves, a CRC, and two kinds of time-out. */

#include "../lib/encoder.h"

#define AXIS	"in_distance0_"
#define BISS	"biss bits=26 position=515"

static const struct {
	const char *name, *node, *encoder, *raw, *fault;
} frames[] = {
	{ "an immediate start", "biss-26", "busy=1", "515" },
	{ "the latest start", "biss-26", "busy=32", "515" },
	{ "too late a start", "biss-26", "busy=33", "EBADMSG", "corrupt" },
	{ "the latest that can be described", "biss-busy", "busy=256", "515" },
	{ "an error", "biss-26", "status=0x40", "EIO", "sensor-error" },
	{ "a warning", "biss-26", "status=0x80", "515" },
	{ "a warning that is described as an error", "biss-strict", "status=0x80", "EIO",
	  "sensor-error" },
	{ "a CRC that is not inverted", "biss-26", "crc-inverted=0", "EBADMSG", "corrupt" },
	{ "a bit more than described", "biss-26", "bits=27", "EBADMSG", "corrupt" },
	{ "a bit less", "biss-26", "bits=25", "EBADMSG", "corrupt" },
	{ "a 16-bit CRC", "biss-crc-16",
	  "bits=24 trailing=18 status=0x30000 crc=0x190d9 crc-start=0x1234", "515" },
	{ "BiSS Safety, with a second word", "biss-safety", "sends=D091A2B7A891A6286ED8",
	  "1193046" },
	{ "the same, a bit flipped", "biss-safety", "sends=D091A3B7A891A6286ED8", "EBADMSG",
	  "corrupt" },
	{ "unplugged", "biss-26", "high-from=0", "EIO", "line-high" },
	{ "shorted", "biss-26", "low-from=0", "EIO", "line-low" },
	{ "no start bit", "biss-26", "low-from=2", "EBADMSG", "corrupt" },
};

TEST_EACH(frame, frames)
{
	ENCODER(BISS " %s", row->encoder);
	plug(row->node);
	check_reading(row->raw, row->fault);
}

/* This checks the emulator itself, against a capture from a real encoder. */
TEST(the_rig_sends_what_a_real_encoder_does)
{
	ENCODER("biss bits=22 busy=14 position=422917");
	plug("biss-22");
	CHECK_HAS(get(RIG "frame"), "C0 00 86 74 05 DE 00 00");
}

static const struct {
	const char *name, *node, *encoder, *advice, *mended, *raw;
} misdescribed[] = {
	{ "a frame that repeats", "biss-soak", "biss ring position=-515", "set skip-closing-check",
	  "biss-safety", "-515" },
	{ "RESOLUTE, busy for 40 clocks", "biss-26", "sends=C00000000022F1853BC0",
	  "raise max-busy-clocks", "biss-busy", "12345678" },
};

TEST_EACH(the_log_names_the_property_that_mends_a_description, misdescribed)
{
	ENCODER("%s", row->encoder);
	plug(row->node);
	check_reading("EBADMSG", "corrupt");
	CHECK_EQ(logged(row->advice), 1);

	PUT(RIG "plug", "none");
	plug(row->mended);
	check_reading(row->raw, NULL);
}

TEST(a_start_bit_that_comes_later_than_ever_before_is_found)
{
	ENCODER(BISS);
	plug("biss-26");
	for (int busy = 1; busy <= 32; busy++) {
		ENCODER("busy=%d", busy);
		CHECK_FILE(AXIS "raw", "515");
	}
	CHECK_FILE(AXIS "corrupt_count", "0");
}

TEST(it_is_a_device_of_its_own_name_with_the_usual_calibration)
{
	ENCODER(BISS);
	plug("biss-26");
	CHECK_FILE("name", "biss-c-encoder");
	CHECK_FILE(AXIS "model", "biss-c-encoder");
	CHECK_FILE(AXIS "scale", "0.000000050");
	PUT(AXIS "calibration_value", "1000");
	PUT(AXIS "calibrate", "1");
	ENCODER("position=520");
	check_reading("1005", NULL);
}

TEST(a_warning_is_shown_and_counted)
{
	s64 requests, warnings;

	ENCODER(BISS);
	plug("biss-26");
	requests = encoder_state("requests");
	ENCODER("status=0x80");
	CHECK_FILE(AXIS "raw", "515");
	CHECK_FILE(AXIS "warning", "1");
	/* The counter counts frames, and a reading that was delayed takes several frames. */
	warnings = number(AXIS "warning_count");
	CHECK_RANGE(warnings, 1, encoder_state("requests") - requests);

	ENCODER("status=0xc0");
	CHECK_FILE(AXIS "raw", "515");
	CHECK_FILE(AXIS "warning", "0");
	CHECK_EQ(number(AXIS "warning_count"), warnings);
}

TEST(every_flipped_bit_after_the_start_is_caught)
{
	ENCODER(BISS);
	plug("biss-26");
	for (int bit = 5; bit <= 5 + 34; bit++) {
		ENCODER("flip=%d", bit);
		CHECK_FILE(AXIS "raw", "EBADMSG");
	}
}

/* An encoder with an adaptive time-out takes a gap of one clock period for the frame's end. */
TEST_EACH(a_time_out_that_adapts, spi_profiles)
{
	bool has_gaps = strstr("bcm2835aux mcspi", row->name);

	use_profile(row->name);
	ENCODER(BISS " adaptive busy-spread=13");
	plug("biss-26");
	for (int i = 0; i < 30; i++)
		CHECK_FILE(AXIS "raw", has_gaps ? "EBADMSG" : "515");
	CHECK_FILE(AXIS "fault", has_gaps ? "interrupted" : "none");
	CHECK_EQ(logged("a fixed BiSS time-out"), has_gaps);
}
