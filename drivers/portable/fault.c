// SPDX-License-Identifier: LGPL-2.1-or-later
/* The name, counter and errno of each fault. */

#include "fault.h"
#include "portable.h"

const struct position_fault_info position_faults[POSITION_FAULTS] = {
	[POSITION_OK] = { "none" },
	[POSITION_NO_REPLY] = { "no-reply", "timeout_count", -ETIMEDOUT },
	[POSITION_CORRUPT] = { "corrupt", "corrupt_count", -EBADMSG },
	[POSITION_WRONG_DEVICE] = { "wrong-device", "wrong_device_count", -ENODEV },
	[POSITION_TAPE_DISTANCE] = { "tape-distance", "tape_distance_count", -EIO },
	[POSITION_SENSOR_ERROR] = { "sensor-error", "sensor_error_count", -EIO },
	[POSITION_LINE_HIGH] = { "line-high", "line_high_count", -EIO },
	[POSITION_LINE_LOW] = { "line-low", "line_low_count", -EIO },
	[POSITION_JUMP] = { "jump", "jump_count", -EIO },
	[POSITION_INTERRUPTED] = { "interrupted", "interrupted_count", -EBADMSG },
	[POSITION_STARTING] = { "starting", NULL, -EAGAIN },
	[POSITION_UNCALIBRATED] = { "uncalibrated", NULL, -ENODATA },
	[POSITION_TOO_SOON] = { "too-soon", NULL, -EBUSY },
};

/*
 * Return the usual fault behind a negative errno, or POSITION_OK for 0. Five faults share -EIO,
 * which gives POSITION_SENSOR_ERROR. So does an errno that belongs to no fault.
 */
enum position_fault position_fault_of_error(int error)
{
	enum position_fault fault;

	for (fault = POSITION_OK; fault < POSITION_FAULTS; fault++) {
		if (position_faults[fault].error == error && error != -EIO)
			return fault;
	}

	return POSITION_SENSOR_ERROR;
}
