// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl recipe: change the machine over to another product. */

#include "../lib/recipe/active.h"
#include "../lib/recipe/load.h"
#include "../lib/recipe/watch.h"
#include "../lib/text/names.h"
#include "../lib/text/quote.h"
#include "../lib/wait.h"
#include "board/board.h"
#include "board/readiness.h"
#include "board/show.h"

#define CHECK_INTERVAL	(50 * MS)
/*
 * A wait ends only when the machine has been ready for this long. An axis that is cranked past its
 * target is in position for a moment too.
 */
#define SETTLING_TIME	(500 * MS)

static struct {
	bool json, wait, force, dry_run, boot;
	double duration;
	const char *tolerance;
	const char *unit;
} options;

static struct siko_context *context;

static void list_one(int number, const char *name, const char *active)
{
	bool is_active = active && same_text(name, active);

	if (options.json)
		printf("%s\n  {\"number\": %d, \"name\": %s, \"active\": %s}",
		       number > 1 ? "," : "", number, quote_json(forever, name),
		       is_active ? "true" : "false");
	else
		printf("%c %4d  %s\n", is_active ? '*' : ' ', number, name);
}

/* Stay silent about a damaged recipe file, because the active recipe does not depend on it. */
static void warn_if_outdated(const struct recipe *active)
{
	struct recipe_file file = { context, forever };
	const char *outdated;

	if (!active->name || recipe_file_load(&file) || recipe_file_check(&file))
		return;

	outdated = recipe_outdated(&file, active);
	fflush(stdout);
	if (outdated)
		warnx("%s", outdated);
}

static int run_list(char **args)
{
	struct recipe_file file = { context, forever };
	struct recipe active;

	board_check(context, recipe_file_load(&file));
	if (active_load(context, forever, &active))
		warnx("%s", siko_context_error(context));

	if (options.json)
		putchar('[');
	for (int i = 0; i < file.count; i++)
		list_one(i + 1, file.recipes[i].name, active.name);
	if (options.json)
		puts("\n]");
	warn_if_outdated(&active);

	return EXIT_OK;
}

static int run_load(char **args)
{
	unsigned int flags = (options.force ? SIKO_FORCE : 0) |
			     (options.dry_run ? SIKO_DRY_RUN : 0);
	int unsent = board_check(context, siko_recipe_load(context, join(args), flags));

	return unsent ? EXIT_FAULTS : EXIT_OK;
}

static int run_unload(char **args)
{
	board_check(context, siko_recipe_unload(context));
	puts("no recipe is active");

	return EXIT_OK;
}

static int run_save(char **args)
{
	struct siko_axis **axes = NULL;
	int count = args[1] ? board_select(context, args + 1, &axes) : 0;

	board_check(context, siko_recipe_save(context, args[0], axes, count, options.tolerance));

	return EXIT_OK;
}

/*
 * Read until the machine is ready or the wait is over. Return NULL, or why the result does not
 * count. It does not count if another recipe is active, so that a script never takes the wrong
 * recipe's "ready" for its own.
 */
static const char *await(struct readiness *readiness, const char *wanted)
{
	s64 end = options.duration ? now_ns() + options.duration * SECOND : NEVER;
	bool waits = options.wait || options.duration;

	for (s64 ready_since = NEVER;; sleep_ns(CHECK_INTERVAL)) {
		const char *name;

		readiness_begin(readiness);
		readiness_end(readiness);
		name = siko_recipe_name(readiness->recipe);
		if (!name)
			return "no recipe is active";
		if (wanted && !same_text(wanted, name))
			return format("%s is active, not %s", name, printable(forever, wanted));
		wanted = wanted ?: format("%s", name);

		/* On a busy bus the readings take seconds, so the recipe may have changed. */
		if (active_differs(readiness->recipe->text)) {
			ready_since = NEVER;
			continue;
		}
		if (!is_ready(readiness))
			ready_since = NEVER;
		else if (ready_since == NEVER)
			ready_since = now_ns();
		if (!waits || now_ns() - ready_since >= SETTLING_TIME ||
		    (!is_ready(readiness) && now_ns() >= end))
			return NULL;
	}
}

static int run_check(char **args)
{
	struct readiness readiness;
	const char *problem;

	readiness_open(&readiness, context, options.unit);
	if (options.boot)
		return EXIT_OK;

	problem = await(&readiness, *args ? join(args) : NULL);
	if (options.json)
		readiness_print_json(problem ? &(struct readiness){ } : &readiness);
	else if (!problem)
		readiness_print(&readiness, readiness.count, false);
	if (problem)
		warnx("%s", problem);
	warn_if_outdated(&readiness.recipe->active);

	return !problem && is_ready(&readiness) ? EXIT_OK : EXIT_FAULTS;
}

static const struct action {
	const char *name;
	const char *usage;	/* must name each option that the action takes */
	int least_arguments, most_arguments;
	int (*run)(char **args);
} actions[] = {
	{ "list", "[--json]", 0, 0, run_list },
	{ "load", "[--dry-run] [--force] NAME", 1, ANY_NUMBER, run_load },
	{ "unload", "", 0, 0, run_unload },
	{ "check", "[--wait] [--duration SECONDS] [--json] [--unit UNIT] [--boot] [NAME]", 0,
	  ANY_NUMBER, run_check },
	{ "save", "[--tolerance AMOUNT] NAME [AXIS]...", 1, ANY_NUMBER, run_save },
};

static const struct command_option recipe_options[] = {
	OPTION_JSON(&options.json),
	OPTION_UNIT(&options.unit),
	{ "dry-run", NULL, "load: only check the recipe", 'n', .flag = &options.dry_run },
	OPTION_FORCE(&options.force),
	{ "wait", NULL, "check: until the machine is ready", .flag = &options.wait },
	{ "duration", "SECONDS", "check: wait at most that long", 'd', { 1e9, DURATION, 1 },
	  .number = &options.duration },
	{ "tolerance", "AMOUNT", "save: for these axes, in all recipes",
	  .text = &options.tolerance },
	{ "boot", NULL, "check: only send the displays' targets", .flag = &options.boot },
	{ }
};

/* Refuse an option that the action would ignore. For example, "save --dry-run" must not save. */
static bool takes_given_options(const struct action *action)
{
	for (const struct command_option *option = recipe_options; option->name; option++) {
		bool is_given = option->flag ? *option->flag :
				option->text ? !!*option->text : !!*option->number;

		if (is_given && !strstr(action->usage, format("--%s", option->name)))
			return false;
	}

	return true;
}

static int run_recipe(char **args)
{
	const struct action *action = actions;
	int count = 0;

	while (!same_text(args[0], action->name)) {
		if (++action == actions + ARRAY_SIZE(actions))
			errx(EXIT_USAGE, "recipe takes list, load, unload, check or save, not '%s'",
			     printable(forever, args[0]));
	}
	while (args[count + 1])
		count++;
	if (count < action->least_arguments || count > action->most_arguments ||
	    !takes_given_options(action))
		errx(EXIT_USAGE, "usage: sikoctl recipe %s %s", action->name, action->usage);

	context = board_open(&(struct board_options){ });

	return action->run(args + 1);
}

const struct command recipe_command = {
	.name = "recipe",
	.arguments = "list | load NAME | unload | check [NAME] | save NAME [AXIS]...",
	.summary = "guide each axis to its target for a product",
	.details =
		"The recipes are the rows of " RECIPE_FILE ". load makes one\n"
		"active for all programs, and watch then shows the way. check gives status 0\n"
		"only if every axis is in position. save takes the present positions.\n",
	.least_arguments = 1,
	.most_arguments = ANY_NUMBER,
	.options = recipe_options,
	.run = run_recipe,
};
