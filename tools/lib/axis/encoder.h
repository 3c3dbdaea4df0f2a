/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What an encoder's attributes tell of its description and of what was measured on the machine.
 * The answer is false or 0 for a bus sensor, and for an older driver that lacks the attributes.
 */
#ifndef SIKO_ENCODER_H
#define SIKO_ENCODER_H

#include "axis.h"

/* A telegram holds 24 bits. */
#define BUS_LEAST_COUNTS	(-8388608)
#define BUS_MOST_COUNTS		8388607

#define TURNS_ARE_UNKNOWN \
	"it counts turns, so it has no position until it is calibrated at a known place"

/* The encoder has a pitch or a gear, and does not count turns. */
bool is_geared(const struct siko_axis *axis);
bool counts_turns(const struct siko_axis *axis);
bool scale_can_be_trimmed(const struct siko_axis *axis);
/* The scale differs from the described one. */
bool is_trimmed(const struct siko_axis *axis);
bool has_correction(const struct siko_axis *axis);
/* range_start has been written on an axis whose driver would otherwise choose it. */
bool has_placed_wrap(const struct siko_axis *axis);
/* How many different counts the encoder itself can give */
s64 encoder_span(const struct siko_axis *axis);
/* The same with the least of those counts. Return 0 or a negative errno. */
int encoder_read_counts(const struct siko_axis *axis, s64 *first, s64 *span);

/* The least and the most that raw can be, on a bus too. Return 0 or a negative errno. */
int axis_read_reach(const struct siko_axis *axis, s64 *least, s64 *most);
/* The size of a count if the axis's file "scale" read @value. This suits a bus sensor too. */
struct scale axis_scale(const struct siko_axis *axis, const char *value);
/*
 * A number that changes with the value of any of the attributes in @names, which NULL ends.
 * Attributes that the axis lacks are skipped. Return 0 or a negative errno.
 */
int settings_fingerprint(const struct siko_axis *axis, const char * const *names,
			 u64 *fingerprint);

#endif
