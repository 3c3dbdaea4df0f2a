/* SPDX-License-Identifier: GPL-2.0-only */
/* How far the machine is from the active recipe, as list, watch and recipe check show it. */
#ifndef SIKOCTL_READINESS_H
#define SIKOCTL_READINESS_H

#include "../../lib/axis/axis.h"

/**
 * struct readiness - one round of readings, compared with the active recipe
 * @recipe: NULL for a remote board
 * @unit: from --unit, or NULL
 * @readings: one for each target
 * @count: how many targets there are; 0 while no recipe is active
 * @reached: how many targets have their axis in position
 * @is_damaged: the active recipe cannot be read
 */
struct readiness {
	struct siko_recipe *recipe;
	const char *unit;
	struct siko_reading *readings;
	int count, reached;
	bool is_damaged;
};

/* Start to follow the active recipe. This also sends the displays their targets. */
void readiness_open(struct readiness *readiness, struct siko_context *context, const char *unit);

/*
 * For each round of readings, call readiness_begin(), pass each reading that the command takes to
 * readiness_see(), and call readiness_end(). That reads the recipe's remaining axes.
 */
void readiness_begin(struct readiness *readiness);
void readiness_see(struct readiness *readiness, const struct siko_axis *axis,
		   const struct siko_reading *reading);
void readiness_end(struct readiness *readiness);

bool is_ready(const struct readiness *readiness);

/* Return a line such as "recipe Door: ready", shortened to fit @width unless that is 0. */
const char *readiness_line(struct pool *pool, const struct readiness *readiness, int width);
/* Print readiness_line() and a table of at most @most_rows targets. For @live see struct table. */
void readiness_print(const struct readiness *readiness, int most_rows, bool live);
/* Return the text that is added to the line of @axis in a pipe. It is empty without a target. */
const char *readiness_suffix(struct pool *pool, const struct readiness *readiness,
			     const struct siko_axis *axis);

/*
 * Print the keys "recipe" and "target" for the JSON object of @axis, each followed by a comma.
 * Print nothing if no recipe is active.
 */
void readiness_print_keys(const struct readiness *readiness, const struct siko_axis *axis);
/* Print the recipe and all of its targets as one JSON object. */
void readiness_print_json(const struct readiness *readiness);

#endif
