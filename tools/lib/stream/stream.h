/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A stream: the scans of one or more devices, merged by their time. */
#ifndef SIKO_STREAM_H
#define SIKO_STREAM_H

#include "source.h"

/**
 * struct siko_stream - see siko_stream_open()
 * @context: of its axes
 * @traces: in the user's order
 * @trace_count: how many
 * @sources: one for each device
 * @source_count: how many
 * @leader: the slowest source, which gives each scan its time
 * @time: of the present scan, or 0 before the first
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
	struct source *leader;
	s64 time;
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

/* stream.c. Return 0, or -ERANGE with a message that calls the rate @name. */
int stream_check_rate(const struct siko_axis *axis, const char *name, double rate);

/* merge.c. Return whether the next scan was made. If not, @awaited and @wake_at are set. */
bool merge_next_scan(struct siko_stream *stream);

#endif
