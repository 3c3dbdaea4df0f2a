/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Calibrating an axis to a value that the user has typed. */
#ifndef SIKO_CALIBRATE_H
#define SIKO_CALIBRATE_H

#include "call.h"

/*
 * Make @typed the axis's calibration_value, unless it is NULL, and calibrate the axis.
 * On success, @fault gets NULL, or the fault that the axis has shown afterwards.
 */
int calibrate_as_typed(struct call *call, struct siko_axis *axis, const char *typed,
		       const char **fault);

/*
 * Call calibrate_check() before writing the attribute "calibrate", and the other two afterwards.
 * The check refuses a calibration that would fail, or that would give a wrong position.
 */
int calibrate_check(struct call *call, const struct siko_axis *axis);
void calibrate_note(struct call *call, const struct siko_axis *axis);
void calibrate_warn_if_unstored(struct call *call, const struct siko_axis *axis);

#endif
