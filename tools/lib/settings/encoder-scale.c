// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../text/number.h"
#include "encoder-scale.h"
#include "value.h"

/* The driver accepts a scale within 10% of the described scale. */
#define MOST_OFF	0.1
/* A ratio within 3% of a known mistake's ratio is blamed on that mistake. */
#define LIKENESS	0.03
#define DIGITS		13

/* Common mistakes. Each makes the scale @ratio times too large or too small. */
static const struct mistake {
	enum dimension dimension;
	double ratio;
	const char *cause;
} mistakes[] = {
	{ LENGTH, 25.4, "inches and millimetres are mixed up" },
	{ LENGTH, M_PI, "a drum's diameter and its circumference are mixed up" },
	{ LENGTH, 2 * M_PI, "a drum's radius and its circumference are mixed up" },
	{ ANGLE, 180 / M_PI, "degrees and radians are mixed up" },
	{ ANGLE, 360, "degrees and revolutions are mixed up" },
};

static bool is_like(double ratio, double known)
{
	return fabs(ratio / known - 1) < LIKENESS;
}

static bool is_a_power_of(double ratio, double base)
{
	return is_like(ratio, pow(base, round(log(ratio) / log(base))));
}

static const char *probable_cause(struct pool *pool, const struct siko_axis *axis, double ratio)
{
	const char *suspects = "travel-per-revolution-nanometers or gear-ratio";

	if (axis->dimension == ANGLE)
		suspects = "gear-ratio";
	else if (!is_geared(axis) && !counts_turns(axis))
		suspects = "resolution-nanometers";

	ratio = fmax(ratio, 1 / ratio);
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		if (mistakes[i].dimension == axis->dimension && is_like(ratio, mistakes[i].ratio))
			return mistakes[i].cause;
	}
	if (is_a_power_of(ratio, 10))
		return pool_format(pool, "a unit or a decimal point is wrong, here or in %s",
				   suspects);
	if (is_a_power_of(ratio, 2))
		return pool_format(pool, "the number of bits or steps is wrong, or %s", suspects);

	return pool_format(pool, "the description has the wrong %s", suspects);
}

const char *encoder_scale_from_step(struct pool *pool, const struct siko_axis *axis, double step,
				    const char **value)
{
	double si_units = step / display_units_per_si_unit(axis->dimension), ratio;
	char nominal[VALUE_SIZE];
	int ret = attribute_read(axis, NAME_NOMINAL_SCALE, nominal);

	if (ret)
		return error_advice(axis->context, ret);

	ratio = si_units / number_parse(nominal);
	if (!(ratio > 0))
		return "a scale must be above 0; to count the other way, set count_direction";
	if (fabs(ratio - 1) > MOST_OFF)
		return pool_format(pool,
				   "that is %s times the described %s a count, and so more than 10%% off; probably %s",
				   number_significant(pool, 4, ratio),
				   format_amount(pool, axis_scale(axis, nominal), 1),
				   probable_cause(pool, axis, ratio));

	*value = number_significant(pool, DIGITS, si_units);

	return NULL;
}

const char *encoder_scale_parse(struct pool *pool, const struct siko_axis *axis, const char *text,
				const char **value)
{
	static const char * const known[] = { NAME_SCALE, NAME_NOMINAL_SCALE };
	const char *unit, *problem, *available;
	double number;

	/*
	 * If @text means the present or the nominal scale, use the driver's own digits for it. A
	 * restore compares strings, and would otherwise see a change.
	 */
	for (size_t i = 0; i < ARRAY_SIZE(known); i++) {
		if (!attribute_read_long(pool, axis, known[i], &available) &&
		    !value_parse_among(pool, available, &settings[SCALE], text,
				       (struct scale){ axis->dimension }, false, value))
			return NULL;
	}

	problem = parse_decimal(pool, text, &number, &unit);
	if (problem)
		return problem;
	if (*unit)
		return parse_quantity(pool, text, axis->dimension, &number) ?:
		       encoder_scale_from_step(pool, axis, number, value);

	number *= display_units_per_si_unit(axis->dimension);
	problem = encoder_scale_from_step(pool, axis, number, value);
	if (problem)
		return pool_format(pool, "a bare number is in metres or radians; %s", problem);
	/* Pass a plain decimal on unchanged, so that a saved scale keeps all its digits. */
	if (!text[strspn(text, "0123456789.")] && *text != '.')
		*value = text;

	return NULL;
}
