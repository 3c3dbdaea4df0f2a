/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The thread that fills a device's buffers, paced by an IIO trigger or, when
 * none is set, by a built-in clock. It also reads the axes that have a limit
 * enabled, at the device's rate or faster, whatever the buffers do.
 *
 * The clock is no trigger of our own, because a default trigger would pin the
 * module. A trigger only wakes the thread, because the core drops one that
 * fires while its handler is busy, and a rate just above the wire's limit
 * would then give half of it.
 */
#ifndef POSITION_SAMPLER_H
#define POSITION_SAMPLER_H

#include <linux/atomic.h>
#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "attribute.h"
#include "compat.h"
#include "readers.h"
#include "record.h"
#include "sample-clock.h"
#include "streams.h"

#define SAMPLER_ATTRIBUTES	4

/**
 * struct sampler_ops - the driver's part
 * @start: optional; called before the first scan, and when the first stream begins or
 *	the last one ends while limits keep the thread running
 * @scan: read @axes into @scan; return false if the scan was abandoned
 * @pause: optional; called before the system sleeps, while the device still works
 * @stop: optional; called after the last scan
 */
struct sampler_ops {
	void (*start)(struct iio_dev *indio_dev);
	bool (*scan)(struct iio_dev *indio_dev, unsigned long axes, struct scan *scan);
	void (*pause)(struct iio_dev *indio_dev);
	void (*stop)(struct iio_dev *indio_dev);
};

/**
 * struct sampler - the IIO device's driver data
 * @indio_dev: the device
 * @ops: the driver's part
 * @axes: by scan index
 * @axis_count: how many
 * @enabling: the core has begun to enable the buffers, and may yet fail; under the core's lock
 * @lock: guards the next seven; the thread reads them without it
 * @streamed: the axes of all enabled buffers, by scan index
 * @watched: the axes that have a limit enabled
 * @followed: the axes that must be read without a long gap
 * @longest_gap_ns: that gap, by scan index
 * @thread: runs while there are any of these axes
 * @closed: the device is going away
 * @triggered: whether a trigger paces the streams
 * @wait: where the thread sleeps
 * @triggers: triggers since the last scan began
 * @clock: paces the limits, and the streams if no trigger does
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
	bool triggered;
	wait_queue_head_t wait;
	atomic_t triggers;
	struct sample_clock clock;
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
