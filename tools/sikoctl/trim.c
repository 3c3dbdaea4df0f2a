// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl trim: find an encoder's scale from two known places. */

#include "../lib/settings/trim.h"
#include "board/board.h"

static struct {
	struct board_options board;
	bool save;
	bool force;
} options;

static int run_trim(char **args)
{
	unsigned int flags = (options.save ? SIKO_SAVE : 0) | (options.force ? SIKO_FORCE : 0);
	struct call call = { board_open(&options.board), forever, flags };
	struct siko_axis *axis = board_find(call.context, args[0]);

	board_check(call.context, trim_as_typed(&call, axis, join(args + 1)));

	return EXIT_OK;
}

static const struct command_option trim_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ }
};

const struct command trim_command = {
	.name = "trim",
	.arguments = "AXIS POSITION",
	.summary = "find an encoder's scale from two places",
	.details =
		"Calibrate the axis at one known place, move it far to another, and give the\n"
		"true POSITION there. Both places then read true.\n",
	.least_arguments = 2,
	.most_arguments = 3,
	.options = trim_options,
	.run = run_trim,
};
