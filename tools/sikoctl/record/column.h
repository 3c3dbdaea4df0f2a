/* SPDX-License-Identifier: GPL-2.0-only */
/* One axis of a recording. */
#ifndef SIKOCTL_COLUMN_H
#define SIKOCTL_COLUMN_H

#include "../../lib/axis/axis.h"
#include "../cli/support.h"

/**
 * struct column - an axis, with the columns that options add to it
 * @axis: the axis
 * @scale: the scale at the start, which fixes the column's unit; without a step, the unit is counts
 * @wraps: the axis has a wrap
 * @leads_its_device: it is the first axis of its device in the recording
 * @has_ended: the axis's device has gone, and the column's cells stay empty
 * @row: its reading for the present row, with a scale in the column's unit
 */
struct column {
	struct siko_axis *axis;
	struct scale scale;
	bool wraps;
	bool leads_its_device;
	bool has_ended;
	struct siko_reading row;
};

#endif
