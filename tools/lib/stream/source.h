/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A source is one device of a stream. It decodes the device's scans into readings, and finds the
 * device again after it has gone.
 */
#ifndef SIKO_SOURCE_H
#define SIKO_SOURCE_H

#include "feed.h"

#define QUEUE_BYTES	8192

/**
 * struct trace - one axis of a stream
 * @axis: the axis
 * @source: its device
 * @slot: its place in the feed's records, or -1 if the device has come back without it
 * @scale: the axis's scale, valid if @has_scale
 * @has_scale: @scale was read at the axis's revision @scale_revision
 * @scale_revision: see @has_scale
 * @tracker: sees each scan of the device
 * @taken: the reading from the scan that the source took last
 * @reading: the reading in the present row, which the user gets
 */
struct trace {
	struct siko_axis *axis;
	struct source *source;
	int slot;
	struct scale scale;
	bool has_scale;
	uint16_t scale_revision;
	struct tracker tracker;
	struct siko_reading taken, reading;
};

/**
 * struct source - one device of a stream; times are on the clock of the device's board
 * @traces: all traces of the stream; those of this source point back at it
 * @trace_count: how many
 * @feed: stopped while the device is gone
 * @wanted_trigger: the trigger to set while the stream lasts, or NULL. The caller owns the string.
 * @trigger: the device's trigger, as trigger_read() gives it
 * @old_trigger: the trigger to put back at the end, or empty
 * @makes_rows: the source is the leader or in step with it, so each of its scans gets a row
 * @period: the time between its scans, if the wire keeps up
 * @lead: how far the board's clock is ahead of CLOCK_BOOTTIME here
 * @gone_at: when the device was found to have gone; 0 again once a scan is taken
 * @back_at: when the feed was started again after that
 * @retry_at: when to look for the device next, on the monotonic clock
 * @taken_at: the time of the scan that was taken last
 * @is_unused: that scan has not gone into a row yet
 * @is_silent: a row has timed out waiting for this source, and no scan has come since
 * @missed: scans that the wire had no time for
 * @dropped: scans that found the buffer full
 * @feed_missed: the feed's own count of missed scans, which starts again when the feed does
 * @feed_dropped: the same for dropped scans
 * @next: the offset of the first record in @queue that was not taken
 * @end: the offset after the last record in @queue
 * @queue: records that were read from the feed
 */
struct source {
	struct trace *traces;
	size_t trace_count;
	struct feed feed;
	const char *wanted_trigger;
	char trigger[VALUE_SIZE], old_trigger[VALUE_SIZE];
	bool makes_rows;
	s64 period;
	s64 lead;
	s64 gone_at, back_at;
	s64 retry_at;
	s64 taken_at;
	bool is_unused;
	bool is_silent;
	u64 missed, dropped;
	u32 feed_missed, feed_dropped;
	size_t next, end;
	s64 queue[QUEUE_BYTES / sizeof(s64)];
};

/* The source's first trace at or after @trace, or NULL */
static inline struct trace *source_trace_from(const struct source *source, struct trace *trace)
{
	while (trace < source->traces + source->trace_count && trace->source != source)
		trace++;

	return trace < source->traces + source->trace_count ? trace : NULL;
}

#define for_each_trace_of(source, each)							\
	for (struct trace *(each) = source_trace_from(source, (source)->traces); (each);	\
	     (each) = source_trace_from(source, (each) + 1))

static inline bool source_is_gone(const struct source *source)
{
	return source->feed.fd < 0;
}

/* Find the axes and set the trigger. Return 0, or a negative errno with a message. */
int source_prepare(struct source *source);
/* Start the feed after source_prepare(). Return 0, or a negative errno with a message. */
int source_start(struct source *source);
void source_stop(struct source *source);
/* Stop, and put the old trigger back. */
void source_close(struct source *source);
/* Go on at @rate, without the scans that were not taken. Only for a synchronous feed. */
void source_change_rate(struct source *source, double rate);
/* If the device is gone, look for it now and then, and start it again. */
void source_retry(struct source *source);
/* The present time on the device's board */
s64 source_now(const struct source *source);
/* Return whether a scan is ready to be taken, with its @instant. This never waits. */
bool source_peek(struct source *source, s64 *instant);
/* Discard the scan that source_peek() has found. */
void source_skip(struct source *source);
/* Decode the scan that source_peek() has found into each trace's "taken". */
void source_take(struct source *source);

#endif
