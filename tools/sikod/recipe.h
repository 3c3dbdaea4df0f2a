/* SPDX-License-Identifier: GPL-2.0-only */
/* Following and choosing the active recipe. Any thread may call these functions. */
#ifndef SIKOD_RECIPE_H
#define SIKOD_RECIPE_H

#include <siko.h>

#include "log.h"
#include "state.h"

void recipe_start(void);
/* Bring the state up to date with what any program has loaded. */
void recipe_follow(void);
/* The finder calls this when it has found the axis of the entry at @index, with its @label. */
void recipe_note_label(int index, const char *label);

/* Add each reading's distance from its target to the @samples, and put them into the state. */
void recipe_judge_and_put(const int *indices, const struct siko_reading *const *readings,
			  struct sample *samples, int count);

/*
 * Load the recipe called @name. If @name is NULL, load the recipe with @number, or unload for a
 * @number of 0. Return 0 once the state shows the change. Otherwise return a negative errno and
 * fill @message. -EBUSY means that another client's call is still running.
 */
int recipe_choose(const char *name, int number, char message[LOG_SIZE]);
/* As siko_recipe_list(), and with the errors of recipe_choose() */
int recipe_list(void (*visit)(int number, const char *name, void *data), void *data,
		char message[LOG_SIZE]);

#endif
