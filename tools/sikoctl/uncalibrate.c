// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl uncalibrate: take an axis's position away until it is calibrated again. */

#include "board/board.h"

static struct board_options board;

static int run_uncalibrate(char **args)
{
	struct siko_context *context = board_open(&board);

	board_check(context, siko_uncalibrate(board_find(context, args[0])));

	return EXIT_OK;
}

static const struct command_option uncalibrate_options[] = {
	OPTION_URI(&board),
	OPTION_DEVICE(&board),
	{ }
};

const struct command uncalibrate_command = {
	.name = "uncalibrate",
	.arguments = "AXIS",
	.summary = "take the position away until calibrated",
	.details = "That lasts over a reboot. Run it before you replace the axis's sensor.\n",
	.least_arguments = 1,
	.most_arguments = 1,
	.options = uncalibrate_options,
	.run = run_uncalibrate,
};
