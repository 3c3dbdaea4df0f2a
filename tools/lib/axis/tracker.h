/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A tracker follows one series of an axis's readings, from siko_read() or from a stream. It works
 * out the travel, and withholds the position of an encoder that has come back without its zero
 * point.
 */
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
 * struct tracker - what is remembered between readings; initialise it with zeros
 * @instance: the instance of the device that the readings come from
 * @zero: the encoder's zero point when it last had a position
 * @revision: the axis's revision when @zero was last compared with the driver's
 * @is_compared: that comparison has been made since the device last appeared
 * @zero_is_lost: the device has come back, and does not have @zero yet
 * @was_uncalibrated: the driver has given that fault, and no position has been accepted since
 * @motion: the travel across the wrap
 * @speed: the readings from which the speed is worked out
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
/*
 * Call this for every reading, in order. It sets the reading's travel, and replaces a position that
 * cannot be trusted with the fault "uncalibrated".
 */
void tracker_see(struct tracker *tracker, const struct siko_axis *axis,
		 struct siko_reading *reading);

#endif
