/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A stream merges the scans of one or more devices by their time. The terms in this folder are:
 *
 *   row      one scan of the stream, as the user gets it from siko_stream_next()
 *   source   one device of the stream; see source.h
 *   trace    one axis of the stream
 *   feed     the descriptor from which a source reads its device's scans; see feed.h
 *   leader   the source whose clock or trigger paces the rows
 *   instant  the time of the clock tick or trigger event that a scan or a row belongs to
 */
#ifndef SIKO_STREAM_H
#define SIKO_STREAM_H

#include <sys/param.h>

#include "source.h"

/**
 * struct stream_options - the options of stream_open(), which siko_stream_open() offers only in
 *	part
 * @rate: as in siko_stream_open()
 * @trigger: the trigger to set on every device while the stream lasts, or NULL. The caller owns the
 *	string.
 * @is_snapshot: wait for no other program, and give no notes
 */
struct stream_options {
	double rate;
	const char *trigger;
	bool is_snapshot;
};

/**
 * struct siko_stream - see siko_stream_open()
 * @context: the context of the stream's axes
 * @traces: one for each axis, in the user's order
 * @trace_count: how many
 * @sources: one for each device
 * @source_count: how many
 * @options: those that it was opened with
 * @leader: the source whose trigger or clock paces the rows
 * @is_on_a_pin: the leader's trigger is a pin
 * @later_rate: the rate to change to after the first row, or 0
 * @settled_at: until this time, rows that a device has missed are skipped, so that the first row is
 *	complete. It is 0 from the first row on.
 * @instant: the tick or trigger of the present row, or 0 before the first
 * @time: the time of the present row, or 0 before the first
 * @is_gap: the present row is in a gap; see gap.c
 * @skewed_rows: how many rows had positions that were not latched together
 * @worst_skew: the longest time between two latches in those rows
 * @awaited: the source that the next row is waiting for
 * @wake_at: when to look again even if that source stays silent, on the monotonic clock
 * @epoll: see siko_stream_fd(); -1 until the user asks for it
 * @timer: a timer in @epoll, which wakes the user even if no scan comes
 * @polled: the source that is in @epoll, or NULL
 * @polled_back_at: that source's back_at when it was added, to notice that its feed has restarted
 * @polled_fd: a copy of that feed's descriptor, as the feed may close its own
 */
struct siko_stream {
	struct siko_context *context;
	struct trace *traces;
	size_t trace_count;
	struct source *sources;
	size_t source_count;
	struct stream_options options;
	struct source *leader;
	bool is_on_a_pin;
	double later_rate;
	s64 settled_at;
	s64 instant, time;
	bool is_gap;
	s64 skewed_rows, worst_skew;
	struct source *awaited;
	s64 wake_at;
	int epoll, timer;
	const struct source *polled;
	s64 polled_back_at;
	int polled_fd;
};

#define for_each_source(stream, each)				\
	for (struct source *(each) = (stream)->sources;		\
	     (each) < (stream)->sources + (stream)->source_count; (each)++)

/* stream.c */
int stream_open(struct siko_axis *const *axes, size_t count, const struct stream_options *options,
		struct siko_stream **stream);

/* pace.c. These return 0, or a negative errno with a message. The message calls the rate @name. */
int pace_check_rate(const struct siko_axis *axis, const char *name, double rate);
/* Choose the leader, the sources that make rows, and each source's rate. */
int pace_choose(struct siko_stream *stream);
/* Call after each row. */
void pace_after_row(struct siko_stream *stream);
/* The highest rate that the axis's device offers for one axis, or 0 if that cannot be read */
double pace_highest_rate(const struct siko_axis *axis);
/*
 * Round @rate down to a divisor or a multiple of 1000 Hz, so that its ticks line up with the ticks
 * of 1000 Hz. For example, 300 Hz becomes 250 Hz.
 */
double pace_round_down(double rate);

/* gap.c. The time of the next row if that row is in a gap, and otherwise NEVER */
s64 gap_next_tick(const struct siko_stream *stream);

/* nearest.c. Keep the source's buffer from filling up while there are no rows. */
void nearest_drop_old(struct source *source);
/* Take the scans up to @instant. Return true if no later scan can be nearer than the last one. */
bool nearest_is_taken(struct source *source, s64 instant);
/*
 * Call this next. Return whether the nearest scan is within @tolerance; it is then in the traces.
 */
bool nearest_take(struct source *source, s64 instant, s64 tolerance);

/* merge.c. Return whether the next row was made. If not, @awaited and @wake_at are set. */
bool merge_next_scan(struct siko_stream *stream);

#endif
