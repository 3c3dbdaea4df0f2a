/* SPDX-License-Identifier: GPL-2.0-only */
/* What the commands that show positions share: the option --unit, and the state of the limits. */
#ifndef SIKOCTL_SHOW_H
#define SIKOCTL_SHOW_H

#include "../../lib/axis/axis.h"
#include "../cli/command.h"

#define OPTION_UNIT(to) \
	{ "unit", "UNIT", "show positions in this unit, such as in", \
	  .text = to, .convert = checked_unit }

/* Return @name, or exit if no position has such a unit. */
const char *checked_unit(const char *name);
/* @scale in @unit; or as it is, if @unit is NULL or measures something else */
struct scale scale_in(struct scale scale, const char *unit);

/* One value of the axis's file "limit" */
struct limit_state {
	const char *name;	/* as the file reads */
	const char *mark;	/* the word that shows the axis to be past a limit, or NULL */
};

/* The state at the axis's last reading; "unknown" if it cannot be read */
const struct limit_state *limit_state_of(const struct siko_axis *axis);

#endif
