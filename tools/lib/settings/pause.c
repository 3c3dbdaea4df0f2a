// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "pause.h"

/* A limit's setting stands for two attributes: its switch, and its value in counts. */
static const struct limit_names {
	const struct setting *setting;
	const char *enabled, *value;
} limit_names[] = {
	{ &settings[RISING_LIMIT], "rising_enabled", "rising_value" },
	{ &settings[FALLING_LIMIT], "falling_enabled", "falling_value" },
};

struct paused_limit {
	const struct siko_axis *axis;
	const struct limit_names *names;
	bool on;	/* after the pause */
};

static struct paused_limit *find_limit(const struct pause *pause, const struct siko_axis *axis,
				       const struct setting *setting)
{
	for (int i = 0; i < pause->count; i++) {
		if (pause->limits[i].axis == axis && pause->limits[i].names->setting == setting)
			return &pause->limits[i];
	}

	return NULL;
}

static void pause_limit(struct pause *pause, const struct siko_axis *axis,
			const struct limit_names *names)
{
	struct paused_limit *limits;
	char enabled[VALUE_SIZE];

	if (find_limit(pause, axis, names->setting) ||
	    attribute_read(axis, names->enabled, enabled))
		return;

	/* Make room first, because a limit that is not in the list would stay off. */
	limits = pool_extend(pause->call->pool, pause->limits, pause->count, sizeof(*limits));
	if (!limits || call_write(pause->call, axis, names->enabled, "0"))
		return;
	limits[pause->count++] = (struct paused_limit){ axis, names, atoi(enabled) };
	pause->limits = limits;

	if (atoi(enabled))
		call_warn(pause->call, "%s: its %s is off while the scale changes", axis->name,
			  names->setting->name);
}

void pause_limits(struct pause *pause, const struct siko_axis *axis)
{
	const struct siko_context *context = axis->context;

	for (int i = 0; i < context->present; i++) {
		if (!same_device(context->axes[i], axis))
			continue;
		for (size_t j = 0; j < ARRAY_SIZE(limit_names); j++)
			pause_limit(pause, context->axes[i], &limit_names[j]);
	}
}

/* This needs no memory, so the limits come back even when memory has run out. */
void pause_end(struct pause *pause)
{
	struct siko_context *context = pause->call->context;

	for (int i = 0; i < pause->count; i++) {
		const struct paused_limit *limit = &pause->limits[i];
		int ret = limit->on ? attribute_write(limit->axis, limit->names->enabled, "1") : 0;

		if (ret)
			context_note(context, SIKO_NOTE_WARNING, "a limit stays off: %s: %s: %s",
				     limit->axis->name, limit->names->setting->name,
				     error_advice(context, ret));
	}
}

int pause_read(const struct pause *pause, const struct siko_axis *axis,
	       const struct setting *setting, char value[VALUE_SIZE])
{
	const struct paused_limit *limit = find_limit(pause, axis, setting);

	/* The setting itself reads "off" for every paused limit. */
	return attribute_read(axis, limit && limit->on ? limit->names->value : setting->name,
			      value);
}

int pause_write(const struct pause *pause, const struct siko_axis *axis,
		const struct setting *setting, const char *value)
{
	struct paused_limit *limit = find_limit(pause, axis, setting);
	bool on = strcmp(value, LIMIT_OFF);
	int ret;

	if (!limit)
		return call_write(pause->call, axis, setting->name, value);

	ret = on ? call_write(pause->call, axis, limit->names->value, value) : 0;
	if (!ret)
		limit->on = on;

	return ret;
}
