/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one series of an axis's readings remembers: those of siko_read(), or of a stream. */
#ifndef SIKO_TRACKER_H
#define SIKO_TRACKER_H

#include "motion.h"

/**
 * struct zero_point - the settings that the driver holds for an encoder, and loses on a rebind
 * @bias: its calibbias
 * @others: the fingerprint of its other settings that move the position
 */
struct zero_point {
	s64 bias;
	u64 others;
};

/**
 * struct tracker - starts as zeros
 * @instance: of the device that the readings come from
 * @zero: the encoder's, while it last had a position
 * @revision: the axis's revision when @zero was last compared with the driver's
 * @is_compared: that was done on this @instance
 * @zero_is_lost: the device has come back, and does not have @zero yet
 * @was_uncalibrated: the driver has given that fault, and no position has been accepted since
 * @motion: across the wrap
 * @speed: over the window
 */
struct tracker {
	u64 instance;
	struct zero_point zero;
	uint16_t revision;
	bool is_compared;
	bool zero_is_lost;
	bool was_uncalibrated;
	struct motion motion;
	struct speed speed;
};

/* Call before the first reading from a device. @period is as in struct motion. */
void tracker_prepare(struct tracker *tracker, const struct siko_axis *axis, s64 period);
/* For each reading in turn. It adds the travel, or takes a position away that is not to be used. */
void tracker_see(struct tracker *tracker, const struct siko_axis *axis,
		 struct siko_reading *reading);

#endif
