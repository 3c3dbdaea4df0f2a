/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding an encoder's scale from the counts over a known travel. No I/O. */
#ifndef SIKOCTL_FINDER_SCALE_H
#define SIKOCTL_FINDER_SCALE_H

#include "../../common/types.h"

/* How far the user has moved the axis. At most one member is not 0. */
struct travel {
	double nanometers;
	double revolutions;
};

struct encoder_scale {
	double measured;	/* nanometres a count, or counts a revolution */
	/* The usual scale that fits the measurement; all 0 if no scale fits, or several do */
	u64 steps;
	u32 nanometers;
	u32 divisor;
};

/* @counts is the travel as the encoder measured it, and may be wrong by up to @blur counts. */
struct encoder_scale find_scale(struct travel travel, s64 counts, s64 blur);

#endif
