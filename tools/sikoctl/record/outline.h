/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An outline keeps what a plot needs of one axis's rows, in a fixed amount of memory. Successive
 * rows are gathered into slices, which keep only the lowest and the highest position. When the
 * slices run out, each pair of neighbouring slices is merged into one.
 */
#ifndef SIKOCTL_OUTLINE_H
#define SIKOCTL_OUTLINE_H

#include "../../common/types.h"

struct point {
	double seconds, value;
};

/* A value or a time is NAN where the slice has no such row. */
struct slice {
	struct point lowest, highest;
	double failed_at;	/* the time of its first row without a position */
};

/**
 * struct outline - one axis's slices; the caller sets @slices and @room, and zeroes the rest
 * @slices: in order of time
 * @room: how many slices there is room for; an even number
 * @count: how many are in use
 * @halvings: how often the slices ran out. A slice has 2 to the power of that many rows.
 * @rows: added so far
 */
struct outline {
	struct slice *slices;
	int room, count;
	int halvings;
	s64 rows;
};

/* @value is NAN for a row without a position. */
void outline_add(struct outline *outline, double seconds, double value);

#endif
