/* SPDX-License-Identifier: GPL-2.0-only */
/* What sikoctl watch has read, and the ways to show it. */
#ifndef SIKOCTL_WATCH_H
#define SIKOCTL_WATCH_H

#include "../board/difference.h"
#include "../board/readiness.h"

#define TREND		16

/* An axis or a difference */
struct track {
	struct siko_axis *axis;
	const char *json_name;
	struct siko_reading reading;
	const struct limit_state *limits;
	s64 read_at;
	double trend[TREND];	/* NAN where there was no position */
};

/**
 * struct watch - the state of the command
 * @axes: those that are read
 * @axis_count: how many
 * @is_in_snapshot: for each axis, whether this round's snapshot has it
 * @differences: of those axes
 * @tracks: the axes, and then the differences
 * @count: how many tracks
 * @interval: between two rounds
 * @snapshot_at: when the last snapshot ended
 * @status: the exit status so far
 * @was_not_together: a difference has had that fault
 * @unit: from --unit, or NULL
 * @readiness: for the active recipe
 */
struct watch {
	struct siko_axis **axes;
	int axis_count;
	bool *is_in_snapshot;
	struct difference *differences;
	struct track *tracks;
	int count;
	s64 interval, snapshot_at;
	int status;
	bool was_not_together;
	const char *unit;
	struct readiness readiness;
};

/* Draw the round over the last one, on a terminal. */
void watch_print_screen(const struct watch *watch);
/* A line for each of the first @count tracks, with its time since @start */
void watch_print_lines(const struct watch *watch, int count, s64 start, bool json);

#endif
