/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What is known of each axis's calibration, in a file that lasts over a reboot. The settings
 * file cannot hold this, because people edit, copy and replace that file. Both files have
 * the same syntax. A remote board's records are out of reach.
 */
#ifndef SIKO_RECORD_H
#define SIKO_RECORD_H

#include "store.h"

#define RECORD_FILE	SETTINGS_FOLDER "/calibrations.conf"

/* From RECORD_UNCALIBRATED on, the calibration is void, and the state tells why. */
enum record_state {
	RECORD_UNKNOWN,
	RECORD_CALIBRATED,
	RECORD_UNCALIBRATED,
	RECORD_SPARE,
	RECORD_REVERSED,
	RECORD_PRESET,
	RECORD_HALF_CHANGED,
	RECORD_DAMAGED,
	RECORD_STATES
};

/**
 * struct record - the calibration of one axis
 * @state: for an encoder, that of the calibration which the settings file has
 * @direction: the count_direction that the calibration is good for, or empty
 * @bias: an encoder's calibbias that is good for @direction, or empty. While @state is void,
 *	this is a new calibration that has not been saved yet.
 * @calibrated_at: an encoder's calibration_value when it was calibrated, or empty; see place.h
 * @fingerprint: that of the settings with which the encoder read that value there
 * @factory_values: the user has given the bus sensor factory values, so they show no spare
 */
struct record {
	enum record_state state;
	char direction[VALUE_SIZE];
	char bias[VALUE_SIZE];
	char calibrated_at[VALUE_SIZE];
	u64 fingerprint;
	bool factory_values;
};

static inline bool record_is_void(enum record_state state)
{
	return state >= RECORD_UNCALIBRATED;
}

/* The record is empty if the file has none for the axis. */
void record_read(const struct call *call, const struct siko_axis *axis, struct record *record);
/* Return 0 or a negative errno. A record that is the same already is not written. */
int record_write(struct call *call, const struct siko_axis *axis, const struct record *record);

#endif
