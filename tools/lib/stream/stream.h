/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A stream: the scans of one or more devices, paired by their instant. */
#ifndef SIKO_STREAM_H
#define SIKO_STREAM_H

#include <sys/param.h>

#include "source.h"

/**
 * struct stream_options - more than siko_stream_open() takes
 * @rate: as there
 * @trigger: for every device while the stream lasts, or NULL. The text stays the caller's.
 * @is_snapshot: wait for no other program, and give no notes
 */
struct stream_options {
	double rate;
	const char *trigger;
	bool is_snapshot;
};

/**
 * struct siko_stream - see siko_stream_open(). A row is one of its scans.
 * @context: of its axes
 * @traces: in the user's order
 * @trace_count: how many
 * @sources: one for each device
 * @source_count: how many
 * @options: those that it was opened with
 * @leader: its trigger or its clock paces the rows
 * @is_on_a_pin: that trigger is a pin
 * @later_rate: the rate to change to after the first row, or 0
 * @settled_at: until then, the first row waits for an instant that no device has missed.
 *	It is 0 from that row on.
 * @instant: the tick or trigger of the present row, or 0 before the first
 * @time: of the present row, or 0 before the first
 * @is_gap: no device made the present row, as all that make rows were gone
 * @skewed_rows: how many rows had positions that were not latched together
 * @worst_skew: the longest time between two latches in those rows
 * @awaited: the source that holds the next scan up
 * @wake_at: when to look again even if that source stays silent, on the monotonic clock
 * @epoll: see siko_stream_fd(); -1 until the user asks for it
 * @timer: in @epoll
 * @polled: the source that is in @epoll, or NULL
 * @polled_back_at: its back_at then, which tells one start of its feed from the next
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
/* The highest rate up to @rate whose ticks are also those of 1000 Hz, or of a multiple of it */
double pace_round_down(double rate);

/* gap.c. The time of the next row if that row is in a gap, and otherwise NEVER */
s64 gap_next_tick(const struct siko_stream *stream);

/* nearest.c. Keep the source's buffer from filling up while there are no rows. */
void nearest_drop_old(struct source *source);
/* Take the scans up to @instant. Return whether the last is too near for a later one to win. */
bool nearest_is_taken(struct source *source, s64 instant);
/* After that, return whether a scan is within @tolerance. It is then in the source's traces. */
bool nearest_take(struct source *source, s64 instant, s64 tolerance);

/* merge.c. Return whether the next scan was made. If not, @awaited and @wake_at are set. */
bool merge_next_scan(struct siko_stream *stream);

#endif
