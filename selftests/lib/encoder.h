/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of encoders share. */
#ifndef ENCODER_H
#define ENCODER_H

#include "rig.h"

/* One of the rig's SPI profiles, and the least share of samples that must be valid with it */
struct spi_profile {
	const char *name;
	int good_percent;
	bool stalls;
};

#define SPI_PROFILES	14
extern const struct spi_profile spi_profiles[SPI_PROFILES];

/* A set-up with a signed position of 24 bits or more, and the ENCODER() command to match it */
struct encoder_kind {
	const char *name, *encoder;
};

#define ENCODER_KINDS	4
extern const struct encoder_kind encoder_kinds[ENCODER_KINDS];

/*
 * Check that the file raw reads @raw (a number or an errno's name), that the axis has @fault, and
 * that the buffer agrees. @fault is NULL if there must be none.
 */
void check_reading(const char *raw, const char *fault);
/* Check that the file raw, the buffer and the limits all see the axis at @counts. */
void check_position(s64 counts);
void calibrate_to(s64 counts);
int least_good_percent(const struct spi_profile *profile);
/* Choose an SPI profile, but with interrupts in place of polling, which is slow to emulate. */
void use_profile(const char *name);
/*
 * Put the axis at @position, and stream @count samples. A wrong sample fails the case. Return how
 * many samples had a position.
 */
int count_good_at(s64 position, int count);
/* The same for an axis that moves 100,000 counts a second */
int count_good_moving(int count);
/*
 * Plug in the set-up @name, whose controller has a second device. That device, the neighbour, then
 * sends a byte in SPI mode 0 every @period_ns.
 */
void plug_beside_neighbour(const char *name, s64 period_ns);

#endif
