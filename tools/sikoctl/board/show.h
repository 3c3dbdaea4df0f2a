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
/* Return @scale in @unit. It is unchanged if @unit is NULL or measures something else. */
struct scale scale_in(struct scale scale, const char *unit);

/* One value of the axis's sysfs file "limit" */
struct limit_state {
	const char *name;	/* the text in the file */
	const char *mark;	/* the word shown for an axis that is past a limit, or NULL */
};

/* Return the state at the axis's last reading, or "unknown" if the file cannot be read. */
const struct limit_state *limit_state_of(const struct siko_axis *axis);

#endif
