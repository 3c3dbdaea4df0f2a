// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>

#include "../../common/clock.h"
#include "../axis/backend.h"
#include "../axis/search.h"
#include "../thread.h"
#include "active.h"
#include "displays.h"
#include "watch.h"

#define ROUND_INTERVAL	SECOND

static int find_axes(struct siko_recipe *recipe)
{
	int ret = recipe->active.count ? search_axes(recipe->context) : 0;

	recipe_bind(&recipe->active, recipe->context);

	return ret;
}

static int read_anew(struct siko_recipe *recipe)
{
	int ret;

	recipe->active = (struct recipe){ };
	pool_clear(&recipe->pool);
	ret = active_read(recipe->context, &recipe->pool, &recipe->text) ?:
	      active_parse(recipe->context, &recipe->pool, recipe->text, &recipe->active) ?:
	      find_axes(recipe);
	if (ret)
		recipe->active = (struct recipe){ };
	recipe->is_known = !ret;

	return ret;
}

static bool lacks_an_axis(const struct siko_recipe *recipe)
{
	for (int i = 0; i < recipe->active.count; i++) {
		const struct siko_axis *axis = recipe->active.targets[i].axis;

		if (!axis || !backend_of(recipe->context)->is_present(axis))
			return true;
	}

	return false;
}

static bool has_a_display(const struct siko_recipe *recipe)
{
	for (int i = 0; i < recipe->active.count; i++) {
		if (is_on_a_display(&recipe->active.targets[i]))
			return true;
	}

	return false;
}

static void *send_in_background(void *unused)
{
	struct siko_context *context = siko_context_new(NULL);

	if (context) {
		siko_context_set_timeout(context, -1);
		displays_send(context);
	}
	siko_context_free(context);

	return NULL;
}

/* Check the displays in a thread, because on a streamed bus a read can wait for seconds. */
static void start_sender(struct siko_recipe *recipe)
{
	if (recipe->has_sender && pthread_tryjoin_np(recipe->sender, NULL))
		return;

	recipe->has_sender = has_a_display(recipe) && active_is_writable() &&
			     !thread_start(&recipe->sender, send_in_background, NULL);
}

int siko_recipe_update(struct siko_recipe *recipe)
{
	if (!recipe->is_known || active_differs(recipe->text))
		return read_anew(recipe) ?: 1;

	if (now_ns() >= recipe->next_round) {
		recipe->next_round = now_ns() + ROUND_INTERVAL;
		if (lacks_an_axis(recipe))
			find_axes(recipe);
		start_sender(recipe);
	}

	return 0;
}

/*
 * A damaged file does not fail this call. It fails siko_recipe_update() instead, so that the watch
 * recovers when a recipe is loaded again.
 */
int siko_recipe_open(struct siko_context *context, struct siko_recipe **result)
{
	struct siko_recipe *recipe;
	int ret = recipe_check_local(context);

	*result = NULL;
	if (ret)
		return ret;

	recipe = calloc(1, sizeof(*recipe));
	if (!recipe)
		return context_out_of_memory(context);

	recipe->context = context;
	if (!read_anew(recipe) && has_a_display(recipe))
		displays_send(context);
	recipe->next_round = now_ns() + ROUND_INTERVAL;
	*result = recipe;

	return 0;
}

void siko_recipe_close(struct siko_recipe *recipe)
{
	if (!recipe)
		return;

	if (recipe->has_sender)
		pthread_detach(recipe->sender);
	pool_clear(&recipe->pool);
	free(recipe);
}

const char *siko_recipe_name(const struct siko_recipe *recipe)
{
	return recipe->active.name;
}

int siko_recipe_number(const struct siko_recipe *recipe)
{
	return recipe->active.number;
}

const struct siko_target *siko_recipe_target(const struct siko_recipe *recipe, size_t index)
{
	return index < (size_t)recipe->active.count ? &recipe->active.targets[index] : NULL;
}

const struct siko_target *siko_recipe_target_of(const struct siko_recipe *recipe,
						const struct siko_axis *axis)
{
	for (int i = 0; axis && i < recipe->active.count; i++) {
		if (recipe->active.targets[i].axis == axis)
			return &recipe->active.targets[i];
	}

	return NULL;
}

int siko_recipe_check(struct siko_recipe *recipe)
{
	int ret = siko_recipe_update(recipe), reached = 0;

	if (ret < 0)
		return ret;

	for (int i = 0; i < recipe->active.count; i++) {
		const struct siko_target *target = &recipe->active.targets[i];
		const struct siko_reading *reading = NULL;

		if (target->axis)
			siko_read(target->axis, &reading);
		reached += siko_target_reached(target, reading);
	}

	/* On a busy bus the readings take seconds, in which another recipe may have been loaded. */
	return reached && reached == recipe->active.count && !active_differs(recipe->text);
}
