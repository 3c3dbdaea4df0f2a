// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl set: change one setting of an axis. */

#include "board/board.h"

static struct {
	struct board_options board;
	bool save;
	bool force;
} options;

static int run_set(char **args)
{
	struct siko_context *context = board_open(&options.board);
	struct siko_axis *axis = board_find(context, args[0]);
	unsigned int flags = (options.save ? SIKO_SAVE : 0) | (options.force ? SIKO_FORCE : 0);
	int lost_limits = siko_set(axis, args[1], join(args + 2), flags);

	return board_check(context, lost_limits) ? EXIT_FAULTS : EXIT_OK;
}

static const struct command_option set_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ }
};

const struct command set_command = {
	.name = "set",
	.arguments = "AXIS NAME VALUE",
	.summary = "change a setting",
	.details =
		"A position needs a unit: 12.5mm, 12,5 mm, 0.5in, 90deg or 1250counts.\n"
		"'sikoctl get AXIS' shows the names.\n",
	.least_arguments = 3,
	.most_arguments = 4,
	.options = set_options,
	.run = run_set,
};
