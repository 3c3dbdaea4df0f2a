/* SPDX-License-Identifier: GPL-2.0-only */
/* How far an axis has come, across the wrap of an angle. */
#ifndef SIKOCTL_MOTION_H
#define SIKOCTL_MOTION_H

#include "../sikoctl.h"

struct motion {
	/* Set by the user of this */
	s64 wrap;		/* counts after which the position repeats, or 0 */
	double fastest;		/* counts a second */
	bool is_bound;		/* @fastest is the machine's limit, and no mere assumption */
	s64 period;		/* between scans, as far as it is known */

	s64 travel;		/* starts as the first position */
	int breaks;		/* how often a turn could have been missed */
	s64 counts, time;	/* the last good reading */
	s64 readings;
	bool failed;		/* since that one */
};

/* For each scan in turn; @counts is NULL for a failed reading. */
void motion_add(struct motion *motion, const s64 *counts, s64 time);

#endif
