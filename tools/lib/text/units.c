// SPDX-License-Identifier: LGPL-2.1-or-later
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "names.h"
#include "number.h"
#include "units.h"

#define DIGITS		"0123456789"
#define MAX_COUNTS	1e15
#define AMOUNT_DIGITS	12
/* sysfs prints a scale with 18 decimals, so it may be off by this much. */
#define SCALE_ERROR	(1 / 1e18)

/* The first of each dimension is its display unit. */
static const struct unit {
	enum dimension dimension;
	const char *name;
	double size;
} units[] = {
	{ LENGTH, "mm", 1 }, { LENGTH, "nm", 0.000001 }, { LENGTH, "um", 0.001 },
	{ LENGTH, "\u00b5m", 0.001 }, { LENGTH, "\u03bcm", 0.001 }, { LENGTH, "cm", 10 },
	{ LENGTH, "m", 1000 }, { LENGTH, "in", 25.4 }, { LENGTH, "inch", 25.4 },
	{ ANGLE, "deg", 1 }, { ANGLE, "°", 1 }, { ANGLE, "rev", 360 },
	{ ANGLE, "rad", 180 / M_PI },
	{ SPEED, "mm/s", 1 }, { SPEED, "m/s", 1000 }, { SPEED, "mm/min", 1 / 60.0 },
	{ SPEED, "m/min", 1000 / 60.0 },
	{ ROTATION, "rpm", 1 }, { ROTATION, "rev/s", 60 },
	{ PIECES, "pcs", 1 },
	{ FREQUENCY, "Hz", 1 }, { FREQUENCY, "kHz", 1000 }, { FREQUENCY, "MHz", 1000000 },
	{ DURATION, "s", 1 }, { DURATION, "us", 0.000001 }, { DURATION, "\u00b5s", 0.000001 },
	{ DURATION, "\u03bcs", 0.000001 }, { DURATION, "ms", 0.001 }, { DURATION, "min", 60 },
	{ DURATION, "h", 3600 },
};

static const struct {
	const char *name;
	double display_units;
} si_units[] = {
	[LENGTH] = { "m", 1000 },
	[ANGLE] = { "rad", 180 / M_PI },
	[SPEED] = { "m/s", 1000 },
	[ROTATION] = { "rad/s", 30 / M_PI },
	[PIECES] = { "pcs", 1 },
};

double display_units_per_si_unit(enum dimension dimension)
{
	return si_units[dimension].display_units;
}

const char *si_unit(enum dimension dimension)
{
	return si_units[dimension].name;
}

enum dimension dimension_of_si_unit(const char *name)
{
	enum dimension dimension = LENGTH;

	while (dimension < PIECES && strcmp(name, si_units[dimension].name))
		dimension++;

	return dimension;
}

const char *display_unit(enum dimension dimension)
{
	const struct unit *unit = units;

	while (unit->dimension != dimension)
		unit++;

	return unit->name;
}

/*
 * Return the number of steps in a turn. The scale in radians was rounded when it was printed, so
 * use a whole number of steps if that fits within the rounding.
 */
static double steps_in_a_turn(double radians)
{
	double steps = 2 * M_PI / radians, binary = exp2(round(log2(steps)));
	double error = SCALE_ERROR + radians / 1e15;

	/*
	 * From 2^32 steps on, several whole numbers fit the printed scale, so prefer a power of
	 * two.
	 */
	if (fabs(2 * M_PI / binary - radians) <= error)
		return binary;

	return fabs(2 * M_PI / round(steps) - radians) <= error ? round(steps) : steps;
}

struct scale scale_from_iio(enum dimension dimension, double iio_scale)
{
	double steps = iio_scale ? steps_in_a_turn(iio_scale) : INFINITY;

	switch (dimension) {
	case ANGLE:
		return (struct scale){ dimension, 360 / steps };
	case ROTATION:
		return (struct scale){ dimension, 60 / steps };
	case PIECES:
		return (struct scale){ dimension, iio_scale };
	default:
		return (struct scale){ dimension, iio_scale * 1000 };
	}
}

bool scale_convert(struct scale *scale, const char *name)
{
	for (const struct unit *unit = units; unit < units + ARRAY_SIZE(units); unit++) {
		if (unit->dimension != scale->dimension || strcasecmp(name, unit->name))
			continue;
		scale->step /= unit->size;
		scale->other_unit = unit->size == 1 ? NULL : unit->name;
		return true;
	}

	return false;
}

const char *scale_unit(struct scale scale)
{
	return scale.step ? scale.other_unit ?: display_unit(scale.dimension) : "counts";
}

static bool is_whole(double value)
{
	return fabs(value - round(value)) <= 1 / 1e9 + fabs(value) / 1e15;
}

/* Return enough decimals to show @step exactly, or to make it @enough units of the last decimal. */
static int decimals_for(double step, double enough)
{
	int decimals = 0;

	for (; step && (step < 0.5 || !is_whole(step)) && step < enough; step *= 10)
		decimals++;

	return decimals;
}

bool scale_is_short(struct scale scale)
{
	return is_whole(scale.step * pow(10, decimals_for(scale.step, 1000)));
}

int scale_decimals(struct scale scale)
{
	return decimals_for(scale.step, scale.is_brief ? 2 : scale.other_unit ? 10 : 1000);
}

double scale_apply(struct scale scale, double counts)
{
	return counts * (scale.step ?: 1);
}

char *format_counts(struct pool *pool, struct scale scale, s64 counts)
{
	char *number = number_format(pool, scale_decimals(scale), scale_apply(scale, counts));

	return pool_format(pool, "%s %s", number, scale_unit(scale));
}

char *format_amount(struct pool *pool, struct scale scale, double counts)
{
	char *number = number_significant(pool, AMOUNT_DIGITS, scale_apply(scale, counts));

	return pool_format(pool, "%s %s", number, scale_unit(scale));
}

/* Whether @text starts like "1/2" */
static bool starts_with_ratio(const char *text)
{
	size_t len = strspn(text, DIGITS);

	return len && text[len] == '/' && strspn(text + len + 1, DIGITS);
}

/* "3/4in", "1 1/2in" or "1-1/2in". @ratio is where its numerator starts. */
static const char *parse_ratio(const char *text, const char *ratio, double *value,
			       const char **rest)
{
	const char *digits = text + (*text == '-' || *text == '+');
	double numerator, denominator, whole;
	char *end;

	whole = digits == ratio ? 0 : strtoull(digits, NULL, 10);
	numerator = strtoull(ratio, &end, 10);
	denominator = strtoull(end + 1, &end, 10);
	*rest = end + strspn(end, " ");

	if (!denominator || fmax(whole, fmax(numerator, denominator)) > MAX_COUNTS ||
	    (**rest && strchr(DIGITS ".,/", **rest)))
		return "not a number";
	if (!**rest)
		return "a fraction needs a unit, as in 1 1/2in";
	/* In "11/2in", the space of "1 1/2in" has probably been lost. */
	if (numerator >= denominator)
		return "a fraction must be less than 1; write the whole part first, as in 1 1/2in";
	*value = (*text == '-' ? -1 : 1) * (whole + numerator / denominator);

	return NULL;
}

const char *parse_decimal(struct pool *pool, const char *text, double *value, const char **rest)
{
	const char *digits, *point;
	size_t whole, decimals;
	char copy[40];

	text = plain_text(pool, text);
	digits = text + (*text == '-' || *text == '+');
	whole = strspn(digits, DIGITS);
	point = digits + whole;
	if (starts_with_ratio(digits))
		return parse_ratio(text, digits, value, rest);
	if (whole && (*point == ' ' || *point == '-') && starts_with_ratio(point + 1))
		return parse_ratio(text, point + 1, value, rest);

	decimals = *point == '.' || *point == ',' ? strspn(point + 1, DIGITS) : 0;
	*rest = decimals ? point + 1 + decimals : point;

	if (!(whole + decimals) || **rest == '.' || **rest == ',' ||
	    *rest - text >= (int)sizeof(copy))
		return "not a number";
	if (*point == ',' && decimals == 3 && whole && whole <= 3 && *digits != '0')
		return "that comma could mark thousands or decimals; use a decimal point, or none";

	*(char *)mempcpy(copy, text, *rest - text) = 0;
	if (decimals)
		copy[point - text] = '.';
	*value = number_parse(copy);
	*rest += strspn(*rest, " ");
	if (**rest && strchr(DIGITS "'", **rest))
		return "write the number without a mark between its thousands";

	return NULL;
}

const char *parse_quantity(struct pool *pool, const char *text, enum dimension dimension,
			   double *value)
{
	const char *name, *problem = parse_decimal(pool, text, value, &name), *known = "";

	if (problem)
		return problem;

	for (const struct unit *unit = units; unit < units + ARRAY_SIZE(units); unit++) {
		if (unit->dimension != dimension)
			continue;
		if (!strcasecmp(name, unit->name)) {
			*value *= unit->size;
			return NULL;
		}
		if (!(unit->name[0] & 0x80))
			known = pool_format(pool, "%s %s", known, unit->name);
	}

	return pool_format(pool, "%s; use one of:%s", *name ? "unknown unit" : "a unit is needed",
			   known);
}

const char *parse_measure(struct pool *pool, const char *text, enum dimension dimension,
			  double bare, double *value)
{
	const char *name, *problem = parse_decimal(pool, text, value, &name);

	if (problem || !*name)
		return problem;

	problem = parse_quantity(pool, text, dimension, value);
	*value /= bare;
	if (is_whole(*value))
		*value = round(*value);

	return problem;
}

/*
 * Parse @text as a number of counts, which need not be whole. If @text is itself in counts, the
 * step of @scale is set to 0.
 */
static const char *parse_fraction(struct pool *pool, const char *text, struct scale *scale,
				  double *value)
{
	const char *name, *problem;

	problem = parse_decimal(pool, text, value, &name);
	if (problem)
		return problem;

	/* A bare number could be counts or millimetres, unless it is 0 or there is no scale. */
	if (!strcasecmp(name, "counts") || !strcasecmp(name, "count") ||
	    (!*name && (!*value || !scale->step))) {
		const char *point = strchr(text, '.');

		if (point && strspn(point + 1, DIGITS) == 3 && fabs(*value) >= 1)
			return "that point could mark thousands; counts are whole, so leave it out";
		scale->step = 0;
	} else {
		if (!scale->step)
			return "the scale is not known, so give counts";
		problem = parse_quantity(pool, text, scale->dimension, value);
		if (problem)
			return pool_format(pool, "%s counts", problem);
		*value /= scale->step;
	}

	return fabs(*value) > MAX_COUNTS ? "out of range" : NULL;
}

/*
 * Whether @value stands for a whole count. If the step has too many decimals to show, positions are
 * shown rounded, so such a rounded position is accepted too.
 */
static bool is_a_count(double value, struct scale scale)
{
	double digits = scale.step * pow(10, scale_decimals(scale)), slack;

	if (is_whole(value) || is_whole(digits))
		return is_whole(value);

	slack = scale.dimension == LENGTH ? fabs(value) * SCALE_ERROR * 1000 / scale.step : 0;

	return fabs(value - round(value)) <= 0.501 / digits + slack;
}

const char *parse_counts(struct pool *pool, const char *text, struct scale scale, s64 *counts)
{
	const char *problem;
	double value;

	problem = parse_fraction(pool, text, &scale, &value);
	if (problem)
		return problem;
	if (!is_a_count(value, scale))
		return pool_format(pool, "%s; nearest are %s (%.0f counts) and %s",
				   "the resolution cannot hold it",
				   format_counts(pool, scale, floor(value)), floor(value),
				   format_counts(pool, scale, ceil(value)));
	*counts = llround(value);

	return NULL;
}

const char *parse_nearest(struct pool *pool, const char *text, struct scale scale, s64 *counts)
{
	const char *problem;
	double value;

	problem = parse_fraction(pool, text, &scale, &value);
	if (problem)
		return problem;
	if (!scale.step && !is_whole(value))
		return "not a whole number of counts";
	*counts = llround(value);

	return NULL;
}

const char *parse_speed(struct pool *pool, const char *text, struct scale scale, s64 *counts)
{
	char *distance = plain_text(pool, text), *per = strrchr(distance, '/');
	char *rpm = strcasestr(distance, "rpm");
	double value, seconds = 1;
	const char *problem;

	if (rpm && !rpm[3]) {
		memcpy(rpm, "rev", 3);
		seconds = 60;
	} else if (per &&
		   !parse_quantity(pool, pool_format(pool, "1 %s", per + 1), DURATION, &seconds)) {
		*per = 0;
	} else if (strcmp(distance, "0")) {
		return pool_format(pool, "give a speed such as 500%s/s%s, or 0 for none",
				   scale_unit(scale), scale.step ? " or 20000counts/s" : "");
	}

	problem = parse_fraction(pool, distance, &scale, &value);
	if (problem)
		return problem;
	value /= seconds;
	if (value < 0 || value > MAX_COUNTS)
		return "out of range";
	*counts = is_whole(value) ? round(value) : ceil(value);

	return NULL;
}
