// SPDX-License-Identifier: GPL-2.0-only
/*
 * How real SPI controllers behave, according to their drivers in Linux 6.12. No source says how
 * often or how long an interrupt delays a controller, so those figures are chosen to be harsh. The
 * file "spi" takes a profile's name, and then KEY=VALUE words that change the profile.
 */

#include <linux/mutex.h>
#include <linux/spi/spi.h>

#include "../../../tools/sikosim/words.h"
#include "rig.h"
#include "spi-profile.h"

#define BYTES		SPI_BPW_MASK(8)
#define STALLS		.stall_one_in = 25, .stall_us = 45
/* The delay of a transfer that ends with an interrupt, which must then wake the thread */
#define INTERRUPT	.late_us = 10, .later_one_in = 10, .later_us = 60
#define AWAKE		.autosuspend_ms = -1

static const struct spi_profile spi_profiles[] = {
	{ "ideal", BYTES, AWAKE },
	/* The driver starts the clock, and then fills the FIFO with interrupts enabled. */
	{ "bcm2835", BYTES, .gap_clocks = 1, .stall_one_in = 1000, .stall_us = 45,
	  .polled_below_us = 30, INTERRUPT, AWAKE },
	/* The Pi's SPI1 and SPI2. Each entry of the FIFO takes three bytes. */
	{ "bcm2835aux", BYTES, .chunk_bits = 24, .gap_clocks = 2, .resets_clock = true,
	  .polled_below_us = 30, INTERRUPT, AWAKE },
	/* Below 160 bytes, the CPU moves each word. */
	{ "mcspi", SPI_BPW_RANGE_MASK(4, 32), .hides_rate = true, .gap_ns = 2000, STALLS,
	  .polled = 1, .autosuspend_ms = 2000 },
	/* While this controller is suspended, its clock pin floats. */
	{ "stm32", SPI_BPW_RANGE_MASK(4, 32), .hides_rate = true, .divided_hz = 64000000,
	  .refuses_slow = true, INTERRUPT, .autosuspend_ms = 1, .clock_falls = 1 },
	/* Words of 8, 16 and 32 bits go as one burst. */
	{ "imx", SPI_BPW_RANGE_MASK(1, 32), .polled_below_us = 30, INTERRUPT,
	  .autosuspend_ms = 2000 },
	/* The first interrupt fills the FIFO. */
	{ "designware", SPI_BPW_RANGE_MASK(4, 32), .idles_late = true, .start_us = 5, INTERRUPT,
	  AWAKE },
	{ "rockchip", SPI_BPW_MASK(4) | BYTES | SPI_BPW_MASK(16), .hides_rate = true,
	  .idles_late = true, INTERRUPT, .autosuspend_ms = 2000 },
	/* A suspend holds this controller in reset, so it forgets the clock's polarity. */
	{ "sun6i", BYTES, .idles_late = true, INTERRUPT, .autosuspend_ms = 2000, .clock_falls = 1 },
	/* On a Zynq, the clock is at least 651 kHz. The FIFO is filled with interrupts enabled. */
	{ "cadence", BYTES, .hides_rate = true, .divided_hz = 166666666, STALLS, INTERRUPT, AWAKE },
	{ "tegra", SPI_BPW_RANGE_MASK(4, 32), .hides_rate = true, .packs_24_bits = true, INTERRUPT,
	  AWAKE },
	/* spi-gpio takes any word size, and adds no delay between clock edges. */
	{ "gpio", SPI_BPW_RANGE_MASK(1, 32), .gpio = true, .hides_rate = true, .stall_one_in = 200,
	  .stall_us = 45, .polled = 1, AWAKE },
	{ "stalling", BYTES, STALLS, .polled = 1, AWAKE },
	{ "late", BYTES, .late_us = 20, .later_one_in = 1, .later_us = 100, AWAKE },
};

#define SPI_KNOB(name, field) { name, offsetof(struct spi_profile, field) }

static const struct rig_knob spi_knobs[] = {
	SPI_KNOB("only-word-bits", only_word_bits),
	SPI_KNOB("slow-percent", slow_percent),
	SPI_KNOB("samples-late", samples_late),
	SPI_KNOB("overrun-one-in", overrun_one_in),
	SPI_KNOB("ignores-delays", ignores_delays),
	SPI_KNOB("gap-clocks", gap_clocks),
	SPI_KNOB("stall-one-in", stall_one_in),
	SPI_KNOB("stall-us", stall_us),
	SPI_KNOB("polled", polled),
	SPI_KNOB("polled-below-us", polled_below_us),
	SPI_KNOB("late-us", late_us),
	SPI_KNOB("later-one-in", later_one_in),
	SPI_KNOB("later-us", later_us),
	{ }
};

static DEFINE_MUTEX(spi_profile_lock);
static struct spi_profile spi_chosen;

struct spi_profile rig_spi_profile(void)
{
	struct spi_profile profile;

	mutex_lock(&spi_profile_lock);
	profile = spi_chosen;
	mutex_unlock(&spi_profile_lock);

	return profile;
}

static const char *spi_profile_set(char *word)
{
	unsigned int i;
	s64 value, *knob;

	for (i = 0; i < ARRAY_SIZE(spi_profiles); i++) {
		if (!strcmp(word, spi_profiles[i].name)) {
			spi_chosen = spi_profiles[i];
			return NULL;
		}
	}

	if (!sim_split_pair(word, &value) || value < 0 || value > USEC_PER_SEC)
		return "bad value";
	knob = rig_find_knob(spi_knobs, word, &spi_chosen);
	if (!knob)
		return "unknown profile or key";
	*knob = value;

	return NULL;
}

static const char *spi_profile_obey(char *line, void *data)
{
	const char *problem = NULL;
	char *word;

	mutex_lock(&spi_profile_lock);
	while (!problem && (word = sim_next_word(&line)))
		problem = spi_profile_set(word);
	mutex_unlock(&spi_profile_lock);

	return problem;
}

void rig_spi_reset(void)
{
	char ideal[] = "ideal";

	spi_profile_obey(ideal, NULL);
}

static struct rig_file spi_profile_file = { "spi", NULL, spi_profile_obey };

void rig_spi_init(void)
{
	rig_spi_reset();
	rig_add_files(&spi_profile_file, 1);
}
