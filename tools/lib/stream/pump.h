/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A pump is a thread that turns a remote device's scans into the records of a feed. It is needed
 * because libiio has no descriptor to poll for a remote buffer, and because a remote scan has only
 * counts and a timestamp.
 */
#ifndef SIKO_PUMP_H
#define SIKO_PUMP_H

#include <iio.h>
#include <pthread.h>
#include <stdatomic.h>

#include "feed.h"

/**
 * struct pumped_axis - one axis, with what was last read of its attributes
 * @channel: its channel in libiio
 * @revision: the last value of its attribute "revision"
 * @status: for the next record
 * @doubt_ends: a scan before this time may have been taken before or after @revision changed
 */
struct pumped_axis {
	struct iio_channel *channel;
	long long revision;
	struct axis_status status;
	s64 doubt_ends;
};

/**
 * struct pump - while the thread runs, only the thread may use the fields from @axes on
 * @feed: the feed that it serves
 * @connection: a libiio connection that only this pump uses
 * @device: in that connection
 * @buffer: the device's buffer0
 * @timestamp: the device's timestamp channel
 * @output: the pipe; the thread closes it when the device has gone
 * @thread: the thread
 * @is_running: @thread was started
 * @should_stop: tells the thread to end
 * @has_lost_board: the thread has ended because the connection broke or timed out
 * @period: the time between the scans that are passed on, or 0 to pass on all scans
 * @device_period: the time between the device's scans
 * @axes: as in @feed
 * @due: the time of the next scan to pass on
 * @lead: a lower bound on how far the remote board's clock is ahead of the local clock
 * @first_missed: the device's missed_scan_count at the start
 * @first_dropped: its dropped_scan_count then
 * @missed: scans that were due and not taken
 * @dropped_there: scans that found the device's buffer full
 * @dropped_here: scans that found the pipe full
 */
struct pump {
	struct feed *feed;
	struct iio_context *connection;
	struct iio_device *device;
	struct iio_buffer *buffer;
	struct iio_channel *timestamp;
	int output;
	pthread_t thread;
	bool is_running;
	atomic_bool should_stop;
	atomic_bool has_lost_board;
	s64 period, device_period;
	struct pumped_axis axes[MAX_FEED_AXES];
	s64 due, lead;
	u32 first_missed, first_dropped;
	u32 missed, dropped_there, dropped_here;
};

/* Call before the buffer is made, to read where the counters and revisions start. */
void pump_prepare(struct pump *pump);
void *pump_run(void *pump);

#endif
