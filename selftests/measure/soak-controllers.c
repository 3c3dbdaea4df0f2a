// SPDX-License-Identifier: GPL-2.0-only
/* No kind of SPI controller causes a wrong position, even if the frame has no check. */

#include "../lib/encoder.h"
#include "../lib/soak.h"

#define BLOCK	32

static struct stream stream;

/* Half of the positions are near 0, where a torn frame most often passes for a whole frame. */
static s64 random_place(void)
{
	return random() % 2 ? random() % 1024 - 512 : random() % (1 << 24) - (1 << 23);
}

/* A still axis must read exactly, and a moving one within 100 us of travel. */
static void soak_block(struct tally *tally, bool moving, int samples)
{
	s64 place = random_place(), error;

	/* At the lower rate, a controller with autosuspend has time to suspend between frames. */
	PUT("sampling_frequency", random() % 2 ? "1000" : "200");
	ENCODER(moving ? "clock=%lld" : "clock=0 position=%lld", moving ? SOAK_SPEED : place);
	stream_fresh(&stream);
	while (samples--) {
		stream_next(&stream);
		error = moving ? clock_error(stream.values[0], stream.timestamp, SOAK_SPEED) :
				 stream.values[0] - place;
		soak_judge(tally, stream.values[0], error, moving ? SOAK_SPEED / 10000 : 0);
	}
}

/* Soak the encoder that is plugged in for @frames, and unplug it. */
static void soak_encoder(struct tally *tally, s64 frames)
{
	stream_start(&stream, NULL, BLOCK);
	do {
		soak_block(tally, false, frames < 1000 ? BLOCK : 4 * BLOCK);
		soak_block(tally, true, frames < 1000 ? BLOCK : 4 * BLOCK);
	} while (encoder_state("requests") < frames);
	stream_stop(&stream);
	PUT(RIG "plug", "none");
	CHECK_EQ(encoder_state("violations"), 0);
}

static void report(const struct tally *tally, s64 frames, s64 restarts, int good_percent)
{
	printf("# frames=%lld restarts=%lld good=%lld invalid=%lld wrong=%lld\n", frames, restarts,
	       tally->good, tally->invalid, tally->wrong);
	CHECK_EQ(tally->wrong, 0);
	CHECK(100 * tally->good >= good_percent * (tally->good + tally->invalid));
}

static s64 share(void)
{
	return soak_length() / (SPI_PROFILES * ENCODER_KINDS) + 1;
}

TEST_EACH(presets_a_plain_frame_and_biss, spi_profiles)
{
	s64 frames = 0, restarts = 0;
	struct tally tally = { };

	srandom(soak_seed() + (row - spi_profiles));
	for (int kind = 0; kind < ENCODER_KINDS; kind++) {
		ENCODER("reset %s seed=%ld", encoder_kinds[kind].encoder, random());
		use_profile(row->name);
		plug(encoder_kinds[kind].name);
		soak_encoder(&tally, share());
		frames += encoder_state("requests");
		restarts += encoder_state("restarts");
	}
	report(&tally, frames, restarts, least_good_percent(row));
}

/* A node whose name ends in -shared has a neighbour in SPI mode 0. */
static const struct {
	const char *name, *node, *encoder;
} boards[] = {
	{ "designware", "msa510-shared", "monoflop-us=20" },
	{ "rockchip stall-one-in=25 stall-us=45", "plain-shared", "bits=25 ring" },
	{ "sun6i", "biss-shared", "biss busy-spread=13" },
	{ "bcm2835", "plain-shared", "bits=25 ring ungated" },
	{ "bcm2835 slow-percent=60 stall-one-in=25 stall-us=7", "msa510-ssi", "monoflop-us=20" },
	{ "stm32 overrun-one-in=20", "aea111-ssi", "monoflop-us=20" },
	{ "sun6i samples-late", "aea111-ssi", "monoflop-us=20" },
	{ "gpio", "aea111-mode-3", "delay-ns=1000" },
};

TEST_EACH(neighbours_untrue_rates_overruns_and_delays, boards)
{
	struct tally tally = { };

	srandom(soak_seed() + (row - boards));
	use_profile(row->name);
	ENCODER("%s seed=%ld", row->encoder, random());
	if (strstr(row->node, "-shared"))
		plug_beside_neighbour(row->node, 1700 * US);
	else
		plug(row->node);
	soak_encoder(&tally, share());
	report(&tally, encoder_state("requests"), encoder_state("restarts"),
	       least_good_percent(&(struct spi_profile){ row->name, 95 }));
}
