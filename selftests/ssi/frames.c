// SPDX-License-Identifier: GPL-2.0-only
/* From clock edges to a position or a fault, in sysfs and in the buffer. */

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "../lib/encoder.h"

#define RAW	"in_distance0_raw"
#define FAULT	"in_distance0_fault"
#define GRAY_25	"bits=25 ring position=0xabcdef"

static const struct {
	const char *name, *node, *encoder, *bytes, *raw, *fault;
} frames[] = {
	{ "SIKO", "msa510-ssi", "position=515", "80 01 81 00", "515" },
	{ "SIKO, negative", "aea111-ssi", "position=-12000", "C0 1C D8 00", "-12000" },
	{ "zero", "msa510-ssi", "position=0", "80 00 00 00", "0" },
	{ "mode 3", "aea111-mode-3", "position=515", "80 01 81 00", "515" },
	{ "binary, sign and magnitude, inverted", "aea111-overrides",
	  "gray=0 magnitude position=-515", "C0 01 01 80", "515" },
	{ "unplugged", "msa510-ssi", "high-from=0", "FF FF FF FF", "EIO", "line-high" },
	{ "shorted", "gray-25", "low-from=0", "00 00 00 00", "EIO", "line-low" },
	{ "breaks in mid-frame", "msa510-ssi", "high-from=12", "80 0F FF FF", "EBADMSG",
	  "corrupt" },
	{ "no idle bit", "msa510-ssi", "flip=0 position=515", "00 01 81 00", "EBADMSG", "corrupt" },
	{ "no zeros after it", "msa510-ssi", "flip=30", "80 00 00 02", "EBADMSG", "corrupt" },
	{ "25 bits", "gray-25", GRAY_25, "BF 8A C6 0F", "11259375" },
	{ "25 bits, unsigned", "gray-25", "bits=25 ring position=-1", "C0 00 00 10", "33554431" },
	{ "25 bits, signed", "gray-25-signed", "bits=25 ring position=-1", "C0 00 00 10", "-1" },
	{ "13 bits, binary", "binary-13", "bits=13 ring gray=0 position=0x1234", "C8 D1", "4660" },
	{ "double read", "gray-25-double", GRAY_25, "BF 8A C6 0F E2 B1 83", "11259375" },
	{ "double read with a pause", "gray-25-double", GRAY_25 " pause-after=1", "BF BF 8A C6",
	  "EBADMSG", "corrupt" },
	{ "no idle check", "no-idle", GRAY_25 " flip=0", "3F 8A C6 0F", "11259375" },
	{ "no idle check, but a closing one", "no-idle", GRAY_25 " flip=26", "BF 8A C6 2F",
	  "EBADMSG", "corrupt" },
	{ "a plain sign before Gray code", "aea111-plain-sign",
	  "magnitude plain-sign position=-1000", "C0 01 0E 00", "-1000" },
	{ "double read, one bit off", "gray-25-double", GRAY_25 " flip=40",
	  "BF 8A C6 0F E2 31 83", "EBADMSG", "corrupt" },
	{ "clock idles low", "gray-25", GRAY_25 " idle-low", "7F 15 8C 1F", "EBADMSG", "corrupt" },
	{ "no frame check", "unframed", GRAY_25 " flip=0", "3F 8A C6 0F", "11259375" },
	{ "status bits, good", "status-bits", "trailing=3 status=2 parity=2 position=515",
	  "80 01 81 20", "515" },
	{ "error bit", "status-bits", "trailing=3 status=6 parity=2 position=515",
	  "80 01 81 70", "EIO", "sensor-error" },
	{ "active-low error bit", "status-bits", "trailing=3 status=0 parity=2 position=515",
	  "80 01 81 10", "EIO", "sensor-error" },
	{ "bad parity", "status-bits", "trailing=3 status=2 parity=1 position=515",
	  "80 01 81 30", "EBADMSG", "corrupt" },
	{ "a step that the turn lacks", "steps-3600", "bits=12 position=3600", "C8 C0",
	  "EBADMSG", "corrupt" },
	{ "29 bits", "bits-29", "bits=29 position=-1", "C0 00 00 00", "536870911" },
	{ "30 bits", "bits-30", "bits=30 position=-1", "C0 00 00 00", "1073741823" },
	{ "48 bits in 64", "bits-48",
	  "leading=10 bits=48 trailing=6 header=-1 status=-1 ring position=-140737488355328",
	  "FF F8 00 00 00 00 00 1F BF FC 00 00 00 00 00 0F DF", "-140737488355328" },
	{ "inverted Gray code", "inverted", "sends=DF443E00", "DF 44 3E 00", "517551" },
	{ "transfer fails", "msa510-ssi", "fail", "", "ETIMEDOUT", "no-reply" },
};

TEST_EACH(frame, frames)
{
	ENCODER("%s", row->encoder);
	plug(row->node);
	check_reading(row->raw, row->fault);
	CHECK_HAS(get(RIG "frame"), row->bytes);
}

/*
 * This checks the emulator itself. If every SPI mode gave the right bits, the driver's choice of
 * mode would be untested.
 */
TEST(only_modes_2_and_3_give_the_right_bits)
{
	u8 bytes[4];
	int fd;

	ENCODER("position=515");
	fd = open_spidev();
	for (u8 mode = 0; mode < 4; mode++) {
		CHECK_EQ(ioctl(fd, SPI_IOC_WR_MODE, &mode), 0);
		for (int i = 0; i < 2; i++) {
			sleep_ns(MS);
			CHECK_EQ(read(fd, bytes, 4), 4);
		}
		CHECK_EQ(!memcmp(bytes, "\x80\x01\x81\x00", 4), mode >= 2);
	}
}

TEST(the_first_reading_is_good_after_a_clock_that_idled_low)
{
	ENCODER(GRAY_25 " idle-low for-frames=1");
	plug("gray-25");
	CHECK_FILE(FAULT, "none");
	CHECK_FILE(RAW, "11259375");

	/* Shifted by one bit, this frame would pass for another position. */
	sleep_ns(200 * MS);
	ENCODER("ring=0 position=0x1000000 idle-low for-frames=1");
	CHECK_FILE(RAW, "16777216");
	CHECK_FILE("in_distance0_corrupt_count", "0");
}

/* With its fault, each of these frames passes all checks but holds another position. */
static const struct {
	const char *name, *setup, *encoder, *fault, *raw;
} passing_faults[] = {
	{ "the clock fell", "gray-25", "bits=25 position=0x1000000", "idle-low", "16777216" },
	{ "a high bit flipped", "gray-25", GRAY_25, "flip=2", "11259375" },
	{ "the clock fell, and the idle bit flipped", "guarded",
	  "trailing=2 parity=1 ring position=2269535", "idle-low flip=0", "2269535" },
};

TEST_EACH(a_frame_that_begins_unlike_the_last_is_read_again, passing_faults)
{
	ENCODER("%s", row->encoder);
	plug(row->setup);
	CHECK_FILE(RAW, row->raw);

	sleep_ns(MS);
	ENCODER("%s for-frames=1", row->fault);
	CHECK_FILE(RAW, row->raw);
}

TEST(a_siko_encoder_that_sends_ones_after_its_frame_gets_advice)
{
	ENCODER("tail=1 position=515");
	plug("msa510-ssi");
	CHECK_FILE(RAW, "EBADMSG");
	CHECK_EQ(logged("the frame 80 01 81 7f"), 1);
	CHECK_EQ(logged("does not fit; sikoctl scan on a spidev finds its layout"), 1);
	/* A shifted frame can look the same, so the log must not advise skipping a check. */
	CHECK_EQ(logged("skip-"), 0);
}

TEST(a_double_read_catches_every_single_bit_error)
{
	ENCODER(GRAY_25);
	plug("gray-25-double");
	for (int bit = 0; bit < 53; bit++) {
		ENCODER("flip=%d", bit);
		CHECK_FILE(RAW, "EBADMSG");
	}
	CHECK_FILE("in_distance0_corrupt_count", "53");
}

static const struct {
	const char *name, *node;
	int polled, monoflop_us;
} controllers[] = {
	{ "polled=0", "gray-25", 0, 25 },
	{ "polled=1", "gray-25", 1, 25 },
	{ "monoflop-us=400", "slow-monoflop", 0, 400 },
	{ "monoflop-us=25", "whole-messages", 0, 25 },
};

/* The encoder counts each frame that starts too early, and the teardown checks that. */
TEST_EACH(the_monoflop_time_is_kept_between_sysfs_and_the_stream, controllers)
{
	struct stream stream;

	SPI("polled=%d", row->polled);
	ENCODER(GRAY_25 " monoflop-us=%d", row->monoflop_us);
	plug(row->node);
	PUT("sampling_frequency", fastest_rate());
	stream_start(&stream, NULL, 16);
	for (int i = 0; i < 100; i++) {
		CHECK_FILE(RAW, "11259375");
		stream_next(&stream);
		CHECK_EQ(stream.values[0], 11259375);
	}
}

TEST(the_timestamp_is_the_latch_instant)
{
	struct stream stream;

	ENCODER("clock=1000000");
	plug("msa510-ssi");
	stream_start(&stream, NULL, 8);
	for (int i = 0; i < 32; i++) {
		stream_next(&stream);
		/* The frame itself takes 128 us. */
		CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, 1000000), -100, 100);
	}
}

static const struct {
	const char *name, *encoder;
} latchers[] = { { "msa510-ssi", "" }, { "ilr", "refresh" } };

TEST_EACH(a_transfer_that_began_late_gives_no_early_timestamp, latchers)
{
	struct stream stream;

	/* This controller reads the frame as one word, so the frame cannot be torn. */
	SPI("stm32");
	ENCODER("clock=1000000 %s", row->encoder);
	plug(row->name);
	PUT("sampling_frequency", "100");
	stream_start(&stream, NULL, 1);
	stream_fresh(&stream);

	ENCODER("start-late-us=600 for-frames=1");
	for (int i = 0; i < 3; i++) {
		stream_next(&stream);
		CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, 1000000), -20, 100);
	}
}

/* At this rate the driver hands scans over several at a time. */
TEST(a_fast_stream_ends_with_every_scan_in_its_buffer)
{
	s64 scans[1024][2];
	s64 frames_before;
	int device;

	/* On a stuck line each scan is one frame, however slow the kernel. */
	plug("aea111-ssi");
	count_good_at(0, 40);
	ENCODER("high-from=0");
	device = open(text("/dev%s", strrchr(device_path(), '/')), O_RDONLY | O_NONBLOCK);
	PUT("sampling_frequency", "4000");
	PUT("scan_elements/in_distance0_en", "1");
	PUT("scan_elements/in_timestamp_en", "1");
	PUT("buffer/length", "1024");
	PUT("buffer/watermark", "512");

	for (int round = 0; round < 4; round++) {
		s64 count;

		get(RAW);
		frames_before = encoder_state("requests");
		PUT("buffer/enable", "1");
		sleep_ns(3 * MS + round * 250 * US);
		PUT("buffer/enable", "0");

		count = read(device, scans, sizeof(scans)) / (ssize_t)sizeof(*scans);
		CHECK_EQ(count, encoder_state("requests") - frames_before);
		for (int i = 1; i < count; i++)
			CHECK(scans[i][1] > scans[i - 1][1]);
	}
}

TEST(a_trigger_paces_the_frames)
{
	struct stream stream;
	s64 frames_before;

	try_plug("trigger");
	ENCODER("position=515");
	plug("msa510-ssi");
	PUT("trigger/current_trigger", "siko-rig");
	frames_before = encoder_state("requests");
	stream_start(&stream, NULL, 1);
	sleep_ns(20 * MS);
	CHECK_EQ(encoder_state("requests"), frames_before);
	PUT("/sys/devices/platform/trigger/period_ns", "0");
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 515);
}

TEST(a_fault_is_counted_logged_once_traced_and_wakes_poll)
{
	struct pollfd fault = { .events = POLLPRI };
	char name[32];

	plug("msa510-ssi");
	fault.fd = open(text("%s/" FAULT, device_path()), O_RDONLY);
	CHECK_EQ(read(fault.fd, name, sizeof(name)), 5);
	CHECK_FILE(RAW, "0");
	CHECK_EQ(poll(&fault, 1, 10), 0);

	ENCODER("high-from=0");
	PUT("/sys/kernel/tracing/events/ssi_encoder/enable", "1");
	for (int i = 0; i < 3; i++)
		CHECK_FILE(RAW, "EIO");
	PUT("/sys/kernel/tracing/events/ssi_encoder/enable", "0");

	CHECK_EQ(poll(&fault, 1, 1000), 1);
	CHECK_FILE("in_distance0_line_high_count", "3");
	CHECK_FILE("in_distance0_line_low_count", "0");
	CHECK_EQ(logged("table: no position: line-high"), 1);
	CHECK_HAS(get("/sys/kernel/tracing/trace"), "ff ff ff ff fault=line-high");
}
