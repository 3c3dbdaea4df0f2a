/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The thread that fills a device's buffers, paced by the device's pin, by another
 * IIO trigger or, when none is set, by a built-in clock. It also reads the axes that
 * have a limit enabled or are followed, whatever the buffers do.
 *
 * A trigger only wakes the thread, because the core drops one that fires while its
 * handler is busy, and a rate just above the wire's limit would then give half of it.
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
 * struct sampler_ops - the driver's part
 * @warm_up: optional; called before @start if the first stream is synchronous
 * @start: optional; called before the first scan, and when the first stream begins or
 *	the last one ends while limits keep the thread running
 * @lead: optional; how long before @instant a scan of @axes must begin, to latch then. It must
 *	not sleep, and may say too much if @scan waits for the instant. The default is the
 *	lead that the last scans had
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
 * @punctual: the pin paces the streams, or a trigger paces a synchronous stream
 * @wait: where the thread sleeps
 * @triggers: those that wait for the thread
 * @pin: the device's own trigger
 * @clock: paces the limits, and the streams if no trigger does
 * @timing: how long scans take
 * @ready_since: while @punctual, a trigger that came before this time came too soon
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
