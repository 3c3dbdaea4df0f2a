// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <strings.h>

#include "../../lib/text/names.h"
#include "axis-limits.h"
#include "faults.h"
#include "settings.h"

#define RESCALES	(SETTING_RESCALES | SETTING_MOVES)
/* In counts a second, and exact as a double. The driver takes more. */
#define MAX_SPEED	0x1p53
#define LIMIT		(SETTING_LIMIT | SETTING_IN_DRIVER)

const struct setting settings[SETTINGS] = {
	[CONFIGURATION_BITS] = { NAME_CONFIGURATION_BITS, SETTING_HEX, RESCALES },
	[SCALE] = { NAME_SCALE, SETTING_SCALE, RESCALES },
	[DISPLAY_PER_REVOLUTION] = { NAME_DISPLAY_PER_REVOLUTION, SETTING_INTEGER, RESCALES },
	[PULSES_PER_REVOLUTION] = { NAME_PULSES_PER_REVOLUTION, SETTING_INTEGER, RESCALES },
	[DISPLAY_DIVISOR] = { NAME_DISPLAY_DIVISOR, SETTING_WORD, RESCALES },
	[DECIMAL_PLACES] = { NAME_DECIMAL_PLACES, SETTING_INTEGER },
	[INDEX_TYPE] = { NAME_INDEX_TYPE, SETTING_WORD },
	[REFERENCE_SWITCH] = { NAME_REFERENCE_SWITCH, SETTING_WORD },
	[COUNT_DIRECTION] = { NAME_COUNT_DIRECTION, SETTING_WORD, SETTING_MOVES },
	[RANGE_START] = { NAME_RANGE_START, SETTING_COUNTS, SETTING_MOVES },
	[CALIBRATION_VALUE] = { NAME_CALIBRATION_VALUE, SETTING_COUNTS, SETTING_ZERO },
	[SPEED_LIMIT] = { NAME_SPEED_LIMIT, SETTING_COUNTS_PER_SECOND, SETTING_IN_DRIVER },
	[SAMPLING_FREQUENCY] = { NAME_SAMPLING_FREQUENCY, SETTING_HERTZ, SETTING_IN_DRIVER },
	[CALIBBIAS] = { NAME_CALIBBIAS, SETTING_COUNTS, SETTING_ZERO | SETTING_MOVES },
	[RISING_HYSTERESIS] = { "rising_hysteresis", SETTING_COUNTS, LIMIT },
	[FALLING_HYSTERESIS] = { "falling_hysteresis", SETTING_COUNTS, LIMIT },
	[RISING_LIMIT] = { "rising_limit", SETTING_COUNTS, LIMIT | SETTING_SWITCHED },
	[FALLING_LIMIT] = { "falling_limit", SETTING_COUNTS, LIMIT | SETTING_SWITCHED },
};

const struct setting *setting_named(const char *typed)
{
	for_each_setting(setting) {
		if (same_name(typed, setting->name))
			return setting;
	}

	return NULL;
}

bool setting_in_driver(const struct axis *axis, const struct setting *setting)
{
	return !axis->address || (setting->flags & SETTING_IN_DRIVER);
}

bool setting_in_counts(const struct setting *setting)
{
	return setting->kind == SETTING_COUNTS || setting->kind == SETTING_COUNTS_PER_SECOND;
}

bool setting_is_unused(const struct setting *setting, const char *value)
{
	return (setting->flags & SETTING_LIMIT) &&
	       !strcmp(value, setting->flags & SETTING_SWITCHED ? LIMIT_OFF : "0");
}

bool setting_is_withheld(const struct axis *axis, const struct setting *setting, int error)
{
	/* An MA10/4 for a linear encoder knows no revolution. */
	return setting == &settings[DISPLAY_PER_REVOLUTION] && !strcmp(axis->model, "ma10-4-ssi") &&
	       (error == -EIO || error == -ETIMEDOUT);
}

const char *setting_show(const struct setting *setting, const char *value, struct scale scale)
{
	switch (setting->kind) {
	case SETTING_COUNTS:
		return strcmp(value, LIMIT_OFF) ? format_counts(forever, scale, atoll(value)) :
						  value;
	case SETTING_COUNTS_PER_SECOND:
		return !atoll(value) ? "off" :
				       format("%s/s", format_amount(forever, scale, atoll(value)));
	case SETTING_SCALE:
		return format_amount(forever, scale_from_iio(scale.dimension, atof(value)), 1);
	case SETTING_HERTZ:
		return format_amount(forever, (struct scale){ FREQUENCY, 1 }, atof(value));
	default:
		return value;
	}
}

static const char *parse_integer(const char *text, double *number)
{
	const char *rest, *problem = parse_decimal(forever, text, number, &rest);

	if (problem || *rest)
		return problem ?: "not a number";

	/* "1.000" is a thousand to some, so it is not taken for 1. */
	return strpbrk(text, ".,") ? "not a whole number" : NULL;
}

static bool is_bare(const char *text)
{
	const char *rest;
	double number;

	return !parse_decimal(forever, text, &number, &rest) && !*rest;
}

static const char *parse_number(const struct setting *setting, const char *text, struct scale scale,
				bool in_file, double *number)
{
	const char *problem;
	s64 counts = 0;
	char *end;

	if (setting->kind == SETTING_HEX && !strncasecmp(text, "0x", 2)) {
		*number = strtoull(text, &end, 16);
		return *end ? "not a hexadecimal number" : NULL;
	}
	if (setting->kind == SETTING_HERTZ)
		return parse_measure(forever, text, FREQUENCY, 1, number);
	if (!setting_in_counts(setting))
		return parse_integer(text, number);
	if (in_file && is_bare(text)) {
		problem = parse_integer(text, number);
		return problem ? format("%s of counts, and it has no unit", problem) : NULL;
	}

	if (setting->kind == SETTING_COUNTS)
		problem = parse_counts(forever, text, scale, &counts);
	else
		problem = same_text(text, "off") ? NULL :
						   parse_speed(forever, text, scale, &counts);
	*number = counts;

	return problem;
}

static const char *show_limit(const struct setting *setting, double number, struct scale scale)
{
	if (setting->kind == SETTING_COUNTS_PER_SECOND && !number)
		return "0";

	return setting_show(setting, format("%.6f", number), scale);
}

static const char *check_range(const struct setting *setting, const char *range, double number,
			       struct scale scale, char *value)
{
	double min = 0, max = MAX_SPEED;

	if (range && sscanf(range, "[%lf %*f %lf]", &min, &max) != 2)
		return "the driver gives no range for it";
	if (number < min || number > max)
		return format("out of the range %s to %s", show_limit(setting, min, scale),
			      show_limit(setting, max, scale));

	if (setting->kind == SETTING_HEX)
		sprintf(value, "0x%06llx", (s64)number);
	else if (setting->kind == SETTING_HERTZ)
		sprintf(value, "%.6f", number);
	else
		sprintf(value, "%lld", (s64)number);

	return NULL;
}

/* A bare scale is in metres or radians. One with a unit has the digits that we show. */
static bool is_that_scale(const char *text, const char *word, enum dimension dimension)
{
	const char *rest;
	double number;

	if (!parse_decimal(forever, text, &number, &rest) && !*rest)
		return fabs(atof(word) - number) <= number / 1e12;

	return !parse_quantity(forever, text, dimension, &number) &&
	       fabs(scale_from_iio(dimension, atof(word)).step - number) <= number / 1e9;
}

static const char *check_list(const struct setting *setting, const char *text, const char *list,
			      struct scale scale, char *value)
{
	bool is_scale = setting->kind == SETTING_SCALE;
	const char *known = NULL, *problem;
	double number;

	problem = is_scale ? parse_measure(forever, text, scale.dimension, 1, &number) : NULL;
	if (problem)
		return problem;

	for (char *word = strtok(format("%s", list), " "); word; word = strtok(NULL, " ")) {
		const char *shown = setting_show(setting, word, scale);

		if (is_scale ? is_that_scale(text, word, scale.dimension) : same_text(text, word)) {
			snprintf(value, VALUE_SIZE, "%s", word);
			return NULL;
		}
		known = known ? format("%s%s%s", known, is_scale ? ", " : " ", shown) : shown;
	}

	return format("this axis takes only: %s%s", known ?: "",
		      is_scale && is_bare(text) ? "; a bare number is in metres or radians" : "");
}

const char *setting_parse_among(const char *available, const struct setting *setting,
				const char *text, struct scale scale, bool in_file,
				char value[VALUE_SIZE])
{
	const char *problem;
	double number;

	if ((setting->flags & SETTING_SWITCHED) && same_text(text, LIMIT_OFF)) {
		snprintf(value, VALUE_SIZE, LIMIT_OFF);
		return NULL;
	}

	text = plain_text(forever, text);
	if (setting->kind == SETTING_SCALE || setting->kind == SETTING_WORD)
		return check_list(setting, text, available, scale, value);

	problem = parse_number(setting, text, scale, in_file, &number);

	return problem ?: check_range(setting, available, number, scale, value);
}

const char *setting_parse(const struct axis *axis, const struct setting *setting, const char *text,
			  struct scale scale, bool in_file, char value[VALUE_SIZE])
{
	const char *list = format("%s_available", setting->name);
	char available[VALUE_SIZE];
	int ret;

	if (setting->kind == SETTING_COUNTS_PER_SECOND)
		return setting_parse_among(NULL, setting, text, scale, in_file, value);

	/* A fixed scale takes only the value that it has. */
	ret = axis_read(axis, axis_has(axis, list) ? list : setting->name, available);

	return ret ? explain_error(ret) :
	       setting_parse_among(available, setting, text, scale, in_file, value);
}

const char *setting_rescale(const struct axis *axis, const struct setting *setting,
			    const char *value, struct scale from, struct scale to,
			    char result[VALUE_SIZE])
{
	if (!from.step || !to.step)
		return "the scale is not known";

	return setting_parse(axis, setting, setting_show(setting, value, from), to, false, result);
}
