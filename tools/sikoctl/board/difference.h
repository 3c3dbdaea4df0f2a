/* SPDX-License-Identifier: GPL-2.0-only */
/* The option --difference A,B, which shows A minus B as if it were another axis. */
#ifndef SIKOCTL_DIFFERENCE_H
#define SIKOCTL_DIFFERENCE_H

#include "../../lib/axis/axis.h"
#include "../cli/command.h"

/* This fault means that both axes have a position, but from different instants. */
#define FAULT_NOT_TOGETHER	"not-together"

#define OPTION_DIFFERENCE \
	{ "difference", "A,B", "also show A - B, as for a gantry", .take = difference_name }

/**
 * struct difference - axis A minus axis B
 * @axis: stands for the difference. It has only a label, a name and a dimension.
 * @sides: the indices of A and B among the command's axes
 * @ranges: for angles, the counts after which A and B wrap; otherwise 0
 */
struct difference {
	struct siko_axis axis;
	int sides[2];
	s64 ranges[2];
};

/* Add the value of one option --difference. The option may be given more than once. */
void difference_name(const char *text);
/*
 * Set @differences to those that the options have named, and return how many there are. If A or B
 * is not among the @count @axes, add it to them. Exit on bad input.
 */
int difference_select(struct siko_context *context, struct siko_axis ***axes, int *count,
		      struct difference **differences);
/*
 * Return @a minus @b as a reading. The result has a fault if either reading has a fault, or if
 * @is_one_instant is false.
 */
struct siko_reading difference_reading(const struct difference *difference,
				       const struct siko_reading *a, const struct siko_reading *b,
				       bool is_one_instant);

#endif
