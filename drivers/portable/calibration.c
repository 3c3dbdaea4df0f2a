// SPDX-License-Identifier: LGPL-2.1-or-later
/* The arithmetic of an encoder's direction, bias and wrap. */

#include "calibration.h"

/* By shifts, as a 32-bit kernel cannot divide 64 bits. A position needs none or one. */
static u64 calibration_remainder(u64 number, u64 divisor)
{
	u64 multiple = divisor;

	while (multiple <= number / 2)
		multiple *= 2;
	for (; multiple >= divisor; multiple /= 2) {
		if (number >= multiple)
			number -= multiple;
	}

	return number;
}

static s64 calibration_direct(const struct calibration *calibration, s64 counts)
{
	return calibration->inverted ? -counts : counts;
}

/* Bring an angle into the range. A distance stays as it is. */
s64 calibration_wrap(const struct calibration *calibration, s64 counts)
{
	s64 first = calibration->range_start, last = first + calibration->range - 1;

	if (!calibration->range)
		return counts;
	if (counts < first)
		return last - calibration_remainder(last - counts, calibration->range);

	return first + calibration_remainder(counts - first, calibration->range);
}

s64 calibration_apply(const struct calibration *calibration, s64 position)
{
	return calibration_wrap(calibration,
				calibration_direct(calibration, position) + calibration->bias);
}

/* A position that gives @raw. For an angle, it may be whole ranges from the encoder's own. */
s64 calibration_undo(const struct calibration *calibration, s64 raw)
{
	return calibration_direct(calibration, raw - calibration->bias);
}

/* The bias with which @position gives @raw */
s64 calibration_bias_for(const struct calibration *calibration, s64 position, s64 raw)
{
	return raw - calibration_direct(calibration, position);
}
