/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Questions about an SSI or BiSS-C encoder that its attributes answer, such as whether it is geared
 * or trimmed. The answer is false or 0 for a bus sensor, and for an older driver that lacks the
 * attributes.
 */
#ifndef SIKO_ENCODER_H
#define SIKO_ENCODER_H

#include "axis.h"

/* A SIKONETZ3 telegram holds a position of 24 bits. */
#define BUS_LEAST_COUNTS	(-8388608)
#define BUS_MOST_COUNTS		8388607

#define TURNS_ARE_UNKNOWN \
	"it counts turns, so it has no position until it is calibrated at a known place"

/* Whether the encoder is described with a screw's pitch or a gear, and does not count turns */
bool is_geared(const struct siko_axis *axis);
bool counts_turns(const struct siko_axis *axis);
bool scale_can_be_trimmed(const struct siko_axis *axis);
/* Whether the scale differs from nominal_scale, which comes from the encoder's description */
bool is_trimmed(const struct siko_axis *axis);
bool has_correction(const struct siko_axis *axis);
/*
 * Whether the user has chosen where the position wraps, by writing range_start on an axis whose
 * driver would otherwise choose that place
 */
bool has_placed_wrap(const struct siko_axis *axis);
/* How many different counts the encoder itself can give */
s64 encoder_span(const struct siko_axis *axis);
/* Get that number as @span, and the lowest count as @first. Return 0 or a negative errno. */
int encoder_read_counts(const struct siko_axis *axis, s64 *first, s64 *span);

/*
 * Get the lowest and the highest position, in counts, that the axis can report. This also works for
 * a bus sensor. Return 0 or a negative errno.
 */
int axis_read_reach(const struct siko_axis *axis, s64 *least, s64 *most);
/* Convert @value, a text from the attribute "scale". This also works for a bus sensor. */
struct scale axis_scale(const struct siko_axis *axis, const char *value);
/*
 * Hash the values of the attributes in @names, so that a later change to any of them can be
 * noticed. @names ends with NULL. Attributes that the axis lacks are skipped. Return 0 or a
 * negative errno.
 */
int settings_fingerprint(const struct siko_axis *axis, const char * const *names,
			 u64 *fingerprint);

#endif
