// SPDX-License-Identifier: GPL-2.0-only

#include "../../common/clock.h"
#include "turning-speed.h"

#define MAX_SPAN	(50 * MS)
#define PAUSE		(500 * US)
/* A reading takes a bus 5 ms, so a ring there is taken to stay below 3000 rpm. */
#define MAX_BUS_GAP	(10 * MS)

static bool follows(const struct siko_axis *axis, const struct siko_reading *before,
		    const struct siko_reading *now)
{
	return now->breaks == before->breaks ||
	       (axis->address && now->revision == before->revision &&
		now->time - before->time <= MAX_BUS_GAP);
}

bool measure_turning_speed(struct siko_axis *axis, s64 span, double *counts_per_second)
{
	struct siko_reading first = axis->reading, last = first;
	const struct siko_reading *now;

	span = span < MAX_SPAN ? span : MAX_SPAN;
	for (s64 end = first.time + span; last.time < end; last = *now) {
		sleep_ns(PAUSE);
		siko_read(axis, &now);
		if (now->fault)
			return false;
		if (!follows(axis, &last, now))
			first = *now;
	}
	if (last.time - first.time <= span / 4)
		return false;

	*counts_per_second = (double)(last.travel - first.travel) * SECOND /
			     (last.time - first.time);

	return true;
}
