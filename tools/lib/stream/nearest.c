// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Choosing the scan of a source that is not in step with the leader. Each row gets the source's
 * nearest scan, and no scan is used twice.
 */

#include <stdlib.h>

#include "../wait.h"
#include "stream.h"

/* No row is made later than this after its instant, even if all sensors of a bus time out. */
#define LATEST_ROW	(2 * SECOND)

static void take_up_to(struct source *source, s64 time)
{
	s64 next;

	while (source_peek(source, &next) && next <= time)
		source_take(source);
}

static s64 distance_of_taken(const struct source *source, s64 instant)
{
	return source->is_unused ? llabs(instant - source->taken_at) : NEVER;
}

void nearest_drop_old(struct source *source)
{
	take_up_to(source, source_now(source) - LATEST_ROW);
}

bool nearest_is_taken(struct source *source, s64 instant)
{
	take_up_to(source, instant);

	return distance_of_taken(source, instant) <= source->period / 2;
}

bool nearest_take(struct source *source, s64 instant, s64 tolerance)
{
	s64 next, distance = distance_of_taken(source, instant);

	if (source_peek(source, &next) && next - instant < distance &&
	    next - instant <= tolerance) {
		source_take(source);
		return true;
	}

	return distance <= tolerance;
}
