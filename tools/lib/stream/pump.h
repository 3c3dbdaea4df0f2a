/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A thread that turns a remote device's scans into the records of a feed. libiio has no
 * descriptor to poll for a remote buffer, and a scan from it has nothing but counts and a time.
 */
#ifndef SIKO_PUMP_H
#define SIKO_PUMP_H

#include <iio.h>
#include <pthread.h>
#include <stdatomic.h>

#include "feed.h"

/**
 * struct pumped_axis - one axis, with what was last read of its attributes
 * @channel: libiio's
 * @revision: its file revision
 * @status: for the next record
 * @doubt_ends: scans up to this time may be from either side of a change of @revision
 */
struct pumped_axis {
	struct iio_channel *channel;
	long long revision;
	struct axis_status status;
	s64 doubt_ends;
};

/**
 * struct pump - while the thread runs, the fields from @axes on are its own
 * @feed: the feed that it serves
 * @connection: of its own
 * @device: in that connection
 * @buffer: the device's buffer0
 * @timestamp: its channel
 * @output: the pipe; the thread closes it when the device has gone
 * @thread: the thread
 * @is_running: @thread was started
 * @should_stop: tells it to end
 * @has_lost_board: it has ended because the connection broke or timed out
 * @period: between the scans that are passed on, or 0 to pass on all
 * @device_period: between the device's scans
 * @axes: as in @feed
 * @due: the time of the next scan to pass on
 * @lead: how far the board's clock is ahead of this one, at least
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
