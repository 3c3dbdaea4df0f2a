// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the state in step with the active recipe, and loading recipes for clients. */

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../lib/text/names.h"
#include "recipe.h"
#include "threads.h"

/*
 * A client must not wait long for a display on a busy bus. If the time runs out, recipe_follow()
 * sends the display its target later.
 */
#define LOAD_TIMEOUT_MS	300

/* The watch follows the active recipe. Its lock must be taken before the state's lock. */
static pthread_mutex_t watch_lock = PTHREAD_MUTEX_INITIALIZER;
static struct siko_context *watch_context;
static struct siko_recipe *watch;
static struct log_subject watch_log;
/* For each entry: its axis's label once that has been found, and its target */
static char labels[MOST_ENTRIES][NAME_SIZE];
static const struct siko_target *targets[MOST_ENTRIES];

/* Reading the recipe file takes time and memory, so it is read for only one client at a time. */
static pthread_mutex_t file_lock = PTHREAD_MUTEX_INITIALIZER;
static struct siko_context *file_context;
static struct log_subject file_log;

static void log_warning(enum siko_note kind, const char *text, void *subject)
{
	if (kind == SIKO_NOTE_WARNING)
		log_news(subject, "%s", text);
}

static struct siko_context *new_context(struct log_subject *subject)
{
	struct siko_context *context = siko_context_new(NULL);

	if (!context)
		out_of_memory();
	siko_context_set_timeout(context, LOAD_TIMEOUT_MS);
	siko_context_set_note_handler(context, log_warning, subject);

	return context;
}

void recipe_start(void)
{
	watch_context = new_context(&watch_log);
	file_context = new_context(&file_log);
	if (siko_recipe_open(watch_context, &watch))
		out_of_memory();
}

void recipe_note_label(int index, const char *label)
{
	HOLD(&watch_lock);
	if (strcmp(labels[index], label))
		targets[index] = NULL;
	snprintf(labels[index], NAME_SIZE, "%s", label);
}

/* "Ready" covers all of the recipe's axes, so one that has no slot gets an entry too. */
static int entry_for(const struct siko_target *target)
{
	const struct siko_axis *axis = siko_target_axis(target);
	const char *label = axis ? siko_axis_label(axis) : siko_target_label(target);

	for (int i = 0, count = state_entry_count(); i < count; i++) {
		if (*labels[i] ? !strcmp(labels[i], label) :
				 same_text(state_axis_name(i) ?: "", label))
			return i;
	}

	return state_add_entry(label);
}

static struct target describe(const struct siko_target *target)
{
	enum dimension dimension = dimension_of_si_unit(siko_target_unit(target));
	double factor = display_units_per_si_unit(dimension);

	return (struct target){
		dimension, factor * siko_target_position(target),
		factor * siko_target_tolerance(target),
	};
}

void recipe_follow(void)
{
	struct target described[MOST_ENTRIES];
	struct recipe_state recipe = { };
	const struct siko_target *target;
	int ret;

	HOLD(&watch_lock);
	ret = siko_recipe_update(watch);
	if (ret < 0)
		log_news(&watch_log, "%s", siko_context_error(watch_context));
	else if (ret)
		log_news(&watch_log, "the active recipe is %s", siko_recipe_name(watch) ?: "none");

	for (int i = 0; i < MOST_ENTRIES; i++) {
		targets[i] = NULL;
		described[i] = (struct target){ .position = NAN };
	}
	for (; (target = siko_recipe_target(watch, recipe.target_count)); recipe.target_count++) {
		int index = entry_for(target);

		if (index < 0)
			continue;
		targets[index] = target;
		described[index] = describe(target);
	}

	snprintf(recipe.name, NAME_SIZE, "%s", siko_recipe_name(watch) ?: "");
	recipe.number = siko_recipe_number(watch);
	state_put_recipe(&recipe, described, ret);
}

/*
 * Hold the lock until the samples are stored. Otherwise the recipe could change in between, and a
 * sample would show "in position" for the wrong recipe.
 */
void recipe_judge_and_put(const int *indices, const struct siko_reading *const *readings,
			  struct sample *samples, int count)
{
	HOLD(&watch_lock);
	for (int i = 0; i < count; i++) {
		const struct siko_target *target = targets[indices[i]];
		double distance;

		if (!target || !siko_target_distance(target, readings[i], &distance))
			continue;
		samples[i].distance = distance *
				      display_units_per_si_unit(samples[i].scale.dimension);
		samples[i].is_in_position = siko_target_reached(target, readings[i]);
	}
	state_put_samples(indices, samples, count);
}

static bool begin_file_call(char message[LOG_SIZE])
{
	snprintf(message, LOG_SIZE, "the recipes are being read for another client; try again");

	return !pthread_mutex_trylock(&file_lock);
}

static int end_file_call(int result, char message[LOG_SIZE])
{
	if (result < 0) {
		snprintf(message, LOG_SIZE, "%s", siko_context_error(file_context));
		log_news(&file_log, "%s", message);
	}
	pthread_mutex_unlock(&file_lock);

	return result < 0 ? result : 0;
}

int recipe_choose(const char *name, int number, char message[LOG_SIZE])
{
	int ret;

	if (!begin_file_call(message))
		return -EBUSY;

	if (name)
		ret = siko_recipe_load(file_context, name, 0);
	else if (number)
		ret = siko_recipe_load_number(file_context, number, 0);
	else
		ret = siko_recipe_unload(file_context);
	recipe_follow();

	return end_file_call(ret, message);
}

int recipe_list(void (*visit)(int number, const char *name, void *data), void *data,
		char message[LOG_SIZE])
{
	if (!begin_file_call(message))
		return -EBUSY;

	return end_file_call(siko_recipe_list(file_context, visit, data), message);
}
