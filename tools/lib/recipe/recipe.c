// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../axis/attribute.h"
#include "recipe.h"

/* Decimals are not exact as doubles, and the active recipe keeps 15 digits of them. */
static double rounding_error(double value)
{
	return fabs(value) / 1e14 + 1 / 1e12;
}

int recipe_check_local(struct siko_context *context)
{
	if (context->uri)
		return context_fail(context, -EOPNOTSUPP,
				    "a remote board's recipes are out of reach");

	return 0;
}

struct siko_axis *only_axis_called(const struct siko_context *context, const char *label)
{
	struct siko_axis *found = NULL;

	for (int i = 0; i < context->present; i++) {
		if (strcmp(context->axes[i]->name, label))
			continue;
		if (found)
			return NULL;
		found = context->axes[i];
	}

	return found;
}

void recipe_bind(struct recipe *recipe, const struct siko_context *context)
{
	for (int i = 0; i < recipe->count; i++) {
		struct siko_target *target = &recipe->targets[i];
		struct siko_axis *axis = only_axis_called(context, target->label);

		target->axis = axis && axis->dimension == target->dimension ? axis : NULL;
		target->wrap = target->axis && axis->dimension == ANGLE ?
			       attribute_integer(axis, "range") : 0;
	}
}

static bool has_target(const struct recipe *recipe, const struct siko_target *wanted)
{
	for (int i = 0; i < recipe->count; i++) {
		const struct siko_target *one = &recipe->targets[i];

		if (!strcmp(one->label, wanted->label))
			return one->dimension == wanted->dimension &&
			       fabs(one->position - wanted->position) <=
			       rounding_error(one->position) &&
			       fabs(one->tolerance - wanted->tolerance) <=
			       rounding_error(one->tolerance);
	}

	return false;
}

bool same_targets(const struct recipe *a, const struct recipe *b)
{
	for (int i = 0; i < a->count; i++) {
		if (!has_target(b, &a->targets[i]))
			return false;
	}

	return a->count == b->count;
}

double target_distance(const struct siko_target *target, struct scale scale, s64 counts)
{
	double distance = target->position - scale_apply(scale, counts);

	if (target->wrap)
		distance = remainder(distance, scale_apply(scale, target->wrap));

	return fabs(distance) <= rounding_error(target->position) ? 0 : distance;
}

bool target_is_within(const struct siko_target *target, struct scale scale, s64 counts)
{
	return fabs(target_distance(target, scale, counts)) <=
	       target->tolerance + rounding_error(fabs(target->position) + target->tolerance);
}

char *target_text(struct pool *pool, const struct siko_target *target, double value)
{
	return format_amount(pool, (struct scale){ target->dimension, 1 }, value);
}

const char *siko_target_label(const struct siko_target *target)
{
	return target->label;
}

struct siko_axis *siko_target_axis(const struct siko_target *target)
{
	return target->axis;
}

const char *siko_target_unit(const struct siko_target *target)
{
	return si_unit(target->dimension);
}

double siko_target_position(const struct siko_target *target)
{
	return target->position / display_units_per_si_unit(target->dimension);
}

double siko_target_tolerance(const struct siko_target *target)
{
	return target->tolerance / display_units_per_si_unit(target->dimension);
}

static bool has_position(const struct siko_target *target, const struct siko_reading *reading)
{
	return target->axis && reading && !siko_reading_fault(reading) &&
	       reading->scale.dimension == target->dimension;
}

bool siko_target_distance(const struct siko_target *target, const struct siko_reading *reading,
			  double *distance)
{
	*distance = NAN;
	if (!has_position(target, reading))
		return false;

	*distance = target_distance(target, reading->scale, reading->counts) /
		    display_units_per_si_unit(target->dimension);

	return true;
}

bool siko_target_reached(const struct siko_target *target, const struct siko_reading *reading)
{
	return has_position(target, reading) &&
	       target_is_within(target, reading->scale, reading->counts);
}
