/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The sampler is the thread that takes a device's scans and fills its buffers. It is paced by
 * the device's pin, by another IIO trigger or, when no trigger is set, by a built-in clock. Even
 * with no buffer enabled, it reads the axes that have a limit enabled or whose turns are
 * counted.
 *
 * A trigger's handler only queues the trigger and wakes the thread. The IIO core drops a trigger
 * that fires while its handler is busy. If the handler took the scan itself, a trigger rate just
 * above the wire's limit would give only half as many scans.
 */
#ifndef POSITION_SAMPLER_H
#define POSITION_SAMPLER_H

#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/swait.h>

#include "attribute.h"
#include "compat.h"
#include "pin.h"
#include "readers.h"
#include "record.h"
#include "sample-clock.h"
#include "scan-timing.h"
#include "streams.h"
#include "triggers.h"

#define SAMPLER_ATTRIBUTES	4

/**
 * struct sampler_ops - the callbacks that a driver gives to the sampler
 * @warm_up: optional; called before @start if the first stream is synchronous
 * @start: optional; called before the first scan, and when the first stream begins or
 *	the last one ends while limits keep the thread running
 * @lead: optional; return how long before @instant a scan of @axes must begin, to latch at
 *	@instant. It must not sleep. It may return too long a time if @scan waits for the instant
 *	itself. Without this callback, the lead measured in the last scans is used
 * @scan: read @axes into @scan; return false if the scan was abandoned
 * @pause: optional; called before the system sleeps, while the device still works
 * @stop: optional; called after the last scan
 * @longest_rest_ns: a sensor that is read at least this often needs no preparation
 */
struct sampler_ops {
	void (*warm_up)(struct iio_dev *indio_dev);
	void (*start)(struct iio_dev *indio_dev);
	s64 (*lead)(struct iio_dev *indio_dev, unsigned long axes, ktime_t instant);
	bool (*scan)(struct iio_dev *indio_dev, unsigned long axes, struct scan *scan);
	void (*pause)(struct iio_dev *indio_dev);
	void (*stop)(struct iio_dev *indio_dev);
	u64 longest_rest_ns;
};

/**
 * struct sampler - the IIO device's driver data
 * @indio_dev: the device
 * @ops: the driver's callbacks
 * @axes: by scan index
 * @axis_count: the number of entries in @axes
 * @enabling: the IIO core has begun to enable the buffers, and may yet fail; the core's lock
 *	guards this
 * @lock: guards the fields from @streamed to @punctual; the thread reads them without the lock
 * @streamed: the axes of all enabled buffers, by scan index
 * @watched: the axes that have a limit enabled
 * @followed: the axes that must be read without a long gap, because their turns are counted
 * @longest_gap_ns: the longest gap for each followed axis, by scan index
 * @thread: runs while any axis is streamed, watched or followed
 * @closed: the device is going away
 * @punctual: a scan must latch close to its trigger. This is so if the pin paces the streams, or
 *	if another trigger paces a synchronous stream
 * @wait: where the thread sleeps
 * @triggers: the triggers that wait for the thread
 * @pin: the device's own trigger
 * @clock: paces the limits, and the streams if no trigger does
 * @timing: how long scans take
 * @ready_since: when the thread became ready for a trigger; if @punctual, an earlier trigger is
 *	refused
 * @scan: the thread's scan in progress
 * @streams: take the scans to the buffers
 * @readers: the programs that want the wire between scans
 */
struct sampler {
	struct iio_dev *indio_dev;
	const struct sampler_ops *ops;
	struct axis *axes[SCAN_MAX_AXES];
	unsigned int axis_count;
	bool enabling;
	struct mutex lock;	/* see above */
	unsigned long streamed;
	unsigned long watched;
	unsigned long followed;
	u64 longest_gap_ns[SCAN_MAX_AXES];
	struct task_struct *thread;
	bool closed;
	bool punctual;
	struct swait_queue_head wait;
	struct triggers triggers;
	struct pin pin;
	struct sample_clock clock;
	struct scan_timing timing;
	ktime_t ready_since;
	struct scan scan;
	struct streams streams;
	struct readers readers;
};

/* sampler-thread.c */
int sampler_thread(void *sampler);

/* sampler.c */
int sampler_watch(struct sampler *sampler, unsigned int index, bool watch);
int sampler_follow(struct sampler *sampler, unsigned int index, u64 longest_gap_ns);
void sampler_close(struct sampler *sampler);
int sampler_validate_trigger(struct iio_dev *indio_dev, struct iio_trigger *trigger);
struct iio_chan_spec_ext_info *sampler_add_attributes(struct iio_chan_spec_ext_info *info,
						      struct sampler *sampler);
void sampler_add_axis(struct sampler *sampler, struct axis *axis);
int devm_sampler_setup(struct device *dev, struct iio_dev *indio_dev,
		       struct sampler *sampler, const struct sampler_ops *ops,
		       unsigned int default_hz, u64 shortest_ns);

#endif
