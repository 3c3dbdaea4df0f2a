// SPDX-License-Identifier: GPL-2.0-only
/* Stray clock edges, untrue rates, lost data and late bits give no wrong position. */

#include "../lib/encoder.h"

/* Shifted by one bit, a SIKO frame of this position passes its checks and reads 23999. */
#define BELOW_ZERO	(-12000)

static void check_true_positions(void)
{
	int good = count_good_at(BELOW_ZERO, 60) + count_good_at(300, 60) + count_good_at(0, 40);

	CHECK_RANGE(good + count_good_moving(80), 228, 240);
}

static void check_iio_readdev(const char *device)
{
	FILE *reader;
	s32 scans[16][4];

	ENCODER("clock=0 position=%d", BELOW_ZERO);
	reader = popen(text("iio_readdev -T 0 -b 8 -s 16 %s 2>/dev/null", device), "r");
	CHECK_EQ(fread(scans, sizeof(scans), 1, reader), 1);
	CHECK_EQ(pclose(reader), 0);
	for (size_t i = 0; i < ARRAY_SIZE(scans); i++)
		CHECK_EQ(scans[i][0], BELOW_ZERO);
}

static const struct {
	const char *name, *controller, *node, *encoder;
	s64 period_ns;
} neighbours[] = {
	{ "Pi 5", "designware", "msa510-shared", "", 300 * US },
	{ "Pi 5, now and then", "designware", "msa510-shared", "", 1700 * US },
	{ "Rockchip", "rockchip", "plain-shared", "bits=25 ring", 700 * US },
	{ "Allwinner, BiSS-C", "sun6i", "biss-shared", "biss busy-spread=13", 700 * US },
	{ "the position of the frame before", "designware", "refresh-shared", "refresh", 700 * US },
	{ "the encoder hears its clock", "bcm2835", "plain-shared", "bits=25 ring ungated",
	  700 * US },
};

TEST_EACH(a_neighbour_in_mode_0, neighbours)
{
	use_profile(row->controller);
	ENCODER("%s", row->encoder);
	plug_beside_neighbour(row->node, row->period_ns);
	check_true_positions();
	check_iio_readdev(get("name"));
}

static const struct {
	const char *name, *controller, *node, *encoder;
} habits[] = {
	{ "the clock falls after each message", "bcm2835aux", "msa510-ssi", "" },
	{ "the same, with no idle check", "bcm2835aux", "no-idle", "bits=25 ring" },
	{ "the same, run as whole messages", "bcm2835aux", "whole-messages", "bits=25 ring" },
	{ "no delay within a message", "ideal ignores-delays", "whole-messages", "bits=25 ring" },
	{ "651 kHz for 250", "cadence stall-one-in=8", "msa510-ssi", "" },
	{ "100 kHz for 250", "bcm2835 slow-percent=60 stall-one-in=10 stall-us=7", "msa510-ssi",
	  "monoflop-us=20" },
	{ "overruns", "stm32 overrun-one-in=10", "msa510-ssi", "" },
	{ "only words of 16 bits", "stm32 only-word-bits=16", "msa510-ssi", "" },
	{ "samples late", "sun6i samples-late", "aea111-ssi", "" },
	{ "a long cable, with spi-cpha", "ideal", "aea111-mode-3", "delay-ns=800" },
	{ "GPIO, a short cable", "gpio", "aea111-ssi", "delay-ns=50" },
	{ "GPIO, a long cable with spi-cpha", "gpio", "aea111-mode-3", "delay-ns=1000" },
};

TEST_EACH(true_positions, habits)
{
	use_profile(row->controller);
	ENCODER("%s", row->encoder);
	plug(row->node);
	/* The probe tests whether the controller keeps delays, which causes a violation here. */
	if (strstr(row->controller, "ignores-delays"))
		ENCODER("violations=0");
	check_true_positions();
	check_iio_readdev("ssi-encoder");
}

TEST(a_controller_that_packs_words_of_24_bits)
{
	SPI("tegra");
	ENCODER("bits=32 ring");
	plug("bits-32");
	for (s64 position = 0x12345678; position < 0x12345678 + 4; position++)
		CHECK_EQ(count_good_at(position, 20), 20);
}

static const struct {
	const char *name, *controller, *node, *encoder, *raw, *fault, *advice;
} hopeless[] = {
	{ "a long cable", "ideal", "aea111-ssi", "delay-ns=800", "EBADMSG", "corrupt",
	  "lower spi-max-frequency, or add spi-cpha" },
	{ "too long for spi-cpha", "ideal", "aea111-mode-3", "delay-ns=1200", "EBADMSG", "corrupt",
	  "a clock late; lower spi-max-frequency" },
	/* Under the sanitizers, a transfer for each bit takes longer than the usual monoflop. */
	{ "GPIO, a long cable", "gpio", "mode-2-unhurried", "delay-ns=1000 monoflop-us=150",
	  "EBADMSG", "corrupt", "or add spi-cpha" },
	{ "GPIO with spi-cpha", "gpio", "mode-3-unhurried", "delay-ns=50 monoflop-us=150",
	  "EBADMSG", "corrupt", "remove spi-cpha" },
	{ "samples late, with spi-cpha", "sun6i samples-late", "aea111-mode-3", "", "EBADMSG",
	  "corrupt", "remove spi-cpha" },
	{ "70 kHz for 175", "bcm2835 slow-percent=60", "msa510-advised", "monoflop-us=20",
	  "EBADMSG", "interrupted", "set spi-max-frequency = <" },
	{ "gaps after three bytes", "bcm2835aux", "msa510-125k", "monoflop-us=18", "EBADMSG",
	  "interrupted", "set spi-max-frequency = <" },
	{ "it always overruns", "stm32 overrun-one-in=1", "msa510-ssi", "", "ETIMEDOUT", "no-reply",
	  "stores no data" },
};

TEST_EACH(a_fault_that_says_what_to_change, hopeless)
{
	static const s64 places[] = { BELOW_ZERO, BELOW_ZERO + 2, 2, 300 };

	use_profile(row->controller);
	ENCODER("%s position=%d", row->encoder, BELOW_ZERO);
	plug(row->node);
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		ENCODER("position=%lld", places[i]);
		check_reading(row->raw, row->fault);
	}
	CHECK_EQ(logged(row->advice), 1);
	CHECK_EQ(logged("skip-"), 0);
}

TEST(a_shift_that_leaves_only_zeros_gets_advice_too)
{
	SPI("sun6i samples-late");
	plug("aea111-mode-3");
	check_reading("EIO", "line-low");
	CHECK_EQ(logged("try without spi-cpha"), 1);
}

TEST(the_log_says_when_a_slower_frame_is_not_to_be_had)
{
	SPI("gpio stall-one-in=0");
	ENCODER("monoflop-us=2 position=300");
	plug("aea111-ssi");
	check_reading("300", NULL);
	CHECK_EQ(logged("cannot check for a shift"), 1);
}

TEST(a_longer_cable_that_is_plugged_in_later_is_noticed)
{
	ENCODER("position=%d", BELOW_ZERO);
	plug("aea111-ssi");
	check_reading("-12000", NULL);
	ENCODER("high-from=0");
	check_reading("EIO", "line-high");
	ENCODER("heal delay-ns=800");
	check_reading("EBADMSG", "corrupt");
}

/* A long cable shifts the frame by a bit. This set-up describes the extra bit as a leading bit. */
TEST(a_description_that_allows_for_a_shift_keeps_its_positions)
{
	ENCODER("position=515 delay-ns=800");
	plug("shift-described");
	check_reading("515", NULL);
	CHECK_EQ(logged("or add spi-cpha"), 1);
}

TEST(a_rate_below_the_controllers_slowest_is_named)
{
	SPI("stm32");
	try_plug("msa510-125k");
	CHECK_EQ(logged("spi-max-frequency must be 250000 or more on this controller"), 1);
}

TEST(a_clock_that_is_too_fast_for_the_encoder_is_logged)
{
	SPI("cadence late-us=0");
	plug("msa510-ssi");
	count_good_at(0, 200);
	CHECK_EQ(logged("but the controller's clock runs at"), 1);
}
