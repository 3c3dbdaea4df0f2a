/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Turning an encoder's own count into "raw", the position that the user reads in sysfs. An SSI
 * encoder cannot be sent any settings, so the driver applies them:
 *
 *   counting up     raw =  (position + error) + bias
 *   counting down   raw = -(position + error) + bias
 *
 * The position is the encoder's own count, and the error comes from a table of measurements. The
 * bias sets the machine's zero. On an axis that wraps, whole ranges are then added or subtracted
 * until raw lies within the range.
 */
#ifndef POSITION_CALIBRATION_H
#define POSITION_CALIBRATION_H

#include "correction.h"

/**
 * struct calibration - the settings that turn an encoder's own count into raw
 * @correction: a table of errors that has passed correction_check(), or NULL
 * @inverted: the axis counts down
 * @bias: added after the direction has been applied
 * @range_start: the least value of raw on an axis that wraps
 * @range: the number of counts after which raw wraps, or 0 if raw does not wrap
 */
struct calibration {
	const struct correction *correction;
	bool inverted;
	s64 bias;
	s64 range_start;
	s64 range;
};

s64 calibration_wrap(const struct calibration *calibration, s64 counts);
s64 calibration_apply(const struct calibration *calibration, s64 position);
s64 calibration_undo(const struct calibration *calibration, s64 raw);
bool calibration_find_bias(struct calibration *calibration, s64 position, s64 raw);

#endif
