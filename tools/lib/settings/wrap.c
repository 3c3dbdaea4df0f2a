// SPDX-License-Identifier: LGPL-2.1-or-later

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/reading.h"
#include "../text/quote.h"
#include "wrap.h"

/* The first and the last twentieth of the range are near its end. */
#define PARTS	20

const char *wrap_warning(struct pool *pool, const struct siko_axis *axis)
{
	struct siko_reading reading;
	s64 span, below, above;

	/* A plain angle is meant to wrap, and an axis that counts turns never does. */
	if (!attribute_exists(axis, NAME_RANGE_START_AUTO) || reading_take(axis, &reading))
		return NULL;

	span = encoder_span(axis);
	below = reading.counts - attribute_integer(axis, NAME_RANGE_START);
	above = span - below;
	if (below >= span / PARTS && above >= span / PARTS)
		return NULL;

	return pool_format(pool,
			   "it is near the end of its count, and its position would jump by %s at %s; if it can get there, run 'sikoctl set %s range_start %s --save'",
			   format_counts(pool, reading.scale, span),
			   format_counts(pool, reading.scale,
					 reading.counts + (below < above ? -below : above)),
			   quote_shell(pool, axis->name),
			   format_counts(pool, reading.scale, reading.counts - span / 2));
}
