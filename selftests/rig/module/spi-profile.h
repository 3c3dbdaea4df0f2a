/* SPDX-License-Identifier: GPL-2.0-only */
/* How an SPI controller behaves. */
#ifndef RIG_SPI_PROFILE_H
#define RIG_SPI_PROFILE_H

#include <linux/types.h>

struct spi_profile {
	const char *name;
	u32 word_mask;
	bool gpio;		/* the CPU toggles a pin at its own rate; any bit may pause */
	bool hides_rate;	/* the driver leaves effective_speed_hz at 0 */
	bool packs_24_bits;	/* 24-bit words are three bytes apart in memory, not four */
	bool idles_late;	/* the clock takes its idle level only after the chip select */
	bool resets_clock;	/* the clock falls after each message */
	bool refuses_slow;	/* too slow a rate is an error; speed_hz gets the true rate */
	u32 divided_hz;		/* the rates are this divided by a power of two, up to 256 */
	u32 chunk_bits;		/* bits sent without a pause, if that is not one word */
	s64 only_word_bits;	/* if set, the only word size; it replaces word_mask */
	s64 slow_percent;	/* the true rate is this much below the reported one */
	s64 samples_late;	/* the data is sampled half a clock period late */
	s64 overrun_one_in;	/* one transfer in this many succeeds but stores no data */
	s64 ignores_delays;	/* with rig,whole-messages, the transfers' delays are left out */
	s64 gap_clocks;		/* the pause between any two words, in clock periods */
	s64 gap_ns;		/* added to that pause */
	s64 stall_one_in;	/* in one pause out of this many, the CPU is busy for stall_us */
	s64 stall_us;
	s64 polled;		/* the driver polls for a transfer's end, with no interrupt */
	s64 polled_below_us;	/* the driver polls for transfers shorter than this */
	s64 start_us;		/* the delay before the first clock edge */
	s64 late_us;		/* the delay from the last clock edge to the completion */
	s64 later_one_in;	/* one completion in this many is up to later_us later still */
	s64 later_us;
	s64 autosuspend_ms;	/* -1 if the controller never suspends by itself */
	s64 clock_falls;	/* the clock is low while the controller is suspended */
};

/* Return the profile for the next controller that is plugged in. */
struct spi_profile rig_spi_profile(void);

#endif
