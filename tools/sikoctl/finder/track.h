/* SPDX-License-Identifier: GPL-2.0-only */
/* Which bits of a frame are a position, told by how they follow a moving axis. No I/O. */
#ifndef SIKOCTL_FINDER_TRACK_H
#define SIKOCTL_FINDER_TRACK_H

#include "words.h"

/* The bits @top to @low of each word count. */
struct field {
	int top, low;
	bool gray;
	bool low_known;		/* the bits below are not more of it */
	u64 seldom;		/* those below that change as a status does */
};

enum track_sign { NO_SIGN, SIGN_AND_MAGNITUDE };

/* The way that a field's number went */
struct track {
	s64 least, greatest;	/* as sent, without a lone extreme */
	bool sends_last_code;	/* the greatest that its bits can hold */
	s64 travel;		/* between the two farthest points, across wraps */
	s64 blur;		/* by how much that may be off */
	s64 net;		/* from the first frame to the last */
	s64 cycle;		/* the counts after which it wrapped, or 0 */
	bool full_cycle;	/* that is all the codes of its bits */
	int jumps;		/* that no motion explains */
};

static inline int field_bits(const struct field *field)
{
	return field->top - field->low + 1;
}

u64 from_gray(u64 code);
/* False if no bits count in one code, and in that alone */
bool find_field(const struct words *words, struct field *field);
struct track follow_field(const struct words *words, const struct field *field,
			  enum track_sign sign);

#endif
