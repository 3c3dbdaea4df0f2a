/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The place where an encoder was calibrated. It reads calibration_value there, but only until
 * that value or another setting is changed, and the driver keeps no account of such changes.
 * So each calibration is put on record, with the settings that it was made with.
 */
#ifndef SIKO_PLACE_H
#define SIKO_PLACE_H

#include "call.h"

/* Call when the encoder reads its calibration_value at the calibrated place. */
void place_note(struct call *call, const struct siko_axis *axis);
/* Return NULL if that is still so, or else why it is not known. */
const char *place_doubt(const struct call *call, const struct siko_axis *axis);

#endif
