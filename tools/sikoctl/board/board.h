/* SPDX-License-Identifier: GPL-2.0-only */
/* The board that the options name, as the commands reach it through the library. */
#ifndef SIKOCTL_BOARD_H
#define SIKOCTL_BOARD_H

#include "../../lib/siko.h"
#include "../../lib/text/units.h"
#include "../cli/command.h"

struct board_options {
	const char *uri;	/* NULL for this board */
	const char *device;	/* NULL for all devices */
};

#define OPTION_URI(board) \
	{ "uri", "URI", "reach the board HOST or ip:HOST", 'u', \
	  .text = &(board)->uri, .convert = full_uri }
#define OPTION_DEVICE(board) \
	{ "device", "ID", "only this IIO device, by id, name or label", .text = &(board)->device }

#define OPTION_AXIS \
	{ "axis", "AXIS", "only this axis; never taken for a file", .take = board_name_axis }

/* For --axis, which may be given more than once */
void board_name_axis(const char *name);
/* The axes that --axis has named, followed by @names. Both lists end with NULL. */
char **board_named_axes(char **names);

/* What was typed after --uri as libiio takes it, or NULL for this board. Exits if it is no URI. */
const char *full_uri(const char *uri);
/* A context whose notes are printed */
struct siko_context *board_open(const struct board_options *options);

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
