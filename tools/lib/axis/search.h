/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding a board's axes. Errors are negative errnos, and set the context's message. */
#ifndef SIKO_SEARCH_H
#define SIKO_SEARCH_H

#include "axis.h"
#include "remote.h"

/*
 * Search anew. The axes are then context->axes[0] to [context->present - 1], in the order
 * of their devices and addresses, whatever context->only_device says. There may be none.
 */
int search_axes(struct siko_context *context);
/* The same, but fail unless an axis is wanted. */
int search_some_axes(struct siko_context *context);

/* These two look among the wanted axes of the last search. */
int search_by_name(struct siko_context *context, const char *name, struct siko_axis **axis);
bool search_knows(const struct siko_context *context, const char *name);

/* Whether the label is what a driver makes up for an axis that was given none */
bool has_default_label(const struct siko_axis *axis);

/* Return 0 if the axis's device is there or has come back, and otherwise -ENOENT. */
int axis_follow(struct siko_axis *axis);

#endif
