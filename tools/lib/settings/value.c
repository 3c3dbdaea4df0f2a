// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../text/names.h"
#include "../text/number.h"
#include "encoder-scale.h"
#include "table-text.h"
#include "value.h"

/* The driver takes any speed_limit, but a double is exact only up to 2^53. */
#define SPEED_RANGE	"[0 1 9007199254740992]"
#define HERTZ_DECIMALS	6

const char *value_show(struct pool *pool, const struct setting *setting, const char *value,
		       struct scale scale)
{
	switch (setting->kind) {
	case SETTING_COUNTS:
		return strcmp(value, LIMIT_OFF) ? format_counts(pool, scale, atoll(value)) : value;
	case SETTING_COUNTS_PER_SECOND:
		if (!atoll(value))
			return "off";
		return pool_format(pool, "%s/s", format_amount(pool, scale, atoll(value)));
	case SETTING_SCALE:
		return format_amount(pool, scale_from_iio(scale.dimension, number_parse(value)), 1);
	case SETTING_HERTZ:
		return format_amount(pool, (struct scale){ FREQUENCY, 1 }, number_parse(value));
	case SETTING_TABLE:
		return table_summary(pool, value);
	default:
		return value;
	}
}

static const char *parse_integer(struct pool *pool, const char *text, double *number)
{
	const char *rest, *problem = parse_decimal(pool, text, number, &rest);

	if (problem || *rest)
		return problem ?: "not a number";

	/* Some people write a thousand as "1.000", so that is not taken for 1. */
	return strpbrk(text, ".,") ? "not a whole number" : NULL;
}

/* Whether @text is a number without a unit */
static bool is_bare(struct pool *pool, const char *text)
{
	const char *rest;
	double number;

	return !parse_decimal(pool, text, &number, &rest) && !*rest;
}

static const char *parse_number(struct pool *pool, const struct setting *setting, const char *text,
				struct scale scale, bool in_file, double *number)
{
	const char *problem;
	s64 counts = 0;
	char *end;

	if (setting->kind == SETTING_HEX && !strncasecmp(text, "0x", 2)) {
		*number = strtoull(text, &end, 16);
		return *end ? "not a hexadecimal number" : NULL;
	}
	if (setting->kind == SETTING_HERTZ)
		return parse_measure(pool, text, FREQUENCY, 1, number);
	if (!setting_in_counts(setting))
		return parse_integer(pool, text, number);
	if (in_file && is_bare(pool, text)) {
		problem = parse_integer(pool, text, number);
		if (problem)
			return pool_format(pool, "%s of counts, and it has no unit", problem);
		return NULL;
	}

	if (setting->kind == SETTING_COUNTS)
		problem = parse_nearest(pool, text, scale, &counts);
	else
		problem = same_text(text, "off") ? NULL : parse_speed(pool, text, scale, &counts);
	*number = counts;

	return problem;
}

static const char *show_bound(struct pool *pool, const struct setting *setting, double bound,
			      struct scale scale)
{
	if (setting->kind == SETTING_COUNTS_PER_SECOND && !bound)
		return "0";

	return value_show(pool, setting, number_format(pool, HERTZ_DECIMALS, bound), scale);
}

/* A @range is "[MIN STEP MAX]". */
static const char *check_range(struct pool *pool, const struct setting *setting, const char *range,
			       double number, struct scale scale, const char **value)
{
	const char *last = strrchr(range, ' ');
	double min, max;

	if (*range != '[' || !last)
		return "the driver gives no range for it";

	min = number_parse(range + 1);
	max = number_parse(last + 1);
	if (number < min || number > max)
		return pool_format(pool, "out of the range %s to %s",
				   show_bound(pool, setting, min, scale),
				   show_bound(pool, setting, max, scale));

	if (setting->kind == SETTING_HEX)
		*value = pool_format(pool, "0x%06llx", (s64)number);
	else if (setting->kind == SETTING_HERTZ)
		*value = number_format(pool, HERTZ_DECIMALS, number);
	else
		*value = pool_format(pool, "%lld", (s64)number);

	return NULL;
}

/*
 * Whether @text names the scale @iio_scale. Without a unit, the text is in metres or
 * radians. With a unit, it may be rounded to the digits that value_show() gives.
 */
static bool is_that_scale(struct pool *pool, const char *text, double iio_scale,
			  enum dimension dimension)
{
	const char *rest;
	double number;

	if (!parse_decimal(pool, text, &number, &rest) && !*rest)
		return fabs(iio_scale - number) <= number / 1e12;

	return !parse_quantity(pool, text, dimension, &number) &&
	       fabs(scale_from_iio(dimension, iio_scale).step - number) <= number / 1e9;
}

static const char *check_list(struct pool *pool, const struct setting *setting, const char *text,
			      const char *list, struct scale scale, const char **value)
{
	bool is_scale = setting->kind == SETTING_SCALE;
	const char *known = NULL, *problem;
	char *rest = pool_format(pool, "%s", list), *word;
	double number;

	problem = is_scale ? parse_measure(pool, text, scale.dimension, 1, &number) : NULL;
	if (problem)
		return problem;

	while ((word = strtok_r(rest, " ", &rest))) {
		const char *shown = value_show(pool, setting, word, scale);

		if (is_scale ? is_that_scale(pool, text, number_parse(word), scale.dimension) :
			       same_text(text, word)) {
			*value = word;
			return NULL;
		}
		known = known ? pool_format(pool, "%s%s%s", known, is_scale ? ", " : " ", shown) :
				shown;
	}

	return pool_format(pool, "this axis takes only: %s%s", known ?: "",
			   is_scale && is_bare(pool, text) ?
			   "; a bare number is in metres or radians" : "");
}

const char *value_parse_among(struct pool *pool, const char *available,
			      const struct setting *setting, const char *text, struct scale scale,
			      bool in_file, const char **value)
{
	const char *problem;
	double number;

	if ((setting->flags & SETTING_SWITCHED) && same_text(text, LIMIT_OFF)) {
		*value = LIMIT_OFF;
		return NULL;
	}

	text = plain_text(pool, text);
	if (setting->kind == SETTING_SCALE || setting->kind == SETTING_WORD ||
	    setting->kind == SETTING_FLAG)
		return check_list(pool, setting, text, available, scale, value);

	problem = parse_number(pool, setting, text, scale, in_file, &number);

	return problem ?: check_range(pool, setting, available, number, scale, value);
}

const char *value_parse(struct pool *pool, const struct siko_axis *axis,
			const struct setting *setting, const char *text, struct scale scale,
			bool in_file, const char **value)
{
	const char *list = pool_format(pool, AVAILABLE("%s"), setting->name);
	const char *available = setting->kind == SETTING_FLAG ? "0 1" : SPEED_RANGE;
	int ret = 0;

	if (setting->kind == SETTING_TABLE)
		return table_parse_value(pool, axis, text, value);
	if (setting == &settings[SCALE] && scale_can_be_trimmed(axis))
		return encoder_scale_parse(pool, axis, text, value);

	/* A fixed scale has no list, and takes only the value that it has. */
	if (setting->kind != SETTING_COUNTS_PER_SECOND && setting->kind != SETTING_FLAG)
		ret = attribute_read_long(pool, axis, attribute_exists(axis, list) ? list :
					  setting->name, &available);
	if (ret)
		return error_advice(axis->context, ret);

	return value_parse_among(pool, available, setting, text, scale, in_file, value);
}

const char *value_rounding(struct pool *pool, const struct setting *setting, const char *text,
			   const char *value, struct scale scale)
{
	s64 counts;

	if (setting->kind != SETTING_COUNTS || parse_nearest(pool, text, scale, &counts) ||
	    !parse_counts(pool, text, scale, &counts))
		return NULL;

	return pool_format(pool, "%s %s lies between two counts; the nearest is taken, %s",
			   setting->name, plain_text(pool, text),
			   value_show(pool, setting, value, scale));
}

static s64 rescale_limit(const struct setting *setting, s64 counts, struct scale from,
			 struct scale to)
{
	double exact = counts * from.step / to.step;

	/* A double may miss a whole number in its last digits. */
	if (fabs(exact - round(exact)) <= fabs(exact) / 1e14)
		return llround(exact);

	return setting == &settings[RISING_LIMIT] ? floor(exact) : ceil(exact);
}

const char *value_rescale(struct pool *pool, const struct siko_axis *axis,
			  const struct setting *setting, const char *value, struct scale from,
			  struct scale to, const char **result)
{
	const char *text, *problem = NULL;
	s64 unused;

	if (!atoll(value)) {
		*result = value;
		return NULL;
	}
	if (!from.step || !to.step)
		return "the scale is not known";

	if (setting->flags & SETTING_LIMIT)
		text = pool_format(pool, "%lld counts",
				   rescale_limit(setting, atoll(value), from, to));
	else
		text = value_show(pool, setting, value, from);

	if (axis->address && setting->kind == SETTING_COUNTS)
		problem = parse_counts(pool, text, to, &unused);

	return problem ?: value_parse(pool, axis, setting, text, to, false, result);
}
