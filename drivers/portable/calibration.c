// SPDX-License-Identifier: LGPL-2.1-or-later
/* The arithmetic of an encoder's correction, direction, bias and wrap. */

#include "arithmetic.h"
#include "calibration.h"

static s64 calibration_direct(const struct calibration *calibration, s64 counts)
{
	return calibration->inverted ? -counts : counts;
}

/* Bring @counts into the range, if there is one. */
s64 calibration_wrap(const struct calibration *calibration, s64 counts)
{
	if (!calibration->range)
		return counts;

	return wrap_into(counts, calibration->range_start, calibration->range);
}

static s64 calibration_raw(const struct calibration *calibration, s64 position, s64 error)
{
	return calibration_wrap(calibration, calibration_direct(calibration, position + error) +
					     calibration->bias);
}

/*
 * Return the error for a @position that lies outside a table that does not repeat.
 *
 * Below the table the first point's error applies, and above the table the last point's. But the
 * encoder's counts form a circle, so somewhere the error must change from one to the other. The
 * change is put where raw wraps, because raw jumps there anyway. If raw wraps inside the table,
 * there is no such place, and correction_error() blends the two errors.
 */
static s64 calibration_error_outside(const struct calibration *calibration, s64 position)
{
	const struct correction *table = calibration->correction;
	const struct correction_point *first = table->points, *last = first + table->length - 1;
	const struct correction_point *low = calibration->inverted ? last : first;
	const struct correction_point *high = calibration->inverted ? first : last;
	s64 low_raw = calibration_raw(calibration, low->count, low->error);
	s64 span = last->count + last->error - first->count - first->error;

	/* Without a range, raw jumps at the end of the encoder's count. */
	if (calibration->range ? low_raw + span >= calibration->range_start + calibration->range :
				 last->count >= table->first + table->range)
		return correction_error(table, position);

	return calibration_raw(calibration, position, low->error) < low_raw ? low->error :
									      high->error;
}

static bool calibration_corrects(const struct calibration *calibration)
{
	return calibration->correction && calibration->correction->length;
}

static s64 calibration_error(const struct calibration *calibration, s64 position)
{
	const struct correction *table = calibration->correction;

	if (!calibration_corrects(calibration))
		return 0;
	if (table->repeats || correction_covers(table, position))
		return correction_error(table, position);

	return calibration_error_outside(calibration, position);
}

s64 calibration_apply(const struct calibration *calibration, s64 position)
{
	return calibration_raw(calibration, position, calibration_error(calibration, position));
}

/*
 * Work back from @raw to the encoder's count plus its error. On an axis that wraps, the result
 * may be off by whole ranges.
 */
s64 calibration_undo(const struct calibration *calibration, s64 raw)
{
	return calibration_direct(calibration, raw - calibration->bias);
}

static bool calibration_try_error(struct calibration *calibration, s64 position, s64 error, s64 raw)
{
	calibration->bias = raw - calibration_direct(calibration, position + error);

	return calibration_apply(calibration, position) == raw;
}

/*
 * Set the bias so that @position gives @raw, or return false if no bias does.
 *
 * Outside a table, the error depends on where raw wraps, which in turn depends on the bias. So
 * each possible error is tried. All of them can fail only if the wrap is very near to @position
 * or to an end of the table: no further away than the errors of the two ends differ.
 */
bool calibration_find_bias(struct calibration *calibration, s64 position, s64 raw)
{
	const struct correction *table = calibration->correction;

	if (!calibration_corrects(calibration))
		return calibration_try_error(calibration, position, 0, raw);

	return calibration_try_error(calibration, position, correction_error(table, position),
				     raw) ||
	       calibration_try_error(calibration, position, table->points[0].error, raw) ||
	       calibration_try_error(calibration, position, table->points[table->length - 1].error,
				     raw);
}
