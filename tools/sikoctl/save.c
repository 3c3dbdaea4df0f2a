// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl save: store the axes' settings in a file, or print them. */

#include "../lib/axis/search.h"
#include "../lib/settings/save.h"
#include "../lib/text/quote.h"
#include "board/board.h"

static struct {
	struct board_options board;
	bool force;
} options;

static unsigned int save_flags(void)
{
	return options.force ? SIKO_FORCE : 0;
}

/* Return how many axes were left out. */
static int print_settings(struct siko_context *context, struct siko_axis **axes, int count)
{
	struct call call = { context, forever, save_flags() };
	struct selection selection = { axes, count };
	const char *text;
	int left_out = board_check(context, save_as_text(&call, &selection, &text));

	fputs(text, stdout);

	return left_out;
}

static int save_to(struct siko_context *context, const char *path, char **names)
{
	struct siko_axis **axes;
	int count = board_select(context, names, &axes), left_out;

	if (path && search_knows(context, path))
		warnx("'%s' is taken for a file, not for the axis; %s", printable(forever, path),
		      "to store axes for the next boot, use 'sikoctl save --axis AXIS'");

	if (path && !strcmp(path, "-"))
		left_out = print_settings(context, axes, count);
	else
		left_out = siko_save(context, path, axes, count, save_flags());

	return board_check(context, left_out) + (*names ? 0 : context->gone_count);
}

static int run_save(char **args)
{
	struct siko_context *context = board_open(&options.board);
	const char *path = *args ? *args++ : NULL;
	char **names = board_named_axes(args);
	int left_out = path || *names ? save_to(context, path, names) :
					siko_save(context, NULL, NULL, 0, save_flags());

	return board_check(context, left_out) ? EXIT_FAULTS : EXIT_OK;
}

static const struct command_option save_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_AXIS,
	OPTION_FORCE(&options.force),
	{ }
};

const struct command save_command = {
	.name = "save",
	.arguments = "[FILE [AXIS]...]",
	.summary = "store the settings in a file",
	.details =
		"FILE is " SETTINGS_FILE " unless given, and - is standard output.\n"
		"Other axes in it stay, and the file as it was is kept as FILE.bak.\n",
	.most_arguments = ANY_NUMBER,
	.options = save_options,
	.run = run_save,
};
