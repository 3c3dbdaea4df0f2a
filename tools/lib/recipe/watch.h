/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Following the active recipe, and keeping its targets in the displays. */
#ifndef SIKO_RECIPE_WATCH_H
#define SIKO_RECIPE_WATCH_H

#include <pthread.h>

#include "recipe.h"

/**
 * struct siko_recipe - see siko_recipe_open()
 * @context: the board
 * @pool: holds @text and @active
 * @text: the content of the active recipe's file when it was last read
 * @active: the recipe parsed from @text
 * @is_known: the file could be read, so @text and @active are valid
 * @next_round: when to look for absent axes, and to check the displays
 * @sender: the thread that checks the displays. It shares no memory with this watch.
 * @has_sender: that thread has not been joined yet
 */
struct siko_recipe {
	struct siko_context *context;
	struct pool pool;
	const char *text;
	struct recipe active;
	bool is_known;
	s64 next_round;
	pthread_t sender;
	bool has_sender;
};

#endif
