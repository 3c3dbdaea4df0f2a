/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The axes that a call or a command works on. */
#ifndef SIKO_SELECTION_H
#define SIKO_SELECTION_H

#include "call.h"

/**
 * struct selection - some axes of one board
 * @axes: the axes
 * @count: how many
 * @named: the user has named these axes, rather than asked for all
 */
struct selection {
	struct siko_axis *const *axes;
	size_t count;
	bool named;
};

/*
 * These search the board again, because a settings file is matched against all axes. If @count is
 * 0, all axes are selected, with a warning for each device that cannot be read.
 */
int select_axes(const struct call *call, struct siko_axis *const *axes, size_t count,
		struct selection *selection);
int select_axis(const struct call *call, struct siko_axis *axis);

#endif
