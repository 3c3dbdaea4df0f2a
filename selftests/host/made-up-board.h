/* SPDX-License-Identifier: GPL-2.0-only */
/* A context with the axes that a test names. Nothing can be read from those axes. */
#ifndef MADE_UP_BOARD_H
#define MADE_UP_BOARD_H

#include <stdio.h>

#include "../../tools/lib/axis/axis.h"

#define MOST_AXES	31

struct made_up_board {
	struct siko_context context;
	struct siko_axis axes[MOST_AXES], *handles[MOST_AXES];
};

/* The axes get the addresses from 1 on. */
static inline struct siko_axis *make_up_axis(struct made_up_board *board, const char *label,
					     enum dimension dimension)
{
	int index = board->context.present++;
	struct siko_axis *axis = &board->axes[index];

	*axis = (struct siko_axis){
		&board->context, .address = index + 1, .dimension = dimension, .wanted = true,
	};
	snprintf(axis->label, VALUE_SIZE, "%s", label);
	snprintf(axis->name, VALUE_SIZE, "%s", label);
	board->handles[index] = axis;
	board->context.axes = board->handles;

	return axis;
}

#endif
