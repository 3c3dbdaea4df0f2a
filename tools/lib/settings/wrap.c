// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/reading.h"
#include "../text/quote.h"
#include "wrap.h"

/* Warn when the axis is in the first or the last twentieth of its range. */
#define PARTS	20

static const char *cure(struct pool *pool, const struct siko_axis *axis, const char *range_start)
{
	if (is_geared(axis) && !has_placed_wrap(axis))
		return "calibrate it, which puts the jump half a range away";

	return pool_format(pool, "run 'sikoctl set %s range_start %s --save'",
			   quote_shell(pool, axis->name), range_start);
}

const char *wrap_warning(struct pool *pool, const struct siko_axis *axis)
{
	struct siko_reading reading;
	s64 span, start, end, counts;
	struct scale scale;

	/* A plain angle is meant to wrap, and an axis that counts turns never does. */
	if (!attribute_exists(axis, NAME_RANGE_START_AUTO) || reading_take(axis, &reading))
		return NULL;

	counts = reading.counts;
	scale = reading.scale;
	span = encoder_span(axis);
	start = attribute_integer(axis, NAME_RANGE_START);
	end = counts - start < span / 2 ? start : start + span;
	if (llabs(counts - end) >= span / PARTS)
		return NULL;

	return pool_format(pool,
			   "it is near the end of its count, so at %s its position would jump by %s; if it can get there, %s",
			   format_counts(pool, scale, end), format_counts(pool, scale, span),
			   cure(pool, axis, format_counts(pool, scale, counts - span / 2)));
}
