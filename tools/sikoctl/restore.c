// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl restore: bring back the settings from a file or from standard input. */

#include <unistd.h>

#include "../lib/axis/search.h"
#include "../lib/settings/record.h"
#include "../lib/settings/restore.h"
#include "../lib/text/quote.h"
#include "board/board.h"

static struct {
	struct board_options board;
	bool dry_run;
	bool boot;
	bool keep_zero;
	bool force;
} options;

static unsigned int restore_flags(void)
{
	return (options.force ? SIKO_FORCE : 0) | (options.dry_run ? SIKO_DRY_RUN : 0) |
	       (options.keep_zero ? SIKO_KEEP_ZERO : 0);
}

/* Return whether the first argument is the file. It is an axis if only an axis has that name. */
static bool is_file(struct siko_context *context, const char *word)
{
	bool exists = !access(word, F_OK), is_axis;

	if (options.board.uri)
		return true;

	board_check(context, search_axes(context));
	is_axis = search_knows(context, word);
	if (exists && is_axis)
		warnx("'%s' is taken for the file of that name here, not for the axis; %s",
		      printable(forever, word), "for the axis, use --axis");

	return exists || !is_axis;
}

static int run_restore(char **args)
{
	struct siko_context *context = board_open(&options.board);
	struct call call = { context, forever, restore_flags(), options.boot };
	int ret, count, lost_limits = 0;
	struct store store = { &call };
	struct siko_axis **axes;
	FILE *input;

	if (*args && is_file(context, *args))
		store.path = *args++;
	args = board_named_axes(args);
	input = store.path && !strcmp(store.path, "-") ? stdin : NULL;

	board_check(context, restore_load(&store, input, *args || options.board.device));
	/* At boot, a board may have neither a settings file nor a record of calibrations. */
	if (store.error == -ENOENT && access(RECORD_FILE, F_OK))
		return EXIT_OK;

	count = board_select(context, args, &axes);
	ret = restore_axes(&store, &(struct selection){ axes, count, *args }, &lost_limits);
	board_check(context, call_end(&call, ret));

	return lost_limits ? EXIT_FAULTS : EXIT_OK;
}

static const struct command_option restore_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_AXIS,
	{ "dry-run", NULL, "only show what would change", 'n', .flag = &options.dry_run },
	OPTION_BOOT(&options.boot),
	{ "keep-zero", NULL, "leave the zero points as they are", .flag = &options.keep_zero },
	OPTION_FORCE(&options.force),
	{ }
};

const struct command restore_command = {
	.name = "restore",
	.arguments = "[FILE] [AXIS]...",
	.summary = "bring back stored settings",
	.details =
		"FILE is " SETTINGS_FILE " unless given, and - is standard input.\n"
		"Nothing is written unless the whole file fits the axes. --boot brings back\n"
		"only what the drivers hold, and writes no sensor.\n",
	.most_arguments = ANY_NUMBER,
	.options = restore_options,
	.run = run_restore,
};
