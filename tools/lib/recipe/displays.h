/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The target in an MA501, which shows the operator the way and forgets it without power. */
#ifndef SIKO_RECIPE_DISPLAYS_H
#define SIKO_RECIPE_DISPLAYS_H

#include "recipe.h"

/* Whether the target's axis is there, and is a display that takes a target */
bool is_on_a_display(const struct siko_target *target);

/* The counts that a display should hold, and those that it holds */
struct display_target {
	struct scale scale;
	s64 wanted, held;
};

/* Return 0, or a negative errno and no message. */
int display_read_target(const struct siko_target *target, struct display_target *display);

/*
 * Give each display its target in the active recipe, unless it has that already. Return how many
 * displays are left without, each with a warning; or a negative errno.
 */
int displays_send(struct siko_context *context);

#endif
