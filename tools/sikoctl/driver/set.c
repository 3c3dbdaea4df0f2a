// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl set and sikoctl calibrate. */

#include "../../lib/settings/calibrate.h"
#include "board.h"

int command_set(char **args)
{
	struct siko_context *context = board_open();
	struct siko_axis *axis = board_find(context, args[0]);

	board_check(context, siko_set(axis, args[1], join(args + 2), board_flags()));

	return EXIT_OK;
}

int command_calibrate(char **args)
{
	struct call call = { board_open(), forever, board_flags() };
	struct siko_axis *axis = board_find(call.context, args[0]);
	const char *typed = args[1] ? join(args + 1) : NULL, *fault;

	board_check(call.context, calibrate_as_typed(&call, axis, typed, &fault));

	return fault ? EXIT_FAULTS : EXIT_OK;
}
