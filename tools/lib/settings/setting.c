// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../text/names.h"
#include "../text/quote.h"
#include "../text/unicode.h"
#include "setting.h"

#define RESCALES	(SETTING_RESCALES | SETTING_MOVES)
#define LIMIT		(SETTING_LIMIT | SETTING_IN_DRIVER)

const struct setting settings[SETTINGS] = {
	[CONFIGURATION_BITS] = { NAME_CONFIGURATION_BITS, SETTING_HEX, RESCALES },
	[NOMINAL_SCALE] = { NAME_NOMINAL_SCALE, SETTING_SCALE },
	[SCALE] = { NAME_SCALE, SETTING_SCALE, RESCALES },
	[DISPLAY_PER_REVOLUTION] = { NAME_DISPLAY_PER_REVOLUTION, SETTING_INTEGER, RESCALES },
	[PULSES_PER_REVOLUTION] = { NAME_PULSES_PER_REVOLUTION, SETTING_INTEGER, RESCALES },
	[DISPLAY_DIVISOR] = { NAME_DISPLAY_DIVISOR, SETTING_WORD, RESCALES },
	[DECIMAL_PLACES] = { NAME_DECIMAL_PLACES, SETTING_INTEGER },
	[INDEX_TYPE] = { NAME_INDEX_TYPE, SETTING_WORD },
	[REFERENCE_SWITCH] = { NAME_REFERENCE_SWITCH, SETTING_WORD },
	[COUNT_DIRECTION] = { NAME_COUNT_DIRECTION, SETTING_WORD, SETTING_MOVES },
	[CORRECTION] = { NAME_CORRECTION, SETTING_TABLE, SETTING_ZERO | SETTING_MOVES },
	[RANGE_START] = { NAME_RANGE_START, SETTING_COUNTS, SETTING_MOVES },
	[RANGE_START_AUTO] = { NAME_RANGE_START_AUTO, SETTING_FLAG, SETTING_MOVES },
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

bool setting_in_driver(const struct siko_axis *axis, const struct setting *setting)
{
	return !axis->address || (setting->flags & SETTING_IN_DRIVER);
}

bool setting_in_counts(const struct setting *setting)
{
	return setting->kind == SETTING_COUNTS || setting->kind == SETTING_COUNTS_PER_SECOND;
}

bool is_uncalibrated(const struct siko_axis *axis)
{
	char value[VALUE_SIZE];

	return !attribute_read(axis, NAME_CALIBRATED, value) && !strcmp(value, "0");
}

bool scale_can_be_set(const struct siko_axis *axis)
{
	return attribute_exists(axis, AVAILABLE(NAME_SCALE));
}

bool setting_is_unused(const struct setting *setting, const char *value)
{
	return (setting->flags & SETTING_LIMIT) &&
	       !strcmp(value, setting->flags & SETTING_SWITCHED ? LIMIT_OFF : "0");
}

bool setting_is_saved(const struct siko_axis *axis, const struct setting *setting)
{
	/* No bias can tell how many turns the encoder has made since it was saved. */
	return attribute_exists(axis, setting->name) &&
	       !(setting == &settings[CALIBBIAS] && counts_turns(axis));
}

bool setting_is_untouched(const struct siko_axis *axis, const struct setting *setting)
{
	char value[VALUE_SIZE];

	switch (setting - settings) {
	case NOMINAL_SCALE:
	case SCALE:
		return !is_trimmed(axis);
	case CORRECTION:
		return !has_correction(axis);
	case RANGE_START_AUTO:
		return !has_placed_wrap(axis);
	default:
		return !attribute_read(axis, setting->name, value) &&
		       setting_is_unused(setting, value);
	}
}

bool setting_is_withheld(const struct siko_axis *axis, const struct setting *setting, int error)
{
	/* An MA10/4 that is set up for a linear encoder has no value for a revolution. */
	return setting == &settings[DISPLAY_PER_REVOLUTION] && !strcmp(axis->model, "ma10-4-ssi") &&
	       (error == -EIO || error == -ETIMEDOUT);
}

int attribute_name(struct pool *pool, const struct siko_axis *axis, const char *typed,
		   const char **name)
{
	const struct setting *setting = setting_named(typed);
	char *folded = fold_text(pool, plain_text(pool, typed)), *dash;

	while ((dash = strpbrk(folded, "- ")))
		*dash = '_';
	*name = setting ? setting->name : folded;

	if (axis->context->uri && setting && (setting->flags & SETTING_LIMIT))
		return context_fail(axis->context, -EINVAL, LIMITS_ARE_LOCAL);
	if (strcmp(*name, "position") && !attribute_exists(axis, *name))
		return context_fail(axis->context, -EINVAL,
				    "%s (%s) has no %s; see 'sikoctl get %s'", axis->name,
				    axis->model, printable(pool, typed),
				    quote_shell(pool, axis->name));

	return 0;
}
