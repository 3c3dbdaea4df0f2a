/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * SSI is one-way, so the driver applies an encoder's settings:
 *
 *   raw = position + bias, or -position + bias when counting down
 *
 * An angle is then wrapped into the encoder's range.
 */
#ifndef POSITION_CALIBRATION_H
#define POSITION_CALIBRATION_H

#include "portable.h"

/**
 * struct calibration - from an encoder's own position to raw
 * @inverted: it counts down
 * @bias: added after that
 * @range_start: the least angle, to which the sum wraps
 * @range: the number of counts after which it wraps, or 0 for a distance
 */
struct calibration {
	bool inverted;
	s64 bias;
	s64 range_start;
	s64 range;
};

s64 calibration_wrap(const struct calibration *calibration, s64 counts);
s64 calibration_apply(const struct calibration *calibration, s64 position);
s64 calibration_undo(const struct calibration *calibration, s64 raw);
s64 calibration_bias_for(const struct calibration *calibration, s64 position, s64 raw);

#endif
