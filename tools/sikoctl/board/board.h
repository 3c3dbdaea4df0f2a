/* SPDX-License-Identifier: GPL-2.0-only */
/* How the commands open the board that their options name, and find its axes through libsiko. */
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

/* Add a name from the option --axis, which may be given more than once. */
void board_name_axis(const char *name);
/* The axes that --axis has named, followed by @names. Both lists end with NULL. */
char **board_named_axes(char **names);

/* Turn the value of --uri into libiio's form, or NULL for this board. Exit if it is no URI. */
const char *full_uri(const char *uri);
/* Return a context that prints the library's results and warnings. */
struct siko_context *board_open(const struct board_options *options);

/* board_find() and board_select() exit if they find no axis. */
struct siko_axis *board_find(struct siko_context *context, const char *name);
/* Set @axes to the axes that @names lists, or to all axes for an empty list. Return how many. */
int board_select(struct siko_context *context, char **names, struct siko_axis ***axes);

/* Print the context's message, and exit with the status that goes with @error. */
void __noreturn board_fail(struct siko_context *context, int error);
/* Return @result. If it is negative, exit through board_fail() instead. */
int board_check(struct siko_context *context, int result);

void print_counts_json(struct scale scale, s64 counts);

#endif
