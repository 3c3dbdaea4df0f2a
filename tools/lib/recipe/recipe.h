/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One recipe, and how far an axis is from its target. */
#ifndef SIKO_RECIPE_H
#define SIKO_RECIPE_H

#include "../axis/axis.h"

/**
 * struct siko_target - see siko_recipe_target()
 * @label: the axis's label, safe to print
 * @dimension: what the axis measures
 * @position: in the display unit, such as millimetres, so that a change of scale does not affect it
 * @tolerance: in the same unit, to either side
 * @axis: see siko_target_axis()
 * @wrap: the counts after which the axis's angle starts again, or 0
 */
struct siko_target {
	const char *label;
	enum dimension dimension;
	double position;
	double tolerance;
	struct siko_axis *axis;
	s64 wrap;
};

/**
 * struct recipe - all zeros stand for no recipe
 * @name: safe to print
 * @number: its place in the file, from 1
 * @targets: one for each axis that it moves
 * @count: how many
 */
struct recipe {
	const char *name;
	int number;
	struct siko_target *targets;
	int count;
};

/* Return 0 for this board, and -EOPNOTSUPP for a remote board. */
int recipe_check_local(struct siko_context *context);
/* Return the axis with this @label from the last search, or NULL unless there is exactly one. */
struct siko_axis *only_axis_called(const struct siko_context *context, const char *label);
/* Give each target the axis that has its label, provided that their dimensions match. */
void recipe_bind(struct recipe *recipe, const struct siko_context *context);
/* Whether they have the same targets and tolerances, in any order */
bool same_targets(const struct recipe *a, const struct recipe *b);

/* Return the distance from the position @counts to the target, in display units. */
double target_distance(const struct siko_target *target, struct scale scale, s64 counts);
bool target_is_within(const struct siko_target *target, struct scale scale, s64 counts);
/* A position, tolerance or distance in the target's unit: "612.5 mm" */
char *target_text(struct pool *pool, const struct siko_target *target, double value);

#endif
