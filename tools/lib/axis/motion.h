/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Following an axis's travel across its wrap, and working out its speed. The wrap is the place
 * where the position starts again, such as from 360° to 0°. This does no I/O.
 */
#ifndef SIKO_MOTION_H
#define SIKO_MOTION_H

#include "reading.h"

#define SPEED_MARKS	16

/**
 * struct motion - follows an axis across its wrap; the caller sets the first four fields
 * @wrap: the counts after which the position repeats, or 0
 * @speed_limit: in counts a second, or 0 if the axis has none
 * @period: the time between a stream's scans, or 0 for single readings
 * @is_polled_on_a_bus: the readings are single ones of a bus sensor, which take 5 ms each
 * @last: the last reading that had counts
 * @has_last: @last is valid
 * @interval: the time between @last and the reading before it, or 0
 * @failed: a reading has failed since @last
 * @lost_track: the next reading cannot be compared with @last
 */
struct motion {
	s64 wrap;
	s64 speed_limit;
	s64 period;
	bool is_polled_on_a_bus;
	struct siko_reading last;
	bool has_last;
	s64 interval;
	bool failed;
	bool lost_track;
};

/* Call this for every reading, in order. It sets the reading's travel and breaks. */
void motion_see(struct motion *motion, struct siko_reading *reading);

/**
 * struct creep - a movement that is too slow to show within the speed window
 * @time: when the last step ended, or 0 before the first reading
 * @travel: the axis's travel at @time
 * @revision: the axis's revision at @time
 * @speed: during that step, in counts a second
 * @is_steady: the last step had the same direction as the step before, and was not overdue
 *
 * The movement is measured in steps. A step ends when the axis has moved by more than
 * JITTER_COUNTS.
 */
struct creep {
	s64 time, travel;
	uint16_t revision;
	double speed;
	bool is_steady;
};

/**
 * struct speed - some earlier readings, which together span more than the window
 * @marks: the time and travel of those readings, the newest first
 * @count: how many; set it to 0 to forget them
 * @breaks: the value of "breaks" that all those readings had
 * @creep: gives the speed where the window shows no more than jitter
 */
struct speed {
	struct {
		s64 time, travel;
	} marks[SPEED_MARKS];
	int count;
	unsigned int breaks;
	struct creep creep;
};

/* Set the reading's speed. Call this after motion_see(), for each reading that the user gets. */
void speed_see(struct speed *speed, struct siko_reading *reading, s64 window);

#endif
