/* SPDX-License-Identifier: GPL-2.0-only */
/* The option --difference A,B, which shows A - B like a further axis. */
#ifndef SIKOCTL_DIFFERENCE_H
#define SIKOCTL_DIFFERENCE_H

#include "../../lib/axis/axis.h"
#include "../cli/command.h"

/* Both axes have a position, but not of the same instant. */
#define FAULT_NOT_TOGETHER	"not-together"

#define OPTION_DIFFERENCE \
	{ "difference", "A,B", "also show A - B, as for a gantry", .take = difference_name }

/**
 * struct difference - A - B
 * @axis: stands for the difference. It has only a label, a name and a dimension.
 * @sides: the indices of A and B among the command's axes
 * @ranges: for angles, the counts after which A and B wrap; otherwise 0
 */
struct difference {
	struct siko_axis axis;
	int sides[2];
	s64 ranges[2];
};

/* For the option, which may be given more than once */
void difference_name(const char *text);
/*
 * Give the differences that the option has named, and return how many. An A or B that is not
 * among the @count @axes is added to them. Exits on bad input.
 */
int difference_select(struct siko_context *context, struct siko_axis ***axes, int *count,
		      struct difference **differences);
/* The reading of A - B, in the display unit. It has a fault unless @is_one_instant. */
struct siko_reading difference_reading(const struct difference *difference,
				       const struct siko_reading *a, const struct siko_reading *b,
				       bool is_one_instant);

#endif
