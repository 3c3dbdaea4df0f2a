/* SPDX-License-Identifier: GPL-2.0-only */
/* What every axis has, on either kind of wire: a fault, counters, a speed limit and limits. */
#ifndef POSITION_AXIS_H
#define POSITION_AXIS_H

#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/ratelimit.h>

#include "../portable/fault.h"
#include "attribute.h"
#include "fair-mutex.h"
#include "limits.h"
#include "record.h"
#include "speed-limit.h"

/*
 * The files calibrated, fault, revision, range, speed_limit, limit and limit_count, and at most
 * one counter for each fault
 */
#define AXIS_ATTRIBUTES		(POSITION_FAULTS + 6)

/**
 * struct axis - state of one axis
 * @dev: for log lines
 * @label: the axis's name
 * @index: its scan index
 * @range: the number of counts after which its position wraps, or 0
 * @needs_calibration: its description has calibration-required
 * @read: the driver's function that takes one reading and reports it here; it locks @wire itself
 * @write_speed_limit: optional; called for a write to speed_limit, to apply or refuse the value
 * @knows_zero: optional; returns whether the user may write 1 to the file calibrated. It is
 *	called with @wire locked
 * @wire: the device's lock, held for each reading and for each change of the fields below. "The
 *	wire is locked" means that this lock is held
 * @last_lock: also held to change the fields from @fault to @uncalibrated, so that they can be
 *	read without waiting for the wire
 * @fault: outcome of the last reading
 * @counts: the position of the last reading, if there was no fault
 * @section: the value of @wire->section at the last reading, which shows how recent that reading is
 * @revision: grows whenever the size of a count or the place of the zero may change
 * @uncalibrated: the axis's zero is not known, so even a good reading gives no position
 * @logged_fault: the fault that was last written to the kernel log
 * @counters: how often each fault was seen
 * @speed: rejects positions that the axis cannot have reached
 * @limits: the rising and the falling limit, which send events
 * @fault_file: for waking poll(); NULL until the device is registered
 * @log_limit: a rate limit for this axis's log lines, so that a noisy axis does not hide the others
 */
struct axis {
	struct device *dev;
	const char *label;
	unsigned int index;
	u64 range;
	bool needs_calibration;
	void (*read)(struct axis *axis);
	int (*write_speed_limit)(struct axis *axis, u64 counts_per_second);
	bool (*knows_zero)(struct axis *axis);
	struct fair_mutex *wire;
	spinlock_t last_lock;	/* see above */
	enum position_fault fault;
	s64 counts;
	unsigned long section;
	u32 revision;
	bool uncalibrated;
	enum position_fault logged_fault;
	u32 counters[POSITION_FAULTS];
	struct speed_limit speed;
	struct limits limits;
	struct kernfs_node *fault_file;
	struct ratelimit_state log_limit;
};

#define axis_warn(about, format, ...)							\
do {											\
	struct axis *warned = (about);							\
											\
	if (__ratelimit(&warned->log_limit))						\
		dev_warn(warned->dev, "%s: " format, warned->label, ##__VA_ARGS__);	\
} while (0)

void axis_count(struct axis *axis, enum position_fault fault);
int axis_report(struct axis *axis, enum position_fault fault);
enum position_fault axis_check_speed(struct axis *axis, u64 range, s64 counts, ktime_t latched);
int axis_accept_position(struct axis *axis, s64 counts, ktime_t latched);
int axis_report_position(struct axis *axis, s64 counts, ktime_t latched);
int axis_last_position(struct axis *axis, s64 *counts);
void axis_last_sample(const struct axis *axis, struct sample *sample);
void axis_revise(struct axis *axis);
bool axis_is_calibrated(struct axis *axis);
void axis_set_calibrated(struct axis *axis, bool calibrated);
void axis_doubt_calibration(struct axis *axis);
void axis_refresh_fault(struct axis *axis);
void axis_rescale(struct axis *axis, u32 from_nm, u32 to_nm);
void axis_finish_channel(struct axis *axis, struct iio_chan_spec *chan, unsigned int bits);
struct iio_chan_spec_ext_info *
axis_add_attributes(struct iio_chan_spec_ext_info *info, struct axis *axis, unsigned long faults);
int devm_axis_init(struct device *dev, struct axis *axis, const char *label,
		   bool needs_calibration, struct fair_mutex *wire,
		   void (*read)(struct axis *axis));
void axis_find_files(struct axis *axis, struct iio_dev *indio_dev,
		     const struct iio_chan_spec *chan);

#endif
