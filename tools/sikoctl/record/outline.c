// SPDX-License-Identifier: GPL-2.0-only
/* Reducing any number of rows to the few points that a plot needs. */

#include <math.h>

#include "outline.h"

static struct slice join_slices(struct slice first, struct slice second)
{
	if (isnan(first.lowest.value) || second.lowest.value < first.lowest.value)
		first.lowest = second.lowest;
	if (isnan(first.highest.value) || second.highest.value >= first.highest.value)
		first.highest = second.highest;
	first.failed_at = fmin(first.failed_at, second.failed_at);

	return first;
}

static void halve(struct outline *outline)
{
	struct slice *slices = outline->slices;

	outline->count /= 2;
	outline->halvings++;
	for (int i = 0; i < outline->count; i++)
		slices[i] = join_slices(slices[2 * i], slices[2 * i + 1]);
}

void outline_add(struct outline *outline, double seconds, double value)
{
	struct slice row = { { seconds, value }, { seconds, value }, isnan(value) ? seconds : NAN };
	int index;

	if (outline->rows >> outline->halvings == outline->room)
		halve(outline);

	index = outline->rows++ >> outline->halvings;
	outline->slices[index] = index < outline->count ? join_slices(outline->slices[index], row) :
							  row;
	outline->count = index + 1;
}
