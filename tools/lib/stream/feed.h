/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A feed is a file descriptor from which one device's scans are read. On this board it is one of
 * the device's IIO buffers. For a remote board it is a pipe that a thread fills; see pump.h.
 *
 * Each scan arrives as a record: the positions in order of address, then the time of the tick or
 * trigger if the feed is synchronous, and then a struct scan_status.
 */
#ifndef SIKO_FEED_H
#define SIKO_FEED_H

#include "../../../drivers/portable/scan-status.h"
#include "../axis/axis.h"

#define MAX_FEED_AXES	31
/* The buffers hold this many seconds of scans for a slow reader. */
#define BACKLOG_SECONDS	4
/* If a stream's period is longer than this, its first scan does not wait for a regular tick. */
#define LONGEST_FIRST_WAIT	SECOND
/* A flag of a remote feed only: the axis was changed around the time of this scan. */
#define AXIS_STATUS_IN_DOUBT	0x80

/**
 * struct feed - the caller sets the fields up to @patience, and starting the feed sets the rest
 * @axes: axes of one device, each once and in order of address
 * @count: how many
 * @rate: scans a second
 * @has_own_rate: @rate was asked for, and is not just the device's sampling_frequency
 * @shares_its_time: its timestamps will be compared with another device's
 * @is_synchronous: the driver delivers only scans that were latched on their tick or trigger
 * @has_trigger: a trigger paces the device, so scans may pause for any time
 * @patience: how long to wait for another program to close the device
 * @fd: does not block; -1 while the feed is stopped
 * @width: the bytes of one position
 * @buffer: the number of the local buffer
 * @enable_fd: the descriptor of that buffer's sysfs file "enable"
 * @pump: the remote feed's state
 * @old_rate: the remote device's sampling_frequency to put back, or empty. It is kept for the next
 *	stop if the board cannot be reached.
 * @old_clock: the same for the remote device's current_timestamp_clock
 */
struct feed {
	struct siko_axis *axes[MAX_FEED_AXES];
	int count;
	double rate;
	bool has_own_rate;
	bool shares_its_time;
	bool is_synchronous;
	bool has_trigger;
	s64 patience;
	int fd;
	size_t width;
	int buffer;
	int enable_fd;
	struct pump *pump;
	char old_rate[VALUE_SIZE], old_clock[VALUE_SIZE];
};

static inline size_t round_up_to_8(size_t size)
{
	return (size + 7) & ~7;
}

static inline size_t status_offset(const struct feed *feed)
{
	return round_up_to_8(feed->count * feed->width) + (feed->is_synchronous ? sizeof(s64) : 0);
}

static inline struct scan_status *record_status(const struct feed *feed, void *record)
{
	return record + status_offset(feed);
}

/* The time of the scan's tick or trigger, or its timestamp if the feed does not tell that */
static inline s64 record_instant(const struct feed *feed, void *record)
{
	const struct scan_status *status = record_status(feed, record);

	return feed->is_synchronous ? ((const s64 *)status)[-1] : status->latched;
}

static inline size_t record_size(const struct feed *feed)
{
	return status_offset(feed) +
	       round_up_to_8(sizeof(struct scan_status) + feed->count * sizeof(struct axis_status));
}

/* False for a remote board, for an older driver, and for a user who may not stream */
bool feed_can_be_synchronous(const struct siko_axis *axis);

/* The start functions return 0, or a negative errno with the message set and the feed stopped. */
int local_feed_start(struct feed *feed);
/*
 * Restart the buffer at feed->rate. Unread scans are lost, and the buffer's counts of missed and
 * dropped scans start again from 0.
 */
int local_feed_change_rate(struct feed *feed);
void local_feed_stop(struct feed *feed);
int remote_feed_start(struct feed *feed);
void remote_feed_stop(struct feed *feed);

#endif
