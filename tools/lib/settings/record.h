/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A record is what is known about one axis's calibration. The records are in a file that survives a
 * reboot. It has the same syntax as the settings file, but is separate, because people edit, copy
 * and replace the settings file. A remote board's records cannot be read or written.
 */
#ifndef SIKO_RECORD_H
#define SIKO_RECORD_H

#include "store.h"

#define RECORD_FILE	SETTINGS_FOLDER "/calibrations.conf"

/*
 * RECORD_UNCALIBRATED and all later states mean that the calibration is void: it would give a wrong
 * position. reasons[] in validity.c explains each of those states.
 */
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
 * @state: whether the calibration is good. For an encoder, this is about the calibration in the
 *	settings file.
 * @direction: the count_direction that the calibration is good for, or empty
 * @bias: an encoder's calibbias that is good for @direction, or empty. While @state is void,
 *	this is a new calibration that has not been saved yet.
 * @calibrated_at: an encoder's calibration_value when it was calibrated, or empty; see place.h
 * @fingerprint: a hash of the settings with which the encoder was calibrated
 * @factory_values: the user has chosen factory values for the bus sensor, so those values are not a
 *	sign that it was replaced by a spare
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

/* @record is all zeros if the file has no record for the axis. */
void record_read(const struct call *call, const struct siko_axis *axis, struct record *record);
/* Return 0 or a negative errno. The file is not written if the record has not changed. */
int record_write(struct call *call, const struct siko_axis *axis, const struct record *record);

#endif
