/* SPDX-License-Identifier: GPL-2.0-only */
/* The board that the options name, as the commands reach it through the library. */
#ifndef SIKOCTL_BOARD_H
#define SIKOCTL_BOARD_H

#include "../../lib/siko.h"
#include "../../lib/text/units.h"
#include "../sikoctl.h"

/* A context for --uri and --device, whose notes are printed */
struct siko_context *board_open(void);
/* The options, as bits of enum siko_flag */
unsigned int board_flags(void);

/* These exit rather than return no axis. */
struct siko_axis *board_find(struct siko_context *context, const char *name);
/* Give the axes that @names lists, or all axes for an empty list. Return how many. */
int board_select(struct siko_context *context, char **names, struct siko_axis ***axes);

/* Print the context's message, and exit with the status that goes with @error. */
void __noreturn board_fail(struct siko_context *context, int error);
/* Return @result, unless it is an error for board_fail(). */
int board_check(struct siko_context *context, int result);

void print_counts_json(struct scale scale, s64 counts);

#endif
