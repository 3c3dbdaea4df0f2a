/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Scales that need more than the IIO core's nine decimals. With nine decimals, one count of a
 * 24-bit turn would be 0.000000374 rad, which has only three significant digits.
 */
#ifndef POSITION_SCALE_H
#define POSITION_SCALE_H

#include <linux/iio/iio.h>

/**
 * struct fine_scale - a count is @atto / @divisor
 * @atto: in units of 10^-18 metres or radians
 * @divisor: up to 2^48, or 0 where the channel has no such scale
 */
struct fine_scale {
	u64 atto;
	u64 divisor;
};

struct fine_scale fine_scale_of_turn(u64 steps);
struct iio_chan_spec_ext_info *fine_scale_add(struct iio_chan_spec_ext_info *info,
					      const struct fine_scale *scale);
int fine_scale_read(const struct fine_scale *scale, int *val, int *val2);
s64 rescale_up(s64 counts, u64 from, u64 to, s64 max);

#endif
