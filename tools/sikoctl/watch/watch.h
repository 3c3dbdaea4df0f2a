/* SPDX-License-Identifier: GPL-2.0-only */
/* What sikoctl watch has read, and the ways to show it. */
#ifndef SIKOCTL_WATCH_H
#define SIKOCTL_WATCH_H

#include "../board/difference.h"
#include "../board/readiness.h"

#define TREND		16

/* One row of the read-out: an axis, or a difference of two axes */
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
 * @axes: the axes that are read
 * @axis_count: how many
 * @is_in_snapshot: for each axis, whether this round's snapshot has it
 * @differences: the differences that --difference has named
 * @tracks: the axes, and then the differences
 * @count: how many tracks
 * @interval: between two rounds
 * @snapshot_at: when the last snapshot ended
 * @status: the exit status so far
 * @was_not_together: a difference has had the fault "not-together"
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

/* Draw this round of readings over the previous round, on a terminal. */
void watch_print_screen(const struct watch *watch);
/* Print a line for each of the first @count tracks, with its time since @start. */
void watch_print_lines(const struct watch *watch, int count, s64 start, bool json);

#endif
