// SPDX-License-Identifier: LGPL-2.1-or-later
/* Opening a stream, and waiting for its scans. */

#include <fcntl.h>
#include <stdlib.h>
#include <sys/epoll.h>

#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "../axis/search.h"
#include "../wait.h"
#include "skew.h"
#include "stream.h"

/* Another program that is starting a stream has the device open for a moment. */
#define OPEN_PATIENCE_MS	500
/* A bus misses its first ticks while it checks its sensors, which can take this long. */
#define SETTLING_TIME		(2 * SECOND)
/* On a slow port, that check takes this long for a sensor that answers. */
#define CHECK_TIME		(30 * MS)

static void add_source(struct siko_stream *stream, struct trace *trace)
{
	struct source *source = &stream->sources[stream->source_count++];
	int timeout_ms = stream->options.is_snapshot ? 0 : stream->context->timeout_ms;

	trace->source = source;
	source->traces = stream->traces;
	source->trace_count = stream->trace_count;
	source->wanted_trigger = stream->options.trigger;
	source->feed.fd = -1;
	source->feed.patience = MS * (timeout_ms < 0 || timeout_ms > OPEN_PATIENCE_MS ?
				      OPEN_PATIENCE_MS : timeout_ms);
}

static void add_trace(struct siko_stream *stream, struct trace *trace)
{
	struct scale unused;

	trace->reading.fault = FAULT_NO_SCAN;
	/*
	 * Reading the scale makes the driver adopt the resolution of a sensor that was replaced.
	 * During a stream, the driver would refuse that sensor instead.
	 */
	attribute_read_scale(trace->axis, &unused);

	for (const struct trace *other = stream->traces; other < trace; other++) {
		if (same_device(other->axis, trace->axis))
			trace->source = other->source;
	}
	if (!trace->source)
		add_source(stream, trace);
}

/* A trigger may come as soon as the stream is open, so each bus must be ready by then. */
static void wait_for_buses(const struct siko_stream *stream)
{
	int sensors = 0;

	for_each_source(stream, source) {
		const struct feed *feed = &source->feed;

		if (feed->has_trigger && feed->axes[0]->address && feed->count > sensors)
			sensors = feed->count;
	}
	sleep_ns(sensors * CHECK_TIME);
}

static int start(struct siko_stream *stream, struct siko_axis *const *axes)
{
	int ret = 0;

	for (size_t i = 0; i < stream->trace_count && !ret; i++) {
		stream->traces[i].axis = axes[i];
		ret = axes[i]->context == stream->context ? axis_follow(axes[i]) :
		      context_fail(stream->context, -EINVAL, "the axes are of several contexts");
	}
	if (ret)
		return ret;

	for (size_t i = 0; i < stream->trace_count; i++)
		add_trace(stream, &stream->traces[i]);
	for_each_source(stream, source)
		ret = ret ?: source_prepare(source);
	ret = ret ?: pace_choose(stream);

	/* Start the leader last, so that the other sources have scans to go with its first scan. */
	for_each_source(stream, source) {
		if (!ret && source != stream->leader)
			ret = source_start(source);
	}
	ret = ret ?: source_start(stream->leader);
	if (ret)
		return ret;

	wait_for_buses(stream);
	/*
	 * Incomplete rows may be skipped while a clocked bus settles, but no trigger event may be.
	 */
	stream->settled_at = clock_ns(CLOCK_BOOTTIME) +
			     (stream->leader->feed.has_trigger ? 0 : SETTLING_TIME);

	return 0;
}

int stream_open(struct siko_axis *const *axes, size_t count, const struct stream_options *options,
		struct siko_stream **result)
{
	struct siko_stream *stream;
	int ret;

	*result = NULL;
	if (!count)
		return -EINVAL;

	stream = malloc(sizeof(*stream));
	if (!stream)
		return context_out_of_memory(axes[0]->context);
	*stream = (struct siko_stream){
		axes[0]->context, calloc(count, sizeof(struct trace)), count,
		calloc(count, sizeof(struct source)), .options = *options,
		.epoll = -1, .timer = -1, .polled_fd = -1,
	};

	ret = stream->traces && stream->sources ? start(stream, axes) :
						  context_out_of_memory(stream->context);
	if (ret)
		siko_stream_close(stream);
	else
		*result = stream;

	return ret;
}

int siko_stream_open(struct siko_axis *const *axes, size_t count, double rate,
		     struct siko_stream **stream)
{
	return stream_open(axes, count, &(struct stream_options){ rate }, stream);
}

void siko_stream_close(struct siko_stream *stream)
{
	if (!stream)
		return;

	wait_close(stream->epoll, &stream->polled_fd);
	wait_close(-1, &stream->timer);
	wait_close(-1, &stream->epoll);
	for (size_t i = 0; i < stream->source_count; i++)
		source_close(&stream->sources[i]);
	free(stream->sources);
	free(stream->traces);
	free(stream);
}

static void poll_source(struct siko_stream *stream, const struct source *source)
{
	if (source == stream->polled && (!source || source->back_at == stream->polled_back_at))
		return;

	wait_close(stream->epoll, &stream->polled_fd);
	stream->polled = source;
	if (!source)
		return;

	stream->polled_back_at = source->back_at;
	stream->polled_fd = fcntl(source->feed.fd, F_DUPFD_CLOEXEC, 0);
	/* If this fails, the timer still wakes the user. */
	wait_add(stream->epoll, stream->polled_fd, EPOLLIN);
}

/* Make the user's descriptor readable when @source has a scan, or after @delay. */
static void prepare_descriptor(struct siko_stream *stream, const struct source *source, s64 delay)
{
	if (stream->epoll < 0)
		return;

	poll_source(stream, source_is_gone(source) ? NULL : source);
	wait_set_timer(stream->timer, delay > 0 ? delay : 1);
}

/* More scans may be in the queue already, and the feed's descriptor does not show those. */
static void prepare_for_next_scan(struct siko_stream *stream)
{
	const struct source *leader = stream->leader;
	bool may_have_more = leader->next < leader->end || leader->gone_at;

	prepare_descriptor(stream, leader, may_have_more ? 0 : RETRY_INTERVAL);
}

int siko_stream_next(struct siko_stream *stream, int timeout_ms)
{
	s64 deadline = deadline_in(timeout_ms);
	int ret;

	do {
		if (merge_next_scan(stream)) {
			skew_check_row(stream);
			pace_after_row(stream);
			prepare_for_next_scan(stream);
			return 0;
		}
		ret = wait_readable(stream->awaited->feed.fd,
				    stream->wake_at < deadline ? stream->wake_at : deadline);
	} while (!ret || (ret == -ETIMEDOUT && stream->wake_at < deadline));

	prepare_descriptor(stream, stream->awaited, stream->wake_at - now_ns());
	for (size_t i = 0; i < stream->trace_count; i++)
		stream->traces[i].reading = (struct siko_reading){ FAULT_NO_SCAN, stream->time };

	return context_fail(stream->context, ret, "waiting for a scan: %s", wait_failure(ret));
}

int siko_stream_fd(struct siko_stream *stream)
{
	int ret;

	if (stream->epoll >= 0)
		return stream->epoll;

	ret = wait_open(stream->context, &stream->epoll, &stream->timer);
	if (ret) {
		wait_close(-1, &stream->timer);
		wait_close(-1, &stream->epoll);
		return ret;
	}
	prepare_for_next_scan(stream);

	return stream->epoll;
}

const struct siko_reading *siko_stream_reading(const struct siko_stream *stream, size_t index)
{
	return index < stream->trace_count ? &stream->traces[index].reading : NULL;
}

int64_t siko_stream_time(const struct siko_stream *stream)
{
	return stream->time;
}

uint64_t siko_stream_lost(const struct siko_stream *stream)
{
	uint64_t lost = 0;

	for_each_source(stream, source)
		lost += source->dropped;

	return lost;
}
