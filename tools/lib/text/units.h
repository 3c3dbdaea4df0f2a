/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between counts and what people type and read. */
#ifndef SIKO_UNITS_H
#define SIKO_UNITS_H

#include "../pool.h"

/* What an axis measures, and then what only options and settings do */
enum dimension { LENGTH, ANGLE, SPEED, ROTATION, PIECES, FREQUENCY, DURATION, DIMENSIONS };

/* What one count is, in the dimension's display unit; 0 if that is not known */
struct scale {
	enum dimension dimension;
	double step;
	const char *other_unit;	/* set only by scale_convert() */
	bool is_brief;		/* for a gear or a measured step; see scale_decimals() */
};

/* Such as "mm" or "deg" */
const char *display_unit(enum dimension dimension);
/* The IIO core's unit for @dimension */
const char *si_unit(enum dimension dimension);
enum dimension dimension_of_si_unit(const char *name);
/* That unit is so many display units. */
double display_units_per_si_unit(enum dimension dimension);
/* From IIO's metres and radians */
struct scale scale_from_iio(enum dimension dimension, double iio_scale);
/* For showing counts in the unit @name. Return false, and change nothing, if it does not fit. */
bool scale_convert(struct scale *scale, const char *name);
const char *scale_unit(struct scale scale);
/* Whether the step is a decimal that positions can show in full, such as 0.0254 mm */
bool scale_is_short(struct scale scale);
/*
 * Enough decimals to tell one count from the next. They show a short step in full. Of any other
 * step they show four digits, or two in another unit, or as few as will do if it is_brief.
 */
int scale_decimals(struct scale scale);
double scale_apply(struct scale scale, double counts);
/* As in "5.15 mm" */
char *format_counts(struct pool *pool, struct scale scale, s64 counts);
/* The same for what is no position, without needless zeros: "0.1 mm" */
char *format_amount(struct pool *pool, struct scale scale, double counts);

/* These take any spelling that plain_text(pool, ) does, and return NULL or what is wrong. */
const char *parse_decimal(struct pool *pool, const char *text, double *value, const char **rest);
/* A number with a unit, as a number in the dimension's display unit */
const char *parse_quantity(struct pool *pool, const char *text, enum dimension dimension,
			   double *value);
/* The same where a bare number is @bare display units; the result is in those too. */
const char *parse_measure(struct pool *pool, const char *text, enum dimension dimension,
			  double bare, double *value);
/* A number with a unit as a whole number of counts, never rounded */
const char *parse_counts(struct pool *pool, const char *text, struct scale scale, s64 *counts);
/* The same to the nearest count. A number of counts must still be whole. */
const char *parse_nearest(struct pool *pool, const char *text, struct scale scale, s64 *counts);
/* A speed as counts a second, rounded up */
const char *parse_speed(struct pool *pool, const char *text, struct scale scale, s64 *counts);

#endif
