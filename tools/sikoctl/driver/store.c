// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <stdarg.h>

#include "../../lib/port/port-name.h"
#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "settings.h"
#include "store.h"

#define MAX_FILE	(256 * 1024)

const char *store_default_path(void)
{
	if (options.uri)
		errx(EXIT_USAGE,
		     "that board's settings file is out of reach; run sikoctl there, or save to a FILE here");

	return SETTINGS_FILE;
}

const char *store_problem(const struct store *store, int line, const char *text, ...)
{
	va_list args;
	char *problem;

	va_start(args, text);
	if (vasprintf(&problem, text, args) < 0)
		errx(EXIT_FAILED, "out of memory");
	va_end(args);

	return printable(forever, format("%s:%d: %s", store->path, line, problem));
}

const char *store_load(struct store *store, const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	const char *problem;

	*store = (struct store){ path, file ? 0 : errno };
	if (file) {
		store->bytes = grow(NULL, MAX_FILE, 1);
		store->len = fread(store->bytes, 1, MAX_FILE, file);
		store->error = ferror(file) ? errno : 0;
		fclose(file);
	}
	if (store->error)
		return format("%s: %s", path, strerror(store->error));
	if (store->len == MAX_FILE) {
		store->error = EFBIG;
		return format("%s is too large for a settings file", path);
	}

	problem = backup_parse(forever, &store->backup, store->bytes, store->len);
	if (problem) {
		problem = store_problem(store, store->backup.line, "%s", problem);
		store->backup = (struct backup){ };
	}

	return problem;
}

static bool is_on_port(const struct axis *axis, const char *port)
{
	char path[PATH_MAX];

	return axis->tty && realpath(port, path) && !strcmp(path, axis->tty) &&
	       !doubt_port_name(forever, port);
}

/* Whether a section that is in its place has @axis */
static bool is_claimed(const struct store *store, const struct axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		if (store->matches[i].axis == axis && !store->matches[i].elsewhere)
			return true;
	}

	return false;
}

/* 0 if the section is not for @axis. iiod does not tell the port. */
static int rank_of(const struct store *store, const struct backup_section *section,
		   const struct axis *axis, bool elsewhere)
{
	enum fit fit = label_fit(section->label, axis->label, axis->address);
	const char *port = backup_port(section);

	if (elsewhere)
		return fit >= FIT_SPELLING && !is_claimed(store, axis) ? fit : 0;
	if (!fit || !port || options.uri)
		return fit;

	return is_on_port(axis, port) ? FIT_EXACT + fit : 0;
}

static void match_section(struct store *store, int index, bool elsewhere)
{
	const struct backup_section *section = &store->backup.sections[index];
	struct match *match = &store->matches[index];
	struct axes axes = axes_everywhere();
	int equals = 0;

	for (int i = 0; i < axes.count; i++) {
		const struct axis *axis = axes.all[i];
		int rank = rank_of(store, section, axis, elsewhere);

		if (!rank)
			continue;
		/* --device decides between equals, but not at boot, where nobody has chosen it. */
		rank = 2 * rank + (axis->wanted && !options.boot);
		if (rank > match->rank)
			equals = 0;
		if (rank < match->rank)
			continue;
		if (!equals++ || axis->wanted)
			*match = (struct match){ axis, NULL, elsewhere, rank };
	}

	if (equals > 1)
		match->problem = store_problem(store, section->line,
					       "'%s' fits %d axes; give them labels, or use --device",
					       section->label, equals);
	else if (equals && elsewhere && !options.force)
		match->problem = store_problem(store, section->line,
					       "this %s was saved on %s, and the one here is on %s; if the adapter was replaced, restore and then save with --force",
					       section->label, backup_port(section),
					       match->axis->tty ?: "another port");
}

/* Of two sections for one axis the better one counts, and neither if they are as good. */
static void settle(struct store *store, int index)
{
	const struct backup_section *section = &store->backup.sections[index];
	struct match *match = &store->matches[index];

	for (int i = 0; i < store->matched && match->axis; i++) {
		const struct match *other = &store->matches[i];

		if (i == index || other->axis != match->axis || other->rank < match->rank)
			continue;
		match->problem = match->problem ?:
				 store_problem(store, section->line,
					       "this axis is in the file already, at line %d",
					       store->backup.sections[i].line);
		if (other->rank > match->rank)
			match->axis = NULL;
	}
}

static const char *no_such_axis(const struct store *store, const struct backup_section *section)
{
	const char *port = backup_port(section);

	return store_problem(store, section->line, "no axis is called '%s'%s%s%s", section->label,
			     port ? " on " : "", port ?: "", is_utf8(section->label) ? "" :
			     " (the label is not UTF-8, nor an axis's in Windows-1252; save the file as UTF-8)");
}

void store_match(struct store *store)
{
	int count = store->backup.count;

	store->matches = grow(NULL, count + 1, sizeof(*store->matches));
	memset(store->matches, 0, count * sizeof(*store->matches));
	store->matched = count;

	for (int i = 0; i < count; i++)
		match_section(store, i, false);
	for (int i = 0; i < count; i++) {
		if (!store->matches[i].axis && backup_port(&store->backup.sections[i]))
			match_section(store, i, true);
		if (!store->matches[i].axis)
			store->matches[i].problem = no_such_axis(store, &store->backup.sections[i]);
	}
	for (int i = 0; i < count; i++)
		settle(store, i);
}

struct backup_section *store_section(const struct store *store, const struct axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		if (store->matches[i].axis == axis && !store->matches[i].problem)
			return &store->backup.sections[i];
	}

	return NULL;
}

const struct match *store_doubt(const struct store *store, const struct axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		if (store->matches[i].axis == axis && store->matches[i].problem)
			return &store->matches[i];
	}

	return NULL;
}

struct backup_section *store_rate_section(const struct store *store, const struct axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		const struct match *match = &store->matches[i];
		struct backup_section *section = &store->backup.sections[i];

		if (!match->problem && match->axis->device == axis->device &&
		    backup_find(section, settings[SAMPLING_FREQUENCY].name))
			return section;
	}

	return NULL;
}
