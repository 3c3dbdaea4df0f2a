/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How long a device's scans take, so that the sampler can plan them. The time from the
 * beginning of a scan to its latch is called the lead. Only the sampler's thread uses this.
 */
#ifndef POSITION_SCAN_TIMING_H
#define POSITION_SCAN_TIMING_H

#include <linux/iio/iio.h>
#include <linux/ktime.h>

#include "record.h"

/**
 * struct usual_time - a measured time that one slow scan does not change
 * @last: the last measurement
 * @usual: the lesser of the last two
 */
struct usual_time {
	s64 last;
	s64 usual;
};

/**
 * struct scan_timing - how long the scans of one device take
 * @indio_dev: the device
 * @driver_lead: the driver's lead callback, or NULL; see &struct sampler_ops
 * @shortest_ns: what one reading takes on the wire
 * @lead: the measured lead, for a driver that has no @driver_lead
 * @lengths: how long a scan takes if no sensor needs preparing, by its number of axes
 * @ended: when the last scan ended, on the boot-time clock
 */
struct scan_timing {
	struct iio_dev *indio_dev;
	s64 (*driver_lead)(struct iio_dev *indio_dev, unsigned long axes, ktime_t instant);
	s64 shortest_ns;
	struct usual_time lead;
	struct usual_time lengths[SCAN_MAX_AXES + 1];
	ktime_t ended;
};

s64 scan_timing_lead(const struct scan_timing *timing, unsigned long axes, ktime_t instant);
s64 scan_timing_least_lead(const struct scan_timing *timing);
s64 scan_timing_length(const struct scan_timing *timing, unsigned long axes);
void scan_timing_note(struct scan_timing *timing, unsigned long axes, ktime_t began,
		      ktime_t latched);

#endif
