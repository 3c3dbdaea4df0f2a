/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The settings that an axis can have. */
#ifndef SIKO_SETTING_H
#define SIKO_SETTING_H

#include "../../../drivers/portable/setting-names.h"
#include "../context.h"
#include "../text/units.h"

enum setting_kind {
	SETTING_COUNTS,
	SETTING_COUNTS_PER_SECOND,
	SETTING_SCALE,
	SETTING_HERTZ,
	SETTING_INTEGER,
	SETTING_HEX,
	SETTING_WORD,
	SETTING_FLAG,
	SETTING_TABLE,
};

#define SETTING_RESCALES	BIT(0)	/* changes what a count means */
#define SETTING_MOVES		BIT(1)	/* changes the position */
#define SETTING_ZERO		BIT(2)	/* is part of the zero point */
#define SETTING_IN_DRIVER	BIT(3)	/* is held by the driver even for a bus sensor */
#define SETTING_LIMIT		BIT(4)	/* belongs to a limit; saved only once used */
#define SETTING_SWITCHED	BIT(5)	/* may be "off" */

struct setting {
	const char *name;
	enum setting_kind kind;
	unsigned int flags;
};

/*
 * Settings are restored in this order: first those that decide what a count means,
 * then most others, then the bias, and last the limits. An encoder's bias comes after its
 * limits, because that write gives the encoder its position back.
 */
enum setting_id {
	CONFIGURATION_BITS, NOMINAL_SCALE, SCALE, DISPLAY_PER_REVOLUTION, PULSES_PER_REVOLUTION,
	DISPLAY_DIVISOR, DECIMAL_PLACES, INDEX_TYPE, REFERENCE_SWITCH, COUNT_DIRECTION, CORRECTION,
	RANGE_START, RANGE_START_AUTO, CALIBRATION_VALUE, SPEED_LIMIT, SAMPLING_FREQUENCY,
	CALIBBIAS, RISING_HYSTERESIS, FALLING_HYSTERESIS, RISING_LIMIT, FALLING_LIMIT, SETTINGS
};

extern const struct setting settings[SETTINGS];

#define for_each_setting(each) \
	for (const struct setting *(each) = settings; (each) < settings + SETTINGS; (each)++)

/* Find a setting by any spelling of its name. Return NULL if there is no such setting. */
const struct setting *setting_named(const char *typed);
/* Whether the driver holds the setting rather than the sensor, so that a reboot loses it */
bool setting_in_driver(const struct siko_axis *axis, const struct setting *setting);
bool setting_in_counts(const struct setting *setting);
/* An older driver has no attribute "calibrated", and the result is then false. */
bool is_uncalibrated(const struct siko_axis *axis);
/* Whether a bus sensor has a choice of resolutions */
bool scale_can_be_set(const struct siko_axis *axis);
/* Whether the axis has the setting, and a settings file may hold it */
bool setting_is_saved(const struct siko_axis *axis, const struct setting *setting);
/* Whether the setting is known to have the value that the driver starts with */
bool setting_is_untouched(const struct siko_axis *axis, const struct setting *setting);
/* Whether the setting belongs to a limit, and @value is the one that the driver starts with */
bool setting_is_unused(const struct setting *setting, const char *value);
/* Whether @error, from reading the setting, only means that this device does not have it */
bool setting_is_withheld(const struct siko_axis *axis, const struct setting *setting, int error);

/*
 * Put the name of the setting or other attribute that @typed stands for into @name.
 * Fail if the axis has no such attribute. "position" counts as an attribute.
 */
int attribute_name(struct pool *pool, const struct siko_axis *axis, const char *typed,
		   const char **name);

#endif
