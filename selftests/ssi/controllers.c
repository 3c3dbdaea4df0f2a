// SPDX-License-Identifier: GPL-2.0-only
/* On each kind of SPI controller, a reading gives the true position or a fault. */

#include "../lib/encoder.h"

#define RAW	"in_distance0_raw"
#define FAULT	"in_distance0_fault"

static struct stream stream;

/*
 * A frame is torn if the encoder restarts in the middle of it. At the positions 0 and 300, a torn
 * SIKO frame passes all of the frame's own checks. At 1, 511 and 130561, a whole frame looks torn.
 */
static const s64 places[] = { 0, 300, 1, 511, 130561, -12000 };

TEST_EACH(still_and_moving_axes_of_every_kind, spi_profiles)
{
	use_profile(row->name);
	for (int kind = 0; kind < ENCODER_KINDS; kind++) {
		int good = 0, all = 100 + 20 * ARRAY_SIZE(places);

		PUT(RIG "plug", "none");
		CHECK_EQ(encoder_state("violations"), 0);
		ENCODER("reset %s seed=%d", encoder_kinds[kind].encoder, kind);
		plug(encoder_kinds[kind].name);
		for (size_t i = 0; i < ARRAY_SIZE(places); i++)
			good += count_good_at(places[i], 20);
		good += count_good_moving(100);

		CHECK_RANGE(100 * good, least_good_percent(row) * all, 100 * all);
		CHECK(!row->stalls || encoder_state("restarts"));
	}
}

TEST_EACH(iio_readdev_streams, spi_profiles)
{
	s32 scans[40][4];
	FILE *reader;

	SPI("%s", row->name);
	ENCODER("position=-12000");
	plug("msa510-ssi");
	reader = popen("iio_readdev -T 0 -b 8 -s 40 ssi-encoder 2>/dev/null", "r");
	CHECK_EQ(fread(scans, sizeof(scans), 1, reader), 1);
	CHECK_EQ(pclose(reader), 0);
	for (size_t i = 0; i < ARRAY_SIZE(scans); i++)
		CHECK_EQ(scans[i][0], -12000);
}

/* A transfer's duration does not show a stall here, so the driver must go by the frames' bits. */
TEST(a_controller_that_both_stalls_and_completes_late)
{
	SPI("late stall-one-in=10 stall-us=45");
	plug("msa510-ssi");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		CHECK_RANGE(count_good_at(places[i], 100), 95, 100);
	CHECK_RANGE(count_good_moving(200), 190, 200);
	CHECK_RANGE(encoder_state("restarts"), 100, INT32_MAX);
}

TEST(one_long_word_leaves_a_controller_no_place_to_stall)
{
	use_profile("mcspi stall-one-in=1");
	ENCODER("bits=25 ring");
	plug("plain-25");
	CHECK_EQ(count_good_at(300, 40), 40);
	CHECK_EQ(encoder_state("restarts"), 0);
}

static const struct {
	const char *name;
} undisturbed[] = { { "ideal" }, { "bcm2835 stall-one-in=0 later-one-in=0" }, { "stm32" } };

/*
 * At position 1 a whole frame looks torn. A reading would take eleven frames if the driver did not
 * also go by the transfer's duration.
 */
TEST_EACH(an_undisturbed_reading_takes_few_frames, undisturbed)
{
	s64 frames;

	SPI("%s", row->name);
	plug("msa510-ssi");
	count_good_at(1, 160);
	frames = encoder_state("requests");
	CHECK_EQ(count_good_at(1, 200), 200);
	CHECK_RANGE(encoder_state("requests") - frames, 200, 1200);
}

static const struct {
	const char *name, *rate;
} sleepers[] = { { "stm32", "50" }, { "sun6i", "0.4" } };

TEST_EACH(a_controller_that_would_suspend_between_frames_is_kept_awake, sleepers)
{
	const char *status = "/sys/devices/platform/msa510-ssi/power/runtime_status";

	SPI("%s", row->name);
	ENCODER("position=-12000");
	plug("msa510-ssi");
	PUT("sampling_frequency", row->rate);
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < 3; i++) {
		stream_next(&stream);
		CHECK_EQ(stream.values[0], -12000);
	}
	stream_stop(&stream);
	sleep_ns(3 * SECOND);
	CHECK_FILE(status, "active");

	PUT("/sys/bus/spi/drivers/ssi-encoder/unbind", bound_name());
	sleep_ns(4 * SECOND);
	CHECK_FILE(status, "suspended");
}

static const struct {
	const char *name, *encoder;
} slow_clocks[] = { { "msa510-slowest", "" }, { "plain-slow", "bits=25 ring" } };

TEST_EACH(a_clock_too_slow_for_the_gaps_is_a_fault_that_names_the_rate, slow_clocks)
{
	SPI("bcm2835");
	ENCODER("%s monoflop-us=20 position=300", row->encoder);
	plug(row->name);
	for (int i = 0; i < 70; i++)
		CHECK_FILE(RAW, "EBADMSG");
	check_reading("EBADMSG", "interrupted");
	CHECK_RANGE(number("in_distance0_interrupted_count"), 70, 80);
	CHECK_EQ(logged("set spi-max-frequency = <"), 1);
	/* The advised rate depends on the CPU's speed, so only rule out rates that are too low. */
	CHECK_EQ(logged("<125000>") + logged("<150000>"), 0);

	PUT(RIG "plug", "none");
	ENCODER("bits=24 ring=0");
	plug("msa510-advised");
	check_reading("300", NULL);
}

/* Each gap restarts the encoder or not, as if by the toss of a coin. */
TEST(gaps_right_at_the_monoflop_time_give_no_wrong_position)
{
	SPI("bcm2835 stall-one-in=2 stall-us=2");
	plug("msa510-slowest");
	CHECK_RANGE(count_good_at(0, 100) + count_good_at(300, 100), 1, 200);
}

TEST(a_slow_clock_without_gaps_is_fine)
{
	SPI("late");
	plug("msa510-slowest");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		CHECK_EQ(count_good_at(places[i], 20), 20);
}

static const struct {
	const char *name, *encoder;
	s64 position;
} long_monoflops[] = {
	{ "aea111-leisurely", "monoflop-us=1400", 300 },
	{ "leisurely", "monoflop-us=1400 bits=25 ring", 0x654321 },
	{ "biss-leisurely", "biss monoflop-us=1400", 300 },
};

/* The driver finds the true monoflop time only by trying, so some frames start too early. */
TEST_EACH(a_longer_monoflop_than_described_reads_and_is_logged, long_monoflops)
{
	ENCODER("%s", row->encoder);
	plug(row->name);
	PUT("sampling_frequency", fastest_rate());
	CHECK_EQ(count_good_at(row->position, 40), 40);
	CHECK_EQ(logged("monoflop-time-us is too short"), 1);
	ENCODER("violations=0");
}

/*
 * This encoder sends FF FE 00 1F. If the next frame starts too early, it reads FF 80 07 FF, which
 * is a valid frame of another position.
 */
TEST(an_early_frame_that_would_look_fresh_is_not_taken)
{
	ENCODER("bits=25 ring monoflop-us=1000");
	plug("leisurely");
	PUT("sampling_frequency", fastest_rate());
	CHECK_EQ(count_good_at(0x654321, 40), 40);
	ENCODER("monoflop-us=1400");
	CHECK_EQ(count_good_at(22368256, 40), 40);
	CHECK_HAS(get(RIG "frame"), "FF FE 00 1F");
	ENCODER("violations=0");
}
