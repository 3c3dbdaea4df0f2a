// SPDX-License-Identifier: GPL-2.0-only
/* Serving a fine scale to sysfs and to consumers in the kernel. */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/sysfs.h>

#include "../portable/arithmetic.h"
#include "../portable/count-size.h"
#include "../portable/setting-names.h"
#include "attribute.h"
#include "scale.h"

/* The IIO core shifts a 64-bit number by the exponent that fine_scale_read() gives it. */
#define MAX_SHIFT	62

struct fine_scale fine_scale_of_turn(u64 steps)
{
	return (struct fine_scale){ TWO_PI_ATTO, steps };
}

static ssize_t fine_scale_show(struct iio_dev *indio_dev, uintptr_t private,
			       const struct iio_chan_spec *chan, char *buf)
{
	const struct fine_scale *scale = (const void *)private;
	u64 whole, fraction;

	whole = div64_u64_rem(div64_u64(scale->atto, scale->divisor), ONE_ATTO, &fraction);

	return sysfs_emit(buf, "%llu.%018llu\n", whole, fraction);
}

/* Give a channel its file, if it has such a scale, and return the next free entry. */
struct iio_chan_spec_ext_info *fine_scale_add(struct iio_chan_spec_ext_info *info,
					      const struct fine_scale *scale)
{
	if (!scale->divisor)
		return info;

	return attribute_add(info, NAME_SCALE, scale, fine_scale_show, NULL);
}

/* Give the scale to read_raw() as @val / 2^@val2, with as many bits as an int holds. */
int fine_scale_read(const struct fine_scale *scale, int *val, int *val2)
{
	u64 rest, scaled = div64_u64_rem(scale->atto, ONE_ATTO, &rest);
	int shift;

	/* Long division, with @scaled = atto * 2^shift / 10^18 */
	for (shift = 0; shift < MAX_SHIFT && !(scaled >> 62) &&
	     div64_u64(scaled, scale->divisor) < S32_MAX / 2; shift++) {
		rest *= 2;
		scaled = 2 * scaled + (rest >= ONE_ATTO);
		if (rest >= ONE_ATTO)
			rest -= ONE_ATTO;
	}
	*val = DIV64_U64_ROUND_CLOSEST(scaled, scale->divisor);
	*val2 = shift;

	return IIO_VAL_FRACTIONAL_LOG2;
}

/*
 * Convert @counts of the size @from to counts of the size @to. The result is rounded up, and
 * clamped to the range from -@max to @max.
 */
s64 rescale_up(s64 counts, u64 from, u64 to, s64 max)
{
	u64 rest, size = multiply_divide(abs(counts), from, to, &rest);

	if (size >= max)
		return counts < 0 ? -max : max;

	return counts < 0 ? -(s64)size : size + !!rest;
}
