/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Why a reading or an attribute fails, and what to do about it. */
#ifndef SIKO_FAULTS_H
#define SIKO_FAULTS_H

#include "../../../drivers/portable/fault.h"
#include "../context.h"

#define FAULT_UNCALIBRATED	(position_faults[POSITION_UNCALIBRATED].name)
/* The library's own faults; see siko_reading_fault(). */
#define FAULT_GONE		"gone"
#define FAULT_NO_SCAN		"no-scan"
#define FAULT_NO_SCALE		"no-scale"
#define FAULT_UNREADABLE	"unreadable"

#define WARNING_ADVICE	"the encoder warns, though its position is good; its manual says of what"

/* The driver's fault of that name, or POSITION_OK */
enum position_fault fault_named(const char *name);
/*
 * Return the name of the fault that made a reading fail with @error. @last is what the attribute
 * "fault" read afterwards.
 */
const char *fault_behind(int error, const char *last);
/* Return advice for the user about a negative errno from reading or writing an attribute. */
const char *error_advice(const struct siko_context *context, int error);

#endif
