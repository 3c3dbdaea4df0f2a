/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The settings' names, which are the same in sysfs, in sikoctl and in its settings file. */
#ifndef POSITION_SETTING_NAMES_H
#define POSITION_SETTING_NAMES_H

#define NAME_CALIBRATED			"calibrated"
#define NAME_CALIBBIAS			"calibbias"
#define NAME_CALIBRATION_VALUE		"calibration_value"
#define NAME_CONFIGURATION_BITS		"configuration_bits"
#define NAME_CORRECTION			"correction"
#define NAME_CORRECTION_REPEATS		"correction_repeats"
#define NAME_COUNT_DIRECTION		"count_direction"
#define NAME_DECIMAL_PLACES		"decimal_places"
#define NAME_DISPLAY_DIVISOR		"display_divisor"
#define NAME_DISPLAY_PER_REVOLUTION	"display_per_revolution"
#define NAME_INDEX_TYPE			"index_type"
#define NAME_NOMINAL_SCALE		"nominal_scale"
#define NAME_PULSES_PER_REVOLUTION	"pulses_per_revolution"
#define NAME_RANGE_START		"range_start"
#define NAME_RANGE_START_AUTO		"range_start_auto"
#define NAME_REFERENCE_SWITCH		"reference_switch"
#define NAME_SAMPLING_FREQUENCY		"sampling_frequency"
#define NAME_SCALE			"scale"
#define NAME_SENSOR_RAW			"sensor_raw"
#define NAME_SPEED_LIMIT		"speed_limit"

/* The file that lists a setting's values, or gives their range */
#define AVAILABLE(name)			name "_available"

#endif
