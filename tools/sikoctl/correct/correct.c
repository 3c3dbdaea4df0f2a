// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl correct: load an encoder's measured errors from a spreadsheet, or remove them. */

#include "../../lib/settings/correct.h"
#include "../../lib/text/names.h"
#include "../board/board.h"
#include "../cli/picture.h"
#include "curve.h"

static struct {
	struct board_options board;
	const char *plot;
	bool save;
	bool force;
} options;

static int run_correct(char **args)
{
	unsigned int flags = (options.save ? SIKO_SAVE : 0) | (options.force ? SIKO_FORCE : 0);
	struct call call = { board_open(&options.board), forever, flags };
	const char *path = same_text(args[1], CORRECTION_OFF) ? NULL : args[1];
	struct measurements measured;
	struct siko_axis *axis;

	if (options.plot && !path)
		errx(EXIT_USAGE, "--plot draws the errors in a FILE, so it does not go with off");
	if (options.plot)
		picture_check(options.plot);

	axis = board_find(call.context, args[0]);
	board_check(call.context, correct_axis(&call, axis, path, &measured));
	if (options.plot)
		draw_curve(options.plot, axis->name, &measured);

	return EXIT_OK;
}

static const struct command_option correct_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ "plot", "FILE.svg", "also draw the errors, with gnuplot", .text = &options.plot },
	{ }
};

const struct command correct_command = {
	.name = "correct",
	.arguments = "AXIS FILE | AXIS off",
	.summary = "correct an encoder by measured errors",
	.details =
		"FILE is a spreadsheet's CSV with the columns shown and true, and up to 128 rows.\n"
		"shown is what the calibrated axis shows without a table. Give the unit in\n"
		"the header, as in 'shown [mm]', or in each cell.\n",
	.least_arguments = 2,
	.most_arguments = 2,
	.options = correct_options,
	.run = run_correct,
};
