/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A descriptor from which one device's scans are read. Each scan is a record: the positions
 * in order of address, the instant if the feed is synchronous, and a struct scan_status. On this
 * board the descriptor is one of the device's buffers. For a remote board it is a pipe that
 * a thread fills from libiio.
 */
#ifndef SIKO_FEED_H
#define SIKO_FEED_H

#include "../../../drivers/portable/scan-status.h"
#include "../axis/axis.h"

#define MAX_FEED_AXES	31
/* For how long scans wait for a slow reader */
#define BACKLOG_SECONDS	4
/* A stream with a longer period does not wait for a tick with its first scan. */
#define LONGEST_FIRST_WAIT	SECOND
/* A flag of a remote feed only: the axis was changed around the time of this scan. */
#define AXIS_STATUS_IN_DOUBT	0x80

/**
 * struct feed - the user sets the fields up to @patience, and starting it sets the rest
 * @axes: different axes of one device, in order of address
 * @count: how many
 * @rate: scans a second
 * @has_own_rate: @rate was asked for, and is not just the device's sampling_frequency
 * @shares_its_time: its timestamps will be compared with another device's
 * @is_synchronous: it takes only scans that latch on their tick or trigger
 * @has_trigger: a trigger paces the device, so scans may pause for any time
 * @patience: how long to wait for another program to close the device
 * @fd: does not block; -1 while the feed is stopped
 * @width: the bytes of one position
 * @buffer: the number of the local buffer
 * @enable_fd: that buffer's file enable
 * @pump: the remote feed's state
 * @old_rate: the remote device's sampling_frequency to put back, or empty. It outlasts a
 *	stop at which the board could not be reached.
 * @old_clock: its current_timestamp_clock likewise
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

/* Not on a remote board, with an older driver, or for a user who may not stream */
bool feed_can_be_synchronous(const struct siko_axis *axis);

/* To start returns 0, or a negative errno with a message and the feed stopped. */
int local_feed_start(struct feed *feed);
/* Go on at the feed's new rate. Scans that were not read are lost, and the counts start anew. */
int local_feed_change_rate(struct feed *feed);
void local_feed_stop(struct feed *feed);
int remote_feed_start(struct feed *feed);
void remote_feed_stop(struct feed *feed);

#endif
