// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Making a stream's next scan, without waiting. A source is one device of the stream, and the
 * leader is the slowest source. Each scan of the leader makes a scan of the stream. Every other
 * source adds its nearest scan that is within one period of the leader and was not used before.
 */

#include <stdlib.h>

#include "../axis/faults.h"
#include "../wait.h"
#include "stream.h"

/* From its latch, a scan of a full bus takes 150 ms to arrive, and a remote scan longer. */
#define DELIVERY_TIME	(500 * MS)
/* No scan of the leader arrives later than this, even from a bus on which all sensors time out. */
#define LATEST_DELIVERY	(2 * SECOND)
/* poll() misses a device's removal if the program is held up just then, so look this often. */
#define LONGEST_SLEEP	(500 * MS)

static s64 earlier(s64 a, s64 b)
{
	return a < b ? a : b;
}

/* Wait for @source, but at most for @longest. Return false. */
static bool wait_for(struct siko_stream *stream, struct source *source, s64 longest)
{
	stream->awaited = source;
	stream->wake_at = now_ns() + earlier(longest, LONGEST_SLEEP);
	for_each_source(stream, other) {
		if (source_is_gone(other))
			stream->wake_at = earlier(stream->wake_at, other->retry_at);
	}

	return false;
}

/* While the leader is silent, the other sources' buffers must not fill up. */
static void drop_old_scans(struct siko_stream *stream)
{
	s64 time;

	for_each_source(stream, source) {
		while (source != stream->leader && source_peek(source, &time) &&
		       time < source_now(source) - LATEST_DELIVERY)
			source_take(source);
	}
}

/* While the leader's device is gone, the stream goes on at the leader's rate. */
static s64 next_tick_in_gap(const struct siko_stream *stream)
{
	const struct source *leader = stream->leader;
	s64 oldest = source_now(leader) - BACKLOG_SECONDS * SECOND;
	s64 tick = stream->time + leader->period;

	/* The user hears of each gap, and without delay. */
	if (stream->time == leader->taken_at)
		return stream->time ? earlier(tick, leader->gone_at) : leader->gone_at;

	return tick < oldest ? oldest : tick;
}

/*
 * Find the @time of the next scan. @is_gap says that the leader's device was gone at that time.
 * Return false if the scan has yet to come.
 */
static bool find_time(struct siko_stream *stream, s64 *time, bool *is_gap)
{
	struct source *leader = stream->leader;
	bool has_scan = source_peek(leader, time);
	s64 tick = leader->gone_at ? next_tick_in_gap(stream) : 0;
	s64 left = has_scan ? 0 : NEVER;

	*is_gap = leader->gone_at && (source_is_gone(leader) || tick <= leader->back_at);
	if (*is_gap) {
		*time = tick;
		left = tick - source_now(leader);
	}
	if (left <= 0)
		return true;

	drop_old_scans(stream);

	return wait_for(stream, leader, left);
}

/* Take the source's scans up to the nearest to @time. Return false if that scan has yet to come. */
static bool catch_up(struct siko_stream *stream, struct source *source, s64 time)
{
	s64 next, distance, left, tolerance = stream->leader->period;
	bool has_next;

	while ((has_next = source_peek(source, &next)) && next <= time)
		source_take(source);

	distance = source->is_unused ? llabs(time - source->taken_at) : NEVER;
	if (has_next && next - time < distance && next - time <= tolerance)
		source_take(source);
	if (has_next || distance <= source->period / 2 || source_is_gone(source) ||
	    source->is_silent)
		return true;

	left = time + tolerance + DELIVERY_TIME - source_now(stream->leader);
	source->is_silent = left <= 0;

	return source->is_silent || wait_for(stream, source, left);
}

static void deliver(struct siko_stream *stream, struct source *source, s64 time)
{
	bool is_near = source->is_unused &&
		       llabs(time - source->taken_at) <= stream->leader->period;

	for_each_trace_of(source, trace) {
		if (is_near)
			trace->reading = trace->taken;
		else
			trace->reading = (struct siko_reading){
				source->gone_at ? FAULT_GONE : FAULT_NO_SCAN, time,
			};
		speed_see(&trace->tracker.speed, &trace->reading, trace->axis->speed_window);
	}
	source->is_unused = false;
}

bool merge_next_scan(struct siko_stream *stream)
{
	bool is_gap;
	s64 time;

	for_each_source(stream, source)
		source_retry(source);
	if (!find_time(stream, &time, &is_gap))
		return false;

	for_each_source(stream, source) {
		if (source != stream->leader && !catch_up(stream, source, time))
			return false;
	}
	if (!is_gap)
		source_take(stream->leader);

	stream->time = time;
	for_each_source(stream, source)
		deliver(stream, source, time);

	return true;
}
