// SPDX-License-Identifier: GPL-2.0-only
/* Opening a board through libsiko, finding its axes, and exiting on the library's errors. */

#include "../../lib/axis/search.h"
#include "../../lib/settings/selection.h"
#include "../../lib/text/quote.h"
#include "board.h"

/* The warnings that have been printed, each between two newlines */
static const char *warnings = "\n";

static char **named_axes;
static int named_count;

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

/*
 * The library calls this before it changes anything. From then on a signal must not end sikoctl,
 * because that would leave the change half done.
 */
static void hold_signals(void)
{
	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
}

void board_name_axis(const char *name)
{
	/* take_option() calls this once for each command that has --axis, so skip repeats. */
	for (int i = 0; i < named_count; i++) {
		if (!strcmp(named_axes[i], name))
			return;
	}

	named_axes = grow(named_axes, named_count + 2, sizeof(*named_axes));
	named_axes[named_count++] = format("%s", name);
	named_axes[named_count] = NULL;
}

char **board_named_axes(char **names)
{
	while (*names)
		board_name_axis(*names++);

	return named_axes ?: names;
}

/* A host without a scheme is taken as "ip:HOST". */
const char *full_uri(const char *uri)
{
	static const char * const schemes[] = { "ip:", "usb:", "serial:", "xml:" };

	for (size_t i = 0; i < ARRAY_SIZE(schemes); i++) {
		if (!strncmp(uri, schemes[i], strlen(schemes[i])))
			return uri;
	}
	if (!*uri || strchr(uri, '/'))
		errx(EXIT_USAGE, "--uri takes HOST or ip:HOST, not '%s'", printable(forever, uri));

	return strcmp(uri, "local:") ? format("ip:%s", uri) : NULL;
}

struct siko_context *board_open(const struct board_options *options)
{
	struct siko_context *context = siko_context_new(options->uri);

	if (!context)
		out_of_memory();

	context->only_device = options->device;
	context->stored_note_kind = SIKO_NOTE_WARNING;
	context->before_change = hold_signals;
	siko_context_set_note_handler(context, print_note, NULL);
	/* Only a remote board needs a time-out. On this board, the user can end a long wait. */
	if (!options->uri)
		siko_context_set_timeout(context, -1);

	return context;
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

	/* A call that went on after a failure has already printed this message as a warning. */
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
