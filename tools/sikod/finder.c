// SPDX-License-Identifier: GPL-2.0-only
/* Finding the axes that have no reader thread yet, and starting readers for them. */

#include <stdio.h>
#include <string.h>

#include "finder.h"
#include "reader.h"
#include "recipe.h"

static struct siko_context *context;
static struct log_subject logs[MOST_ENTRIES];

static struct siko_axis *find(int index)
{
	const char *name = state_axis_name(index);
	struct siko_axis *axis;

	if (!name || entry_has_reader(index))
		return NULL;
	if (siko_find(context, name, &axis)) {
		log_news(&logs[index], "waiting for %s: %s", name, siko_context_error(context));
		return NULL;
	}

	*logs[index].last = 0;
	recipe_note_label(index, siko_axis_label(axis));

	return axis;
}

/* Start a reader for the device of @found[@first], and take that device's axes out of @found. */
static void start_reader(struct siko_axis **found, int first, int count, double rate)
{
	const char *device = siko_axis_device(found[first]);
	struct reader_axes axes = { };

	for (int i = first; i < count && axes.count < MOST_READER_AXES; i++) {
		if (!found[i] || strcmp(siko_axis_device(found[i]), device))
			continue;
		snprintf(axes.labels[axes.count], NAME_SIZE, "%s", siko_axis_label(found[i]));
		axes.indices[axes.count++] = i;
		found[i] = NULL;
	}
	reader_start(&axes, rate);
}

static void look_for_changes(void)
{
	static struct siko_axis *before[MOST_ENTRIES];
	struct siko_axis *now[MOST_ENTRIES] = { };

	siko_list(context, now, MOST_ENTRIES);
	if (memcmp(now, before, sizeof(now)))
		readers_note_change();
	memcpy(before, now, sizeof(now));
}

void finder_look(double rate)
{
	struct siko_axis *found[MOST_ENTRIES];
	int count = state_entry_count();
	bool is_found = false;

	context = context ?: siko_context_new(NULL);
	if (!context)
		out_of_memory();
	look_for_changes();

	/*
	 * If a bus appeared in the middle of a pass, its axes would be split between two readers,
	 * and would not be read at one instant. So the first pass only looks whether there is a new
	 * axis. The second pass then sees the whole bus.
	 */
	for (int i = 0; i < count && !is_found; i++)
		is_found = find(i);
	if (!is_found)
		return;

	for (int i = 0; i < count; i++)
		found[i] = find(i);
	for (int i = 0; i < count; i++) {
		if (found[i])
			start_reader(found, i, count, rate);
	}
}
