// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../axis/search.h"
#include "active.h"
#include "displays.h"

#define TARGET	"target"

bool is_on_a_display(const struct siko_target *target)
{
	return target->axis && attribute_exists(target->axis, TARGET);
}

int display_read_target(const struct siko_target *target, struct display_target *display)
{
	char value[VALUE_SIZE];
	int ret = attribute_read_scale(target->axis, &display->scale);
	double counts;

	if (ret)
		return ret;

	/* The display's description may have changed since the recipe was loaded. */
	counts = round(target->position / display->scale.step);
	if (!(counts >= BUS_LEAST_COUNTS && counts <= BUS_MOST_COUNTS))
		return -ERANGE;
	display->wanted = counts;

	ret = attribute_read(target->axis, TARGET, value);
	display->held = atoll(value);

	return ret;
}

/* Return true if the target could not be sent. @text is the content of the active recipe's file. */
static bool send_target(const struct siko_target *target, const char *text)
{
	struct siko_context *context = target->axis->context;
	struct display_target display;
	char value[VALUE_SIZE];
	int ret = display_read_target(target, &display);

	/* On a busy bus that read takes long, and another recipe may be active by now. */
	if (!ret && display.held != display.wanted && !active_differs(text)) {
		snprintf(value, sizeof(value), "%lld", display.wanted);
		ret = attribute_write(target->axis, TARGET, value);
	}
	if (ret)
		context_note(context, SIKO_NOTE_WARNING, "%s: the display lacks its target: %s",
			     target->label, ret == -EACCES ?
			     "only root and the group siko may send it" :
			     error_advice(context, ret));

	return ret;
}

static int send_targets(struct siko_context *context, struct pool *pool, const char *text)
{
	struct recipe recipe;
	int failed = 0, ret = active_parse(context, pool, text, &recipe);

	if (ret || !recipe.count)
		return ret;
	ret = search_axes(context);
	if (ret)
		return ret;

	recipe_bind(&recipe, context);
	for (int i = 0; i < recipe.count; i++) {
		if (is_on_a_display(&recipe.targets[i]))
			failed += send_target(&recipe.targets[i], text);
	}

	return failed;
}

/*
 * There is no lock, so this program may overwrite a newer recipe's target with an old target. It
 * therefore checks the file afterwards, and sends again if the file has changed.
 */
int displays_send(struct siko_context *context)
{
	for (;;) {
		SCOPED_POOL pool = { };
		const char *text;
		int ret = active_read(context, &pool, &text) ?: send_targets(context, &pool, text);

		if (ret < 0 || !active_differs(text))
			return ret;
	}
}
