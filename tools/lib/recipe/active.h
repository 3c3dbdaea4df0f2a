/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The file that holds a copy of the active recipe. All users read it, and the group siko writes
 * it. A target's line has the position, the tolerance, their unit and the axis's label.
 *
 *   sikoctl-active-recipe 1
 *   recipe 2 Door
 *   target 612.5 0.2 mm saw-fence
 *   end
 *
 * Errors are negative errnos, and set the context's message.
 */
#ifndef SIKO_RECIPE_ACTIVE_H
#define SIKO_RECIPE_ACTIVE_H

#include "recipe.h"

#define ACTIVE_FOLDER	"/var/lib/sikoctl"
#define ACTIVE_FILE	ACTIVE_FOLDER "/active-recipe"

/* Read the file into @text, which is NULL if no recipe is active. */
int active_read(struct siko_context *context, struct pool *pool, const char **text);
/* Whether the file no longer has the @text that active_read() gave. This sets no message. */
bool active_differs(const char *text);
/* Parse @text into @recipe. The targets have no axes until recipe_bind() is called. */
int active_parse(struct siko_context *context, struct pool *pool, const char *text,
		 struct recipe *recipe);
/* Read and parse the file. After a failure, @recipe is all zeros. */
int active_load(struct siko_context *context, struct pool *pool, struct recipe *recipe);
char *active_print(struct pool *pool, const struct recipe *recipe);

/* Whether this user may change the active recipe, and so the displays' targets */
bool active_is_writable(void);
/* Make @recipe the active recipe. NULL removes the file, so that no recipe is active. */
int active_write(struct siko_context *context, struct pool *pool, const struct recipe *recipe);

#endif
