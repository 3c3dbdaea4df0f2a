/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converting between counts and the numbers with units that people type and read. */
#ifndef SIKO_UNITS_H
#define SIKO_UNITS_H

#include "../pool.h"

/* An axis measures one of LENGTH to PIECES. The others are only for options and settings. */
enum dimension { LENGTH, ANGLE, SPEED, ROTATION, PIECES, FREQUENCY, DURATION, DIMENSIONS };

/* The size of one count. @step is in the dimension's display unit, or 0 if it is not known. */
struct scale {
	enum dimension dimension;
	double step;
	const char *other_unit;	/* set only by scale_convert() */
	bool is_brief;		/* for a gear or a measured step; see scale_decimals() */
};

/* The unit in which values are shown to people, such as "mm" or "deg" */
const char *display_unit(enum dimension dimension);
/* The IIO core's unit for @dimension */
const char *si_unit(enum dimension dimension);
enum dimension dimension_of_si_unit(const char *name);
/* For example 1000 for LENGTH, because a metre has 1000 mm */
double display_units_per_si_unit(enum dimension dimension);
/* Make a scale from @iio_scale, which is in IIO's units, such as metres or radians. */
struct scale scale_from_iio(enum dimension dimension, double iio_scale);
/* Convert @scale to the unit @name. Return false, and change nothing, if it has no such unit. */
bool scale_convert(struct scale *scale, const char *name);
const char *scale_unit(struct scale scale);
/* Whether the step is a decimal that positions can show in full, such as 0.0254 mm */
bool scale_is_short(struct scale scale);
/*
 * Return enough decimals to tell one count from the next. A short step (see scale_is_short()) is
 * shown in full. Any other step gets four significant digits, or two after scale_convert(), or as
 * few as will do if is_brief is set.
 */
int scale_decimals(struct scale scale);
double scale_apply(struct scale scale, double counts);
/* As in "5.15 mm" */
char *format_counts(struct pool *pool, struct scale scale, s64 counts);
/* Like format_counts(), but without trailing zeros, for an amount such as a tolerance: "0.1 mm" */
char *format_amount(struct pool *pool, struct scale scale, double counts);

/*
 * The parsers below accept any spelling that plain_text() does. Each returns NULL, or what is
 * wrong. parse_decimal() reads one number, and points @rest at what follows it.
 */
const char *parse_decimal(struct pool *pool, const char *text, double *value, const char **rest);
/* Parse a number with a unit. @value is in the dimension's display unit. */
const char *parse_quantity(struct pool *pool, const char *text, enum dimension dimension,
			   double *value);
/*
 * Like parse_quantity(), but the unit is optional. A number without a unit, and the result, are in
 * a default unit whose size is @bare display units.
 */
const char *parse_measure(struct pool *pool, const char *text, enum dimension dimension,
			  double bare, double *value);
/* Parse a number with a unit into counts. A position between two counts is refused. */
const char *parse_counts(struct pool *pool, const char *text, struct scale scale, s64 *counts);
/* Like parse_counts(), but round to the nearest count. A number in counts must still be whole. */
const char *parse_nearest(struct pool *pool, const char *text, struct scale scale, s64 *counts);
/* Parse a speed into counts a second, rounded up. */
const char *parse_speed(struct pool *pool, const char *text, struct scale scale, s64 *counts);

#endif
