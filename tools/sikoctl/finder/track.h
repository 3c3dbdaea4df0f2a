/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the bits of a frame that are the position, by how they follow a moving axis. No I/O. */
#ifndef SIKOCTL_FINDER_TRACK_H
#define SIKOCTL_FINDER_TRACK_H

#include "words.h"

/* The bits of each word, from @top down to @low, that are taken as the position */
struct field {
	int top, low;
	bool gray;
	bool low_known;		/* it is certain that the position ends at @low */
	u64 seldom;		/* the bits below @low that change as seldom as a status bit */
};

enum track_sign { NO_SIGN, SIGN_AND_MAGNITUDE };

/* How the number in a field moved during the scan */
struct track {
	s64 least, greatest;	/* as sent, ignoring the most extreme frame at each end */
	bool sends_last_code;	/* it reached the greatest number that the field can hold */
	s64 travel;		/* between the two farthest points, across wraps */
	s64 blur;		/* by how many counts @travel may be wrong */
	s64 net;		/* from the first frame to the last */
	s64 cycle;		/* the counts after which the number wrapped, or 0 */
	bool full_cycle;	/* @cycle is the whole range of the field */
	int jumps;		/* the steps that are too large for real motion */
};

static inline int field_bits(const struct field *field)
{
	return field->top - field->low + 1;
}

u64 from_gray(u64 code);
/* Return false unless the bits clearly count in either binary or Gray code. */
bool find_field(const struct words *words, struct field *field);
struct track follow_field(const struct words *words, const struct field *field,
			  enum track_sign sign);

#endif
