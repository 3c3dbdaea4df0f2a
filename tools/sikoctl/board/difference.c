// SPDX-License-Identifier: GPL-2.0-only
/* The option --difference: finding its two axes, and subtracting their readings. */

#include <math.h>

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/faults.h"
#include "../../lib/axis/search.h"
#include "../../lib/text/quote.h"
#include "board.h"
#include "difference.h"

#define DEGREES_A_TURN	360
/* A scale is rounded, so a range in degrees is not exact. */
#define RANGE_TOLERANCE	0.001

static const char **named;
static int named_count;

void difference_name(const char *text)
{
	/* take_option() calls this once for each command that has the option, so skip repeats. */
	for (int i = 0; i < named_count; i++) {
		if (!strcmp(named[i], text))
			return;
	}

	named = grow(named, named_count + 1, sizeof(*named));
	named[named_count++] = text;
}

static char *before(const char *text, const char *comma)
{
	return format("%.*s", (int)(comma - text), text);
}

/* A label may have commas too, so look for the comma that has an axis on either side. */
static const char *find_separator(struct siko_context *context, const char *text)
{
	const char *found = NULL;

	for (const char *comma = text; (comma = strchr(comma, ',')); comma++) {
		if (!search_knows(context, before(text, comma)) ||
		    !search_knows(context, comma + 1))
			continue;
		if (found)
			errx(EXIT_USAGE, "--difference '%s' can be split in two ways; %s",
			     printable(forever, text), "put each label in quotes of its own");
		found = comma;
	}

	/* With a single comma, the search for the axes will say which of them is unknown. */
	if (!found && strchr(text, ',') == strrchr(text, ','))
		found = strchr(text, ',');
	if (!found)
		errx(EXIT_USAGE, "--difference takes two axes with a comma between them, not '%s'",
		     printable(forever, text));

	return found;
}

static int index_among(struct siko_axis *axis, struct siko_axis ***axes, int *count)
{
	struct siko_axis **longer;

	for (int i = 0; i < *count; i++) {
		if ((*axes)[i] == axis)
			return i;
	}

	longer = grow(NULL, *count + 1, sizeof(*longer));
	*axes = memcpy(longer, *axes, *count * sizeof(*longer));
	longer[*count] = axis;

	return (*count)++;
}

static void check_sides(const struct siko_axis *a, const struct siko_axis *b)
{
	if (a == b)
		errx(EXIT_USAGE, "--difference needs two axes, and has %s twice", a->name);
	if (a->dimension != b->dimension)
		errx(EXIT_USAGE, "--difference: %s is in %s and %s is in %s, which do not compare",
		     a->name, scale_unit((struct scale){ a->dimension, 1 }),
		     b->name, scale_unit((struct scale){ b->dimension, 1 }));
}

static struct siko_axis *find_side(struct siko_context *context, const char *name)
{
	struct siko_axis *axis;

	board_check(context, search_by_name(context, name, &axis));
	if (!attribute_exists(axis, NAME_SCALE))
		errx(EXIT_USAGE, "--difference: %s: %s", axis->name,
		     siko_fault_advice(FAULT_NO_SCALE));
	if (!strcmp(axis->model, "ma501"))
		warnx("%s: an MA501 cannot freeze, so %s, and the difference is true only at rest",
		      axis->name, "beside other sensors of its bus it is read late");

	return axis;
}

int difference_select(struct siko_context *context, struct siko_axis ***axes, int *count,
		      struct difference **differences)
{
	*differences = pool_alloc(forever, named_count + 1, sizeof(**differences));

	for (int i = 0; i < named_count; i++) {
		const char *comma = find_separator(context, named[i]);
		struct difference *difference = &(*differences)[i];
		struct siko_axis *sides[2], *axis = &difference->axis;

		sides[0] = find_side(context, before(named[i], comma));
		sides[1] = find_side(context, comma + 1);
		check_sides(sides[0], sides[1]);

		axis->dimension = sides[0]->dimension;
		snprintf(axis->label, VALUE_SIZE, "%.126s - %.126s", sides[0]->label,
			 sides[1]->label);
		snprintf(axis->name, VALUE_SIZE, "%s", printable(forever, axis->label));
		for (int side = 0; side < 2; side++) {
			difference->sides[side] = index_among(sides[side], axes, count);
			if (axis->dimension == ANGLE)
				difference->ranges[side] = attribute_integer(sides[side], "range");
		}
	}

	return named_count;
}

static bool is_multiple(double value, double of)
{
	return round(value / of) && fabs(remainder(value, of)) <= RANGE_TOLERANCE * of;
}

/*
 * The angle by which the difference jumps when an axis wraps, or 0 if there is no such angle.
 * @a and @b are the axes' ranges in degrees, or 0 for an axis that does not wrap.
 */
static double common_wrap(double a, double b)
{
	if (!a || !b)
		return is_multiple(a + b, DEGREES_A_TURN) ? a + b : 0;

	return is_multiple(fmax(a, b), fmin(a, b)) ? fmin(a, b) : 0;
}

/*
 * Return the scale in which a difference is counted. If the two axes have different steps, one
 * count is the finest decimal place that either axis shows.
 */
static struct scale common_scale(struct scale a, struct scale b)
{
	if (a.step != b.step)
		a.step = pow(10, -fmax(scale_decimals(a), scale_decimals(b)));

	return a;
}

struct siko_reading difference_reading(const struct difference *difference,
				       const struct siko_reading *a, const struct siko_reading *b,
				       bool is_one_instant)
{
	struct siko_reading result = { siko_reading_fault(a) ?: siko_reading_fault(b), a->time };
	double value, wrap;

	if (!result.fault && !is_one_instant)
		result.fault = FAULT_NOT_TOGETHER;
	if (result.fault)
		return result;

	value = scale_apply(a->scale, a->counts) - scale_apply(b->scale, b->counts);
	wrap = common_wrap(scale_apply(a->scale, difference->ranges[0]),
			   scale_apply(b->scale, difference->ranges[1]));
	result.scale = common_scale(a->scale, b->scale);
	result.counts = llround((wrap ? remainder(value, wrap) : value) / result.scale.step);
	result.has_speed = a->has_speed && b->has_speed;
	result.speed = (scale_apply(a->scale, a->speed) - scale_apply(b->scale, b->speed)) /
		       result.scale.step;

	return result;
}
