// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>
#include <unistd.h>

#include "faults.h"

#define FIRST_OWN_CODE	100
#define GONE_ADVICE	"its device has gone away, or its board cannot be reached"

static const char * const advice[POSITION_FAULTS] = {
	[POSITION_NO_REPLY] =
		"the sensor is silent; check its power, its address, that A and B are not swapped, and that it started in SIKONETZ3 mode",
	[POSITION_CORRUPT] =
		"the data is garbled; check termination, bias and shield, that no two sensors share an address, and for an encoder the frame's description",
	[POSITION_WRONG_DEVICE] =
		"the device there is not the described model, or changed its resolution in a stream; the kernel log says which",
	[POSITION_TAPE_DISTANCE] =
		"the sensor is too far from its tape; check the gap over the whole travel",
	[POSITION_SENSOR_ERROR] =
		"the sensor reports that it has no position; check its head's cable, that no alignment is running, and its status_flags if it has them",
	[POSITION_LINE_HIGH] =
		"the encoder's data line is stuck high; check the cable, its power and the clock pair",
	[POSITION_LINE_LOW] =
		"the encoder's data line is stuck low; check for a short, swapped data wires, and its mode",
	[POSITION_JUMP] =
		"the position moved faster than speed_limit; look for noise, or raise the limit",
	[POSITION_UNCALIBRATED] =
		"it gives no position without its calibration; run 'sikoctl restore --axis AXIS' if that was saved, or else 'sikoctl calibrate AXIS VALUE --save'",
	[POSITION_STARTING] =
		"the encoder's start-up time is not over; try again in a moment",
	[POSITION_INTERRUPTED] =
		"the SPI controller paused in the frame; the kernel log names the cure",
	[POSITION_TOO_SOON] =
		"the edge came while the device was still busy with the edge before; leave more time between edges",
};

enum position_fault fault_named(const char *name)
{
	for (enum position_fault fault = POSITION_OK; fault < POSITION_FAULTS; fault++) {
		if (!strcmp(name, position_faults[fault].name))
			return fault;
	}

	return POSITION_OK;
}

/* Return the fault that @error stands for, or POSITION_OK if @error has several meanings. */
static enum position_fault usual_fault(int error)
{
	enum position_fault fault = position_fault_of_error(error);

	/*
	 * The fault "too-soon" occurs only in scans. From an attribute, its errno means that the
	 * device is busy.
	 */
	return fault == POSITION_SENSOR_ERROR || fault == POSITION_TOO_SOON ? POSITION_OK : fault;
}

const char *fault_behind(int error, const char *last)
{
	enum position_fault fault = fault_named(last);

	if (error == -ENOENT)
		return FAULT_GONE;

	/* @last may belong to another program's later reading, so check it against @error. */
	if (position_faults[fault].error != error)
		fault = usual_fault(error);

	return fault ? position_faults[fault].name : FAULT_UNREADABLE;
}

int siko_fault_code(const char *fault)
{
	static const char * const own[] = { FAULT_GONE, FAULT_NO_SCAN, FAULT_NO_SCALE };
	size_t index = 0;

	if (!fault || fault_named(fault))
		return fault ? fault_named(fault) : 0;

	/* Any other fault counts as "unreadable". */
	while (index < ARRAY_SIZE(own) && strcmp(fault, own[index]))
		index++;

	return FIRST_OWN_CODE + index;
}

const char *siko_fault_advice(const char *fault)
{
	if (!fault)
		return "there is no fault";
	if (!strcmp(fault, FAULT_GONE))
		return GONE_ADVICE;
	if (!strcmp(fault, FAULT_NO_SCAN))
		return "its device took no scan at that time; check its rate and its trigger";
	if (!strcmp(fault, FAULT_NO_SCALE))
		return "it has no scale; describe one to get real units";

	return advice[fault_named(fault)] ?: "the reading failed; try again";
}

const char *error_advice(const struct siko_context *context, int error)
{
	if (usual_fault(error))
		return advice[usual_fault(error)];

	switch (error) {
	case -ENOENT:
		return GONE_ADVICE;
	case -EBUSY:
		return context->uri ? "it cannot change while the buffer or a limit is enabled" :
		       "it cannot change while the buffer is enabled; see 'sikoctl doctor'";
	case -EIO:
		return "the sensor refused, or has no position; the kernel log says more";
	case -EFBIG:
		return context->uri ? "it is too long for iiod, so run sikoctl on that board" :
				      strerror(EFBIG);
	case -ETIME:
		return "the time-out passed while it waited for the bus";
	case -EACCES:
		return geteuid() ? "not allowed; only root changes settings" :
				   "this attribute cannot be used that way";
	default:
		return strerror(-error);
	}
}
