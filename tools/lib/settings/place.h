/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Remembering the place where an encoder was calibrated, which a trim needs. At that place the
 * encoder reads its calibration_value, but only until that value or another setting is changed. The
 * driver does not track such changes. So each calibration is recorded, together with the settings
 * that it was made with.
 */
#ifndef SIKO_PLACE_H
#define SIKO_PLACE_H

#include "call.h"

/* Record the present settings. Call this when the calibrated place reads the calibration_value. */
void place_note(struct call *call, const struct siko_axis *axis);
/* Return NULL if the calibrated place still reads the calibration_value, or else why it may not. */
const char *place_doubt(const struct call *call, const struct siko_axis *axis);

#endif
