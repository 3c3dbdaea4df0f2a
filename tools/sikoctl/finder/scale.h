/* SPDX-License-Identifier: GPL-2.0-only */
/* From the counts over a known travel to the scale that a data sheet would give. No I/O. */
#ifndef SIKOCTL_FINDER_SCALE_H
#define SIKOCTL_FINDER_SCALE_H

#include "../../common/types.h"

/* At most one is not 0. */
struct travel {
	double nanometers;
	double revolutions;
};

struct encoder_scale {
	double measured;	/* nanometres a count, or counts a revolution */
	/* The usual value that fits; all 0 if none does, or several do */
	u64 steps;
	u32 nanometers;
	u32 divisor;
};

/* @counts may be off by @blur. */
struct encoder_scale find_scale(struct travel travel, s64 counts, s64 blur);

#endif
