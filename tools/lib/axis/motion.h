/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How far an axis has come across its wrap, and how fast it goes. No I/O. */
#ifndef SIKO_MOTION_H
#define SIKO_MOTION_H

#include "reading.h"

#define SPEED_MARKS	16

/**
 * struct motion - the caller sets the first four fields
 * @wrap: the counts after which the position repeats, or 0
 * @speed_limit: in counts a second, or 0 if the axis has none
 * @period: the time between a stream's scans, or 0 for single readings
 * @is_polled_on_a_bus: the readings are single ones of a bus sensor, which take 5 ms each
 * @last: the last reading that had counts
 * @has_last: there was one
 * @interval: the time between that reading and the reading before it, or 0
 * @failed: a reading has failed since
 * @lost_track: the next reading does not compare with @last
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

/* For each reading in turn. It sets the reading's travel and breaks. */
void motion_see(struct motion *motion, struct siko_reading *reading);

/**
 * struct creep - a movement that is too slow for the window, followed in steps past the jitter
 * @time: when the last step ended, or 0 before the first reading
 * @travel: where it ended
 * @revision: the axis's at that time
 * @speed: during that step, in counts a second
 * @is_steady: that step went on from the step before, in the same direction and in good time
 */
struct creep {
	s64 time, travel;
	uint16_t revision;
	double speed;
	bool is_steady;
};

/**
 * struct speed - some earlier readings, which together span more than the window
 * @marks: those readings, the newest first
 * @count: how many; set it to 0 to forget them
 * @breaks: that of all marks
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

/* For each reading that the user gets, after motion_see(). It sets the reading's speed. */
void speed_see(struct speed *speed, struct siko_reading *reading, s64 window);

#endif
