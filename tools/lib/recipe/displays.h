/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Sending the active recipe's targets to MA501 displays. An MA501 shows the operator the way to its
 * target, and forgets the target when its power fails.
 */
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

/* Fill in @display. Return 0 or a negative errno, without setting the context's message. */
int display_read_target(const struct siko_target *target, struct display_target *display);

/*
 * Send each display its target from the active recipe, unless the display has that target already.
 * Return the number of displays that failed, each with a warning note; or a negative errno.
 */
int displays_send(struct siko_context *context);

#endif
