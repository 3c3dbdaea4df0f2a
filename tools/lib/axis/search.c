// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/clock.h"
#include "../pool.h"
#include "../text/names.h"
#include "../text/quote.h"
#include "attribute.h"
#include "backend.h"
#include "faults.h"
#include "search.h"

#define DEFAULT_SPEED_WINDOW	(100 * MS)

static const char * const device_names[] = { "sikonetz3", "ssi-encoder", "biss-c-encoder" };

static const char * const channel_types[] = {
	[LENGTH] = "distance", [ANGLE] = "angl", [SPEED] = "velocity", [ROTATION] = "anglvel",
	[PIECES] = "count",
};

/* The axes that a walk has seen, before the context takes them over */
struct findings {
	struct pool *pool;
	struct siko_axis *axes;
	int count;
};

/* The index of the first @len letters of @word in @list, or -1 */
static int index_in(const char * const *list, int count, const char *word, size_t len)
{
	while (count-- && (strlen(list[count]) != len || strncmp(list[count], word, len)))
		;

	return count;
}

static bool is_wanted(const struct siko_context *context, const struct device_info *device)
{
	const char *only = context->only_device;

	return !only || same_text(only, device->name) || same_text(only, device->id) ||
	       same_text(only, device->label);
}

static void note_gone(struct siko_context *context, const struct device_info *device)
{
	int count = context->gone_count;

	if (is_wanted(context, device) && count < MAX_GONE &&
	    (!count || strcmp(context->gone[count - 1], device->id)))
		snprintf(context->gone[context->gone_count++], DEVICE_ID_SIZE, "%s", device->id);
}

static int visit_channel(struct siko_axis *axis, void *data)
{
	size_t letters = strcspn(axis->channel, "0123456789");
	int type = index_in(channel_types, ARRAY_SIZE(channel_types), axis->channel, letters);
	const char *driver = axis->device.name;
	struct findings *found = data;
	char model[VALUE_SIZE];

	if (type < 0 ||
	    index_in(device_names, ARRAY_SIZE(device_names), driver, strlen(driver)) < 0)
		return 0;
	if (attribute_read(axis, "label", axis->label) || attribute_read(axis, "model", model)) {
		note_gone(axis->context, &axis->device);
		return 0;
	}

	axis->dimension = type;
	axis->address = atoi(axis->channel + letters);
	axis->speed_window = DEFAULT_SPEED_WINDOW;
	snprintf(axis->name, VALUE_SIZE, "%s", printable(found->pool, axis->label));
	snprintf(axis->model, VALUE_SIZE, "%s", printable(found->pool, model));

	found->axes = pool_extend(found->pool, found->axes, found->count, sizeof(*axis));
	if (found->pool->exhausted)
		return context_out_of_memory(axis->context);
	found->axes[found->count++] = *axis;

	return 0;
}

static int compare_axes(const void *left, const void *right)
{
	const struct siko_axis *a = left, *b = right;

	return strcmp(a->device.id, b->device.id) ?: a->address - b->address;
}

bool has_default_label(const struct siko_axis *axis)
{
	char label[VALUE_SIZE];

	snprintf(label, sizeof(label), "sensor%d", axis->address);

	return !strcmp(axis->label, label);
}

/*
 * Whether @found is the axis that the context knows as @known. An axis may come back in another
 * place, such as another USB socket. That is accepted only if its label is unique and a search has
 * missed the axis in between. Otherwise @found could be a second axis with the same label.
 */
static bool is_same_axis(const struct siko_axis *known, const struct siko_axis *found)
{
	bool is_told_by_label = !known->has_twin && !found->has_twin && !has_default_label(known);
	const char *place = known->device.place;
	bool has_moved = is_told_by_label && (known->was_missed || !*place);
	bool is_in_place = *place ? !strcmp(place, found->device.place) : same_device(known, found);

	return !strcmp(known->label, found->label) && !strcmp(known->model, found->model) &&
	       !strcmp(known->channel, found->channel) && (is_in_place || has_moved);
}

/* Two axes with the same label are twins even if they were never present at the same time. */
static void note_earlier_twins(struct siko_context *context, struct siko_axis *axis)
{
	for (int i = 0; i < context->axis_count; i++) {
		if (strcmp(context->axes[i]->label, axis->label))
			continue;
		context->axes[i]->has_twin = true;
		axis->has_twin = true;
	}
}

/*
 * Append @found to the context's present axes. A known axis is updated in place, so that the user's
 * pointers to it stay valid.
 */
static int take_over(struct siko_context *context, const struct siko_axis *found)
{
	struct siko_axis *axis, **axes = context->axes;
	int i = context->present;

	while (i < context->axis_count && !is_same_axis(axes[i], found))
		i++;

	if (i == context->axis_count) {
		axes = reallocarray(axes, i + 1, sizeof(*axes));
		if (!axes)
			return context_out_of_memory(context);
		context->axes = axes;
		axes[i] = malloc(sizeof(*found));
		if (!axes[i])
			return context_out_of_memory(context);
		*axes[i] = *found;
		note_earlier_twins(context, axes[i]);
		context->axis_count++;
	}

	axis = axes[i];
	axis->device = found->device;
	axis->has_twin |= found->has_twin;
	axis->wanted = is_wanted(context, &found->device);
	axes[i] = axes[context->present];
	axes[context->present++] = axis;

	return 0;
}

int search_axes(struct siko_context *context)
{
	SCOPED_POOL pool = { };
	struct findings found = { &pool };
	int ret;

	context->present = 0;
	context->gone_count = 0;
	ret = backend_of(context)->walk(context, visit_channel, &found);
	if (ret)
		return ret;

	if (found.count)
		qsort(found.axes, found.count, sizeof(*found.axes), compare_axes);
	for (int i = 0; i < found.count && !ret; i++) {
		for (int j = 0; j < found.count; j++)
			found.axes[i].has_twin |= i != j &&
						  !strcmp(found.axes[i].label, found.axes[j].label);
		ret = take_over(context, &found.axes[i]);
	}
	for (int i = 0; i < context->axis_count; i++)
		context->axes[i]->was_missed = i >= context->present;

	return ret;
}

static const char *remote_hint(const struct siko_context *context)
{
	return context->uri ? "; " IIOD_IS_STATIC : "";
}

int search_some_axes(struct siko_context *context)
{
	SCOPED_POOL pool = { };
	int ret = search_axes(context);

	if (ret)
		return ret;
	for (int i = 0; i < context->present; i++) {
		if (context->axes[i]->wanted)
			return 0;
	}

	if (context->only_device)
		return context_fail(context, -ENXIO, "no axis is on a device '%s'%s",
				    printable(&pool, context->only_device), remote_hint(context));

	return context_fail(context, -ENODEV, "there is no axis; 'sikoctl doctor' says why%s",
			    remote_hint(context));
}

/*
 * A number may be one axis's label and another axis's address. Rank both matches as exact, so that
 * the name is refused as ambiguous.
 */
static enum fit fit_of(const char *name, const struct siko_axis *axis)
{
	enum fit fit = axis->wanted ? label_fit(name, axis->label, axis->address) : FIT_NONE;

	return fit && bus_address(name) ? FIT_EXACT : fit;
}

static enum fit best_fit(const struct siko_context *context, const char *name)
{
	enum fit best = FIT_NONE;

	for (int i = 0; i < context->present; i++) {
		enum fit fit = fit_of(name, context->axes[i]);

		if (fit > best)
			best = fit;
	}

	return best;
}

bool search_knows(const struct siko_context *context, const char *name)
{
	return best_fit(context, name);
}

static int no_such_axis(struct siko_context *context, const char *name)
{
	SCOPED_POOL pool = { };
	const char *known = "";

	for (int i = 0; i < context->present; i++) {
		if (context->axes[i]->wanted)
			known = pool_format(&pool, "%s %s", known, context->axes[i]->name);
	}

	return context_fail(context, -ENXIO, "no axis is called '%s'; there are:%s%s",
			    printable(&pool, name), known, remote_hint(context));
}

int search_by_name(struct siko_context *context, const char *name, struct siko_axis **axis)
{
	enum fit best = best_fit(context, name);
	struct siko_axis *found = NULL;
	SCOPED_POOL pool = { };

	for (int i = 0; best && i < context->present; i++) {
		struct siko_axis *other = context->axes[i];

		if (fit_of(name, other) != best)
			continue;
		if (found)
			return context_fail(context, -EINVAL,
					    "'%s' fits %s of %s and %s of %s; give a label or --device",
					    printable(&pool, name), found->name, found->device.id,
					    other->name, other->device.id);
		found = other;
	}
	*axis = found;

	return found ? 0 : no_such_axis(context, name);
}

int axis_follow(struct siko_axis *axis)
{
	const struct backend *backend = backend_of(axis->context);

	if (backend->is_present(axis) || (!search_axes(axis->context) && backend->is_present(axis)))
		return 0;

	return context_fail(axis->context, -ENOENT, "%s: " FAULT_GONE ": %s", axis->name,
			    siko_fault_advice(FAULT_GONE));
}

int siko_find(struct siko_context *context, const char *name, struct siko_axis **axis)
{
	*axis = NULL;

	return search_some_axes(context) ?: search_by_name(context, name, axis);
}

int siko_list(struct siko_context *context, struct siko_axis **axes, size_t room)
{
	int ret = search_axes(context);
	size_t count = 0;

	if (ret)
		return ret;

	for (int i = 0; i < context->present; i++) {
		if (context->axes[i]->wanted && count++ < room)
			axes[count - 1] = context->axes[i];
	}

	return count;
}
