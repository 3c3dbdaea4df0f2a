// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl calibrate: make the present position of an axis read a value. */

#include "../lib/settings/calibrate.h"
#include "board/board.h"

static struct {
	struct board_options board;
	bool save;
	bool force;
} options;

static int run_calibrate(char **args)
{
	unsigned int flags = (options.save ? SIKO_SAVE : 0) | (options.force ? SIKO_FORCE : 0);
	struct call call = { board_open(&options.board), forever, flags };
	struct siko_axis *axis = board_find(call.context, args[0]);
	const char *typed = args[1] ? join(args + 1) : NULL, *fault;

	board_check(call.context, calibrate_as_typed(&call, axis, typed, &fault));

	return fault ? EXIT_FAULTS : EXIT_OK;
}

static const struct command_option calibrate_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ }
};

const struct command calibrate_command = {
	.name = "calibrate",
	.arguments = "AXIS [VALUE]",
	.summary = "make the present position read VALUE",
	.details = "Without VALUE, the axis's calibration_value is used.\n",
	.least_arguments = 1,
	.most_arguments = 3,
	.options = calibrate_options,
	.run = run_calibrate,
};
