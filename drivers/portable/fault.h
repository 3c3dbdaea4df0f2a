/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Why a reading gave no position. The drivers and sikoctl all use this table. */
#ifndef POSITION_FAULT_H
#define POSITION_FAULT_H

/* Programs read these numbers in struct axis_status, so never change one. Add new faults last. */
enum position_fault {
	POSITION_OK,
	POSITION_NO_REPLY,
	POSITION_CORRUPT,
	POSITION_WRONG_DEVICE,
	POSITION_TAPE_DISTANCE,
	POSITION_SENSOR_ERROR,
	POSITION_LINE_HIGH,
	POSITION_LINE_LOW,
	POSITION_JUMP,
	POSITION_INTERRUPTED,
	POSITION_STARTING,
	POSITION_UNCALIBRATED,
	POSITION_TOO_SOON,	/* only in the status of a scan */
	POSITION_FAULTS
};

/**
 * struct position_fault_info - how a fault shows in sysfs
 * @name: what the fault attribute reads
 * @counter: the attribute that counts the fault, or NULL
 * @error: the negative errno with which reading raw fails
 */
struct position_fault_info {
	const char *name;
	const char *counter;
	int error;
};

extern const struct position_fault_info position_faults[POSITION_FAULTS];

enum position_fault position_fault_of_error(int error);

#endif
