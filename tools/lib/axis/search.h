/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding a board's axes. Errors are negative errnos, and set the context's message. */
#ifndef SIKO_SEARCH_H
#define SIKO_SEARCH_H

#include "axis.h"
#include "remote.h"

/*
 * Search the board again. The axes that are found become the first context->present elements of
 * context->axes, sorted by device and address. Finding no axis is not an error. If
 * context->only_device is set, only the axes on that device are marked as wanted.
 */
int search_axes(struct siko_context *context);
/* Like search_axes(), but fail if there is no wanted axis. */
int search_some_axes(struct siko_context *context);

/* These two look among the wanted axes of the last search. */
int search_by_name(struct siko_context *context, const char *name, struct siko_axis **axis);
bool search_knows(const struct siko_context *context, const char *name);

/* Whether the label is the driver's default for an axis without a label, such as "sensor3" */
bool has_default_label(const struct siko_axis *axis);

/* Return 0 if the axis's device is there or has come back, and otherwise -ENOENT. */
int axis_follow(struct siko_axis *axis);

#endif
