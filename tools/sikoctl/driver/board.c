// SPDX-License-Identifier: GPL-2.0-only

#include "../../lib/axis/search.h"
#include "../../lib/settings/selection.h"
#include "board.h"

/* The warnings that have been printed, each between two newlines */
static const char *warnings = "\n";

static void print_warning(const char *text)
{
	fflush(stdout);
	warnx("%s", text);
}

static void print_note(enum siko_note kind, const char *text, void *data)
{
	if (kind == SIKO_NOTE_RESULT) {
		puts(text);
		return;
	}

	print_warning(text);
	warnings = format("%s%s\n", warnings, text);
}

/* Half a change is worse than a late end. Until the change begins, Ctrl-C ends sikoctl. */
static void hold_signals(void)
{
	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
}

struct siko_context *board_open(void)
{
	struct siko_context *context = siko_context_new(options.uri);

	if (!context)
		out_of_memory();

	context->only_device = options.device;
	context->before_change = hold_signals;
	siko_context_set_note_handler(context, print_note, NULL);
	/* Only a remote board may never answer. Any other wait is for the user to end. */
	if (!options.uri)
		siko_context_set_timeout(context, -1);

	return context;
}

unsigned int board_flags(void)
{
	return (options.save ? SIKO_SAVE : 0) | (options.force ? SIKO_FORCE : 0) |
	       (options.dry_run ? SIKO_DRY_RUN : 0) | (options.keep_zero ? SIKO_KEEP_ZERO : 0);
}

struct siko_axis *board_find(struct siko_context *context, const char *name)
{
	struct siko_axis *axis;

	board_check(context, siko_find(context, name, &axis));

	return axis;
}

int board_select(struct siko_context *context, char **names, struct siko_axis ***axes)
{
	struct call call = { context, forever };
	struct selection all;
	int count = 0;

	if (!*names) {
		board_check(context, select_axes(&call, NULL, 0, &all));
		*axes = (struct siko_axis **)all.axes;
		return all.count;
	}

	board_check(context, search_some_axes(context));
	for (*axes = NULL; names[count]; count++) {
		*axes = grow(*axes, count + 1, sizeof(**axes));
		board_check(context, search_by_name(context, names[count], &(*axes)[count]));
	}

	return count;
}

void board_fail(struct siko_context *context, int error)
{
	const char *message = siko_context_error(context);

	/* A call that goes on after a failure has given its message as a warning already. */
	if (!strstr(warnings, format("\n%s\n", message)))
		print_warning(message);

	exit(is_bad_input(error) ? EXIT_USAGE : EXIT_FAILED);
}

int board_check(struct siko_context *context, int result)
{
	if (result < 0)
		board_fail(context, result);

	return result;
}

void print_counts_json(struct scale scale, s64 counts)
{
	printf("{\"counts\": %lld, \"value\": %.*f, \"unit\": \"%s\"}", counts,
	       scale_decimals(scale), scale_apply(scale, counts), scale_unit(scale));
}
