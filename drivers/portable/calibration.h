/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * SSI is one-way, so the driver applies an encoder's settings:
 *
 *   raw = position + error + bias, or -(position + error) + bias when counting down
 *
 * The position is the encoder's own count, and the error comes from a table of
 * measurements. On an axis that wraps, the sum is then brought into the range.
 */
#ifndef POSITION_CALIBRATION_H
#define POSITION_CALIBRATION_H

#include "correction.h"

/**
 * struct calibration - from an encoder's own position to raw
 * @correction: a checked table of errors, or NULL
 * @inverted: it counts down
 * @bias: added after that
 * @range_start: the least raw, to which the sum wraps
 * @range: the number of counts after which it wraps, or 0 if it does not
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
