/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A table of an encoder's measured errors, and the text of its sysfs file. */
#ifndef POSITION_CORRECTION_H
#define POSITION_CORRECTION_H

#include "portable.h"

#define CORRECTION_MAX_POINTS	128
/* One page of sysfs. A table's text must fit, with its last newline and the closing NUL. */
#define CORRECTION_TEXT_SIZE	4096
#define CORRECTION_OFF		"off"

/**
 * struct correction_point - one measurement
 * @count: the encoder's own count. Where the table runs on past the encoder's greatest count,
 *	the encoder's range has been added
 * @error: what is added to that count
 */
struct correction_point {
	s64 count;
	s64 error;
};

/**
 * struct correction - a table of errors, and the counts of the encoder that it is for
 * @first: the encoder's least count
 * @range: how many counts the encoder has
 * @repeats: the range is one turn, so the last point leads round to the first
 * @length: the number of points; 0 corrects nothing
 * @points: in the order of their counts
 */
struct correction {
	s64 first;
	s64 range;
	bool repeats;
	unsigned int length;
	struct correction_point points[CORRECTION_MAX_POINTS];
};

enum correction_mistake {
	CORRECTION_OK,
	CORRECTION_OUTSIDE,		/* the encoder never sends the first point's count */
	CORRECTION_UNORDERED,		/* a count is not above the previous count */
	CORRECTION_TOO_LONG,		/* a count is a whole range or more past the first */
	CORRECTION_HUGE_ERROR,		/* an error is a whole range or more */
	CORRECTION_BACKWARDS,		/* count + error is not above the previous point's */
	CORRECTION_BACKWARDS_ROUND,	/* the same, from the last point round to the first */
};

enum correction_mistake correction_check(const struct correction *table, unsigned int *index);
bool correction_covers(const struct correction *table, s64 count);
s64 correction_error(const struct correction *table, s64 count);
int correction_parse(struct correction *table, const char *text);
int correction_format(const struct correction *table, char *text);

#endif
