// SPDX-License-Identifier: LGPL-2.1-or-later

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "../port/port-name.h"
#include "../text/names.h"
#include "../text/unicode.h"
#include "match.h"
#include "setting.h"

static bool is_on_port(const struct siko_axis *axis, const char *port)
{
	char path[PATH_MAX];

	return realpath(port, path) && !strcmp(path, axis->device.tty) && !doubt_port_name(port);
}

/* For each axis, whether it has a section; or NULL if memory has run out */
static const bool *find_claimed(const struct store *store)
{
	const struct siko_context *context = store->call->context;
	bool *claimed = pool_alloc(store->call->pool, context->present, sizeof(*claimed));

	for (int i = 0; claimed && i < context->present; i++) {
		for (int j = 0; j < store->matched; j++)
			claimed[i] |= store->matches[j].axis == context->axes[i];
	}

	return claimed;
}

/* Rank how well the section fits @axis; 0 is not at all. With @moved, ignore the section's port. */
static int rank_of(const struct backup_section *section, const struct siko_axis *axis, bool moved)
{
	enum fit fit = label_fit(section->label, axis->label, axis->address);
	const char *port = backup_port(section);

	if (moved)
		return fit >= FIT_SPELLING ? fit : 0;
	/* iiod does not tell which port an axis is on. */
	if (!fit || !port || axis->context->uri)
		return fit;

	return is_on_port(axis, port) ? FIT_EXACT + fit : 0;
}

/*
 * Find the axis for the section at @index. If @claimed is not NULL, look on any port, but only
 * among the axes that no section has claimed.
 */
static void find_axis(struct store *store, int index, const bool *claimed)
{
	struct backup_section *section = &store->backup.sections[index];
	const struct siko_context *context = store->call->context;
	struct match *match = &store->matches[index];
	bool moved = claimed;
	int equals = 0;

	for (int i = 0; i < context->present; i++)
		backup_prefer_label(section, context->axes[i]->label);

	for (int i = 0; i < context->present; i++) {
		const struct siko_axis *axis = context->axes[i];
		int rank = rank_of(section, axis, moved);

		if (!rank || (moved && claimed[i]))
			continue;
		/*
		 * The user's --device decides between axes that fit equally well. At boot it
		 * does not, because there udev gives --device for each device in turn.
		 */
		rank = 2 * rank + (axis->wanted && !store->call->boot);
		if (rank > match->rank)
			equals = 0;
		if (rank < match->rank)
			continue;
		if (!equals++ || axis->wanted)
			*match = (struct match){ axis, NULL, moved, rank };
	}

	if (equals > 1)
		match->problem = store_problem(store, section->line,
					       "'%s' fits %d axes; give them labels, or use --device",
					       section->label, equals);
	else if (equals && moved && !(store->call->flags & SIKO_FORCE))
		match->problem = store_problem(store, section->line,
					       "this %s was saved on %s, and the one here is on %s; if the adapter was replaced, restore and then save with --force",
					       section->label, backup_port(section),
					       *match->axis->device.tty ? match->axis->device.tty :
					       "another port");
}

/* Of two sections for one axis, the better fit is used. If they fit equally, neither is. */
static void check_for_rivals(struct store *store, const struct siko_axis *axis)
{
	const struct backup_section *sections = store->backup.sections;
	struct match *matches = store->matches;
	int best = -1, equal = -1;

	for (int i = 0; i < store->matched; i++) {
		if (matches[i].axis != axis)
			continue;
		if (best < 0 || matches[i].rank > matches[best].rank) {
			best = i;
			equal = -1;
		} else if (equal < 0 && matches[i].rank == matches[best].rank) {
			equal = i;
		}
	}

	for (int i = 0; i < store->matched; i++) {
		int rival = i == best ? equal : best;

		if (matches[i].axis != axis || rival < 0)
			continue;
		matches[i].problem = matches[i].problem ?:
				     store_problem(store, sections[i].line,
						   "this axis is in the file already, at line %d",
						   sections[rival].line);
		if (matches[rival].rank > matches[i].rank)
			matches[i].axis = NULL;
	}
}

static const char *no_such_axis(const struct store *store, const struct backup_section *section)
{
	const char *port = backup_port(section);

	return store_problem(store, section->line, "no axis is called '%s'%s%s%s", section->label,
			     port ? " on " : "", port ?: "", is_utf8(section->label) ? "" :
			     " (the label is not UTF-8, nor an axis's in Windows-1252; save the file as UTF-8)");
}

static bool add_match(struct store *store, const struct siko_axis *axis)
{
	struct match *matches = pool_extend(store->call->pool, store->matches, store->matched,
					    sizeof(*matches));

	if (!matches)
		return false;
	matches[store->matched++] = (struct match){ axis };
	store->matches = matches;

	return true;
}

void match_sections(struct store *store)
{
	const struct siko_context *context = store->call->context;
	const bool *claimed;

	while (store->matched < store->backup.count && add_match(store, NULL))
		find_axis(store, store->matched - 1, NULL);

	/* If a section's axis is not on the saved port, it may have moved to another port. */
	claimed = find_claimed(store);
	for (int i = 0; i < store->matched; i++) {
		if (!store->matches[i].axis && backup_port(&store->backup.sections[i]))
			find_axis(store, i, claimed);
		if (!store->matches[i].axis)
			store->matches[i].problem = no_such_axis(store, &store->backup.sections[i]);
	}
	for (int i = 0; i < context->present; i++)
		check_for_rivals(store, context->axes[i]);
	for (int i = 0; i < store->matched; i++) {
		const struct backup_damage *damage = &store->backup.sections[i].damage;

		if (damage->problem)
			store->matches[i].problem = store_problem(store, damage->line, "%s",
								  damage->problem);
	}
}

struct backup_section *match_new_section(struct store *store, const struct siko_axis *axis)
{
	struct backup_section *section;

	section = backup_add_section(store->call->pool, &store->backup, axis->label);

	return section && add_match(store, axis) ? section : NULL;
}

struct backup_section *match_section_of(const struct store *store, const struct siko_axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		if (store->matches[i].axis == axis && !store->matches[i].problem)
			return &store->backup.sections[i];
	}

	return NULL;
}

const struct match *match_in_doubt(const struct store *store, const struct siko_axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		if (store->matches[i].axis == axis && store->matches[i].problem)
			return &store->matches[i];
	}

	return NULL;
}

struct backup_section *match_rate_section(const struct store *store, const struct siko_axis *axis)
{
	for (int i = 0; i < store->matched; i++) {
		const struct match *match = &store->matches[i];
		struct backup_section *section = &store->backup.sections[i];

		if (!match->problem && same_device(match->axis, axis) &&
		    backup_find(section, NAME_SAMPLING_FREQUENCY))
			return section;
	}

	return NULL;
}
