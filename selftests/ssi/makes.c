// SPDX-License-Identifier: GPL-2.0-only
/* Frames from makers' data sheets and from public captures, played bit for bit. */

#include "../lib/encoder.h"

#define SENSOR_ERROR	"EIO", "sensor-error"
#define CORRUPT		"EBADMSG", "corrupt"

/* The bytes are what SPI mode 2 reads, the idle 1 first. */
static const struct {
	const char *name, *node, *encoder, *raw, *fault, *warning;
} frames[] = {
	{ "BTL7", "btl7", "sends=80000060", "3" },
	{ "BTL7 without its magnet", "btl7", "sends=84000000", SENSOR_ERROR },
	{ "WCS", "wcs", "sends=8007D000", "1000", NULL, "0" },
	{ "WCS with a dirty lens", "wcs", "sends=8007D080", "1000", NULL, "1" },
	{ "WCS without its rail", "wcs", "sends=8007D100", SENSOR_ERROR },
	{ "WCS out of tolerance", "wcs", "sends=8FFFFE00", SENSOR_ERROR },
	{ "DME", "dme", "sends=80010EC0", "1001" },
	{ "DME with its error bit", "dme", "sends=80010E80", SENSOR_ERROR },
	{ "AMS 200", "ams200", "sends=80018100", "515" },
	{ "AMS 200 in overflow", "ams200", "sends=FFFFFF80", SENSOR_ERROR },
	{ "BML SL1", "bml-sl1", "trailing=8 gray=0 status=0xc0 crc=0x43 crc-inverted position=515",
	  "515", NULL, "0" },
	{ "BML SL1, a bit flipped", "bml-sl1",
	  "trailing=8 gray=0 status=0xc0 crc=0x43 crc-inverted flip=20", CORRUPT },
	{ "MT6701, the word 86AC31", "mt6701", "chip sends=C35618FF", "8619" },
	{ "MT6701, a bit flipped", "mt6701", "chip sends=C35218FF", CORRUPT },
	{ "LA11", "la11", "sends=80020000", "4096" },
	{ "IncOder", "incoder", "sends=E091A280", "74565" },
	{ "IncOder, not valid", "incoder", "sends=A091A2FF", SENSOR_ERROR },
	{ "IncOder, unplugged", "incoder", "high-from=0", "EIO", "line-high" },
	{ "AEAT-6012", "aeat6012", "chip sends=C004", "2048" },
	{ "AS5045", "as5045", "chip sends=A69400", "1234" },
	{ "AS5045 with a fault", "as5045", "chip sends=A69620", SENSOR_ERROR },
	{ "Gray excess", "excess", "sends=B0", "1" },
	{ "Gray excess, below its codes", "excess", "sends=98", CORRUPT },
	{ "Gray excess, above them", "excess", "sends=D8", CORRUPT },
	{ "TR-Electronic", "tr", "sends=C00180", "-3" },
	{ "ROQ 425", "roq425", "sends=82B21C00AC8700", "823200" },
	{ "MSA501", "msa501", "sends=C01CD800", "-12000" },
	{ "MSA501 off its tape", "msa501", "sends=C01CD840", SENSOR_ERROR },
	{ "MSA501 too fast", "msa501", "sends=C01CD810", SENSOR_ERROR },

	{ "BiSS-C, 32 bits", "resolute-32", "sends=D000000E5770", "458", NULL, "0" },
	{ "BiSS-C, a bit flipped", "resolute-32", "sends=D000080E5770", CORRUPT },
	{ "BiSS-C, 22 bits", "biss-22", "sends=C000867405DE0000", "422917" },
	{ "BiSS-C, an earlier start", "biss-22", "sends=C0010CE80BBC00", "422917" },
	{ "BiSS-C, a later start", "biss-22", "sends=C000433A02EF00", "422917" },
	{ "RESOLUTE, rotary", "resolute-turn", "biss bits=32 position=-1", "4294967295" },
	{ "RESOLUTE, 36 bits", "resolute-36", "biss bits=36 position=0x812345678", "34665158264" },
	{ "POSITAL", "posital", "biss bits=33 position=-1", "8589934591" },
	{ "AS37", "as37", "sends=D000292D687700", "43177607" },
	{ "AS37 with its error bit", "as37", "sends=D000292D687F60", SENSOR_ERROR },
	{ "AS37, 39 bits", "as37", "biss bits=39 status=0x40 position=-1", "549755813887" },
};

TEST_EACH(frame, frames)
{
	ENCODER("%s", row->encoder);
	plug(row->node);
	check_reading(row->raw, row->fault);
	if (row->warning)
		CHECK_FILE(axis_file("warning"), row->warning);
	if (row->fault && !strcmp(row->fault, "sensor-error"))
		CHECK_RANGE(number(axis_file("sensor_error_count")), 3, encoder_state("requests"));
}

TEST(an_ilr_that_refreshes_on_a_read_gives_a_fresh_value)
{
	struct stream stream;

	ENCODER("refresh clock=1000000");
	plug("ilr");
	PUT("sampling_frequency", "25");
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 5; i++) {
		stream_next(&stream);
		/*
		 * This encoder sends the position that the frame before latched. With the timestamp
		 * of the frame that carried it, the position would be over 50 us off.
		 */
		CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, 1000000), -20, 100);
		CHECK_RANGE(now_ns() - stream.timestamp, 0, 30 * MS);
	}
}

static const struct {
	const char *name, *encoder;
	int ms;
} starters[] = {
	{ "aksim2", "bits=18 trailing=2 gray=0", 200 },
	{ "msa213c", "biss bits=25", 250 },
	{ "msa510-patient", "monoflop-us=38", 200 },
};

TEST_EACH(no_position_until_it_has_started, starters)
{
	ENCODER("%s position=515", row->encoder);
	plug(row->name);
	CHECK_FILE(axis_file("raw"), "EAGAIN");
	sleep_ns(row->ms * MS);
	check_reading("515", NULL);

	/* The encoder's power goes off, and comes back. */
	ENCODER("high-from=0");
	CHECK_FILE(axis_file("raw"), "EIO");
	sleep_ns(row->ms * MS);
	ENCODER("heal");
	CHECK_FILE(axis_file("raw"), "EAGAIN");
	sleep_ns(row->ms * MS / 2);
	CHECK_FILE(axis_file("raw"), "EAGAIN");
	CHECK_FILE(axis_file("fault"), "starting");
	sleep_ns(row->ms * MS / 2);
	CHECK_FILE(axis_file("raw"), "515");
}

TEST(a_resume_starts_the_encoder_and_the_clock_anew)
{
	SPI("stm32");
	ENCODER("position=-50");
	plug("msa510-patient");
	sleep_ns(200 * MS);
	CHECK_FILE(axis_file("raw"), "-50");
	PUT("/sys/class/rtc/rtc0/wakealarm", "+3");
	PUT("/sys/power/state", "freeze");
	CHECK_FILE(axis_file("raw"), "EAGAIN");
	sleep_ns(200 * MS);
	CHECK_FILE(axis_file("raw"), "-50");
}

TEST(a_siko_encoder_outside_its_valid_range_has_no_position)
{
	plug("msa510-patient");
	sleep_ns(200 * MS);
	ENCODER("position=-100");
	check_reading("-100", NULL);
	ENCODER("position=-101");
	check_reading(SENSOR_ERROR);
	ENCODER("position=5555555");
	check_reading(SENSOR_ERROR);
}

static const struct {
	const char *name, *encoder, *error;
} passing_errors[] = {
	{ "bml-s1g0", "biss leading=4 bits=28", "0x80" },
	{ "status-bits", "trailing=3 status=2 parity=2", "4" },
};

TEST_EACH(an_error_that_is_sent_once_counts_in_a_dropped_frame, passing_errors)
{
	ENCODER("%s position=515", row->encoder);
	plug(row->name);
	sleep_ns(100 * MS);
	ENCODER("status-once=%s", row->error);
	CHECK_FILE("in_distance0_raw", "515");
	CHECK_FILE("in_distance0_sensor_error_count", "1");
}

TEST(chips_and_encoders_share_a_controller_by_their_chip_selects)
{
	static const char * const kinds[] = {
		"chip bits=12 gray=0", "chip bits=14 gray=0", "", "biss bits=26",
	};
	struct stream streams[4];
	char *controller;

	use_profile("stalling");
	for (int i = 0; i < 4; i++)
		PUT(text(RIG "encoder%.0d", i), text("%s position=%d", kinds[i], 300 + i));
	plug("shared");
	controller = strndup(bound_name(), strcspn(bound_name(), "."));
	for (int i = 0; i < 4; i++) {
		CHECK(select_device(text("%s.%d", controller, i)));
		PUT("sampling_frequency", "200");
		stream_start(&streams[i], NULL, 4);
	}

	for (int scan = 0; scan < 160; scan++) {
		stream_next(&streams[scan % 4]);
		CHECK_EQ(streams[scan % 4].values[0], 300 + scan % 4);
	}
}
