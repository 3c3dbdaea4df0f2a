// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl restore: bring back the settings that a file or standard input has. */

#include <unistd.h>

#include "../../lib/axis/search.h"
#include "../../lib/settings/restore.h"
#include "board.h"

/* A first word that is no file may be an axis. */
static bool is_file(struct siko_context *context, const char *word)
{
	if (options.uri || !access(word, F_OK))
		return true;
	board_check(context, search_axes(context));

	return !search_knows(context, word);
}

int command_restore(char **args)
{
	struct siko_context *context = board_open();
	struct call call = { context, forever, board_flags(), options.boot };
	struct store store = { &call };
	struct siko_axis **axes;
	int ret, count;

	if (*args && is_file(context, *args))
		store.path = *args++;
	ret = restore_load(&store, store.path && !strcmp(store.path, "-") ? stdin : NULL);
	if (ret == -ENOENT && options.boot)
		return EXIT_OK;
	board_check(context, ret);

	count = board_select(context, args, &axes);
	ret = restore_axes(&store, &(struct selection){ axes, count, .named = *args });
	board_check(context, call_end(&call, ret));

	return EXIT_OK;
}
