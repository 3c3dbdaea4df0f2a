/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of encoders share. */
#ifndef ENCODER_H
#define ENCODER_H

#include "rig.h"

/* A controller of the rig, and the share of good samples that it must leave */
struct spi_profile {
	const char *name;
	int good_percent;
	bool stalls;
};

#define SPI_PROFILES	14
extern const struct spi_profile spi_profiles[SPI_PROFILES];

/* A set-up with a signed position of 24 bits or more, and what makes the encoder fit it */
struct encoder_kind {
	const char *name, *encoder;
};

#define ENCODER_KINDS	4
extern const struct encoder_kind encoder_kinds[ENCODER_KINDS];

/* raw gives @raw, a number or an errno, and the buffer agrees. @fault is NULL for none. */
void check_reading(const char *raw, const char *fault);
/* raw, the buffer and the limits all have the axis at @counts. */
void check_position(s64 counts);
void calibrate_to(s64 counts);
int least_good_percent(const struct spi_profile *profile);
/* Choose a profile, but sleep where it would spin, which an emulated CPU does slowly. */
void use_profile(const char *name);
/* Stream @count samples of an axis at @position. Each must be true; return how many are valid. */
int count_good_at(s64 position, int count);
/* The same for an axis that moves 100,000 counts a second */
int count_good_moving(int count);
/* Plug in @name, whose second device then sends a byte in SPI mode 0 every @period_ns. */
void plug_beside_neighbour(const char *name, s64 period_ns);

#endif
