/* SPDX-License-Identifier: GPL-2.0-only */
/* How far the machine is from the active recipe, as list, watch and recipe check show it. */
#ifndef SIKOCTL_READINESS_H
#define SIKOCTL_READINESS_H

#include "../../lib/axis/axis.h"

/**
 * struct readiness - one round of readings, held against the active recipe
 * @recipe: NULL for a remote board
 * @unit: from --unit, or NULL
 * @readings: one for each target
 * @count: how many targets there are; 0 while no recipe is active
 * @reached: how many of their axes are in position
 * @is_damaged: the active recipe cannot be read
 */
struct readiness {
	struct siko_recipe *recipe;
	const char *unit;
	struct siko_reading *readings;
	int count, reached;
	bool is_damaged;
};

/* This also sends the displays their targets. */
void readiness_open(struct readiness *readiness, struct siko_context *context, const char *unit);

/* A round begins, is given the readings that the command shows, and then reads the other axes. */
void readiness_begin(struct readiness *readiness);
void readiness_see(struct readiness *readiness, const struct siko_axis *axis,
		   const struct siko_reading *reading);
void readiness_end(struct readiness *readiness);

bool is_ready(const struct readiness *readiness);

/* "recipe Door: ready", cut to fit @width unless that is 0 */
const char *readiness_line(struct pool *pool, const struct readiness *readiness, int width);
/* That line and a table of at most @most_rows targets. @live is as in struct table. */
void readiness_print(const struct readiness *readiness, int most_rows, bool live);
/* What follows the line of @axis in a pipe; empty if the axis has no target */
const char *readiness_suffix(struct pool *pool, const struct readiness *readiness,
			     const struct siko_axis *axis);

/* The keys "recipe" and "target" for an axis's object, each with a comma; none without a recipe */
void readiness_print_keys(const struct readiness *readiness, const struct siko_axis *axis);
/* The whole state as one object */
void readiness_print_json(const struct readiness *readiness);

#endif
