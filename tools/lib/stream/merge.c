// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Merging the scans of a stream's devices into its next row, without waiting. stream.h defines the
 * terms.
 *
 * The sources that share the leader's ticks or trigger make the rows: there is a row for each
 * instant at which any of them has a scan. Every other source adds its nearest scan.
 */

#include <stdlib.h>

#include "../axis/faults.h"
#include "../wait.h"
#include "stream.h"

/*
 * How long a row waits for a scan. A scan of a full bus arrives 150 ms after its latch, and a
 * remote scan takes longer.
 */
#define DELIVERY_TIME	(500 * MS)
/* Wake up this often, because poll() can miss a device's removal if the program is delayed. */
#define LONGEST_SLEEP	(500 * MS)
/* Each device timestamps a shared trigger itself, and the timestamps differ by up to this much. */
#define TRIGGER_SPREAD	(250 * US)

/* Tell the caller of merge_next_scan() to wait for @source, for at most @longest. Return false. */
static bool wait_for(struct siko_stream *stream, struct source *source, s64 longest)
{
	stream->awaited = source;
	stream->wake_at = now_ns() + MIN(longest, LONGEST_SLEEP);
	for_each_source(stream, other) {
		if (source_is_gone(other))
			stream->wake_at = MIN(stream->wake_at, other->retry_at);
	}

	return false;
}

/*
 * Return the instant of the source's next scan, or NEVER. Scans too late for their row are dropped.
 */
static s64 next_instant(const struct siko_stream *stream, struct source *source)
{
	/* In a long burst, a pin's edges can have the same instant, and each still makes a row. */
	s64 instant, first_new = stream->is_on_a_pin ? stream->instant : stream->instant + 1;

	while (source_peek(source, &instant)) {
		if (!source->feed.is_synchronous || instant >= first_new)
			return instant;
		source_take(source);
	}

	return NEVER;
}

/* Find the next row's @instant, and whether it is in a gap. Return false if it has yet to come. */
static bool find_instant(struct siko_stream *stream, s64 *instant, bool *is_gap)
{
	struct source *awaited = stream->leader;
	s64 first_scan = NEVER, tick, left;

	for_each_source(stream, source) {
		s64 next = source->makes_rows ? next_instant(stream, source) : NEVER;

		first_scan = MIN(first_scan, next);
		if (source->makes_rows && source_is_gone(awaited))
			awaited = source;
	}

	tick = gap_next_tick(stream);
	*is_gap = tick != NEVER;
	*instant = *is_gap ? tick : first_scan;
	left = *is_gap ? tick - source_now(stream->leader) : first_scan == NEVER ? NEVER : 0;
	if (left <= 0)
		return true;

	for_each_source(stream, source) {
		if (!source->makes_rows)
			nearest_drop_old(source);
	}

	return wait_for(stream, awaited, left);
}

/* How far a scan of @source may be from the @instant of a row that it goes into */
static s64 tolerance(const struct siko_stream *stream, const struct source *source, s64 instant)
{
	if (!source->makes_rows)
		return MAX(stream->leader->period, source->period);
	if (!source->feed.has_trigger)
		return 0;

	/*
	 * A pin gives a scan for every edge. With another trigger, a device may miss an event, and
	 * its next scan must not be used in place of the missing scan.
	 */
	return stream->is_on_a_pin ? TRIGGER_SPREAD :
				     MIN(TRIGGER_SPREAD, llabs(instant - stream->instant) / 2);
}

/* Return false if the source's scan for @instant may still come. */
static bool has_arrived(struct siko_stream *stream, struct source *source, s64 instant)
{
	s64 next, left;

	if ((!source->makes_rows && nearest_is_taken(source, instant)) ||
	    source_peek(source, &next) || source_is_gone(source) || source->is_silent)
		return true;

	left = instant + tolerance(stream, source, instant) + DELIVERY_TIME -
	       source_now(stream->leader);
	/* A trigger that never fires must not delay the rows of another device for good. */
	source->is_silent = left <= 0 && !source->makes_rows;

	return left <= 0 || wait_for(stream, source, left);
}

/* Return whether the source has a scan for @instant. That scan is then in its traces. */
static bool take_scan(struct siko_stream *stream, struct source *source, s64 instant)
{
	s64 next, allowed = tolerance(stream, source, instant);

	if (!source->makes_rows)
		return nearest_take(source, instant, allowed);
	if (stream->is_gap || !source_peek(source, &next) || next - instant > allowed)
		return false;
	source_take(source);

	return true;
}

/* Fill in the row's readings. Return whether each source that makes rows had a scan or has gone. */
static bool fill_row(struct siko_stream *stream, s64 instant, bool is_gap)
{
	bool is_full = true;

	stream->is_gap = is_gap;
	stream->time = instant;
	for_each_source(stream, source) {
		bool has_scan = take_scan(stream, source, instant);
		struct siko_reading none = { FAULT_NO_SCAN, instant };

		if (source->gone_at)
			none.fault = FAULT_GONE;
		for_each_trace_of(source, trace)
			trace->reading = has_scan ? trace->taken : none;
		source->is_unused = false;
		is_full &= has_scan || source->gone_at || !source->makes_rows;
		if (has_scan && source == stream->leader && !source->feed.has_trigger)
			stream->time = source->taken_at;
	}
	stream->instant = instant;

	return is_full;
}

bool merge_next_scan(struct siko_stream *stream)
{
	bool is_gap, is_full;
	s64 instant;

	for_each_source(stream, source)
		source_retry(source);

	do {
		if (!find_instant(stream, &instant, &is_gap))
			return false;
		for_each_source(stream, source) {
			if (!has_arrived(stream, source, instant))
				return false;
		}
		is_full = fill_row(stream, instant, is_gap);
	} while (!is_full && instant < stream->settled_at);

	for_each_source(stream, source) {
		for_each_trace_of(source, trace)
			speed_see(&trace->tracker.speed, &trace->reading,
				  trace->axis->speed_window);
		/*
		 * Ticks that were missed before the first row do not count as missed. A pin's
		 * missed edges do count, because they show that the pin chatters.
		 */
		if (stream->settled_at && source->feed.is_synchronous && !stream->is_on_a_pin)
			source->missed = 0;
	}
	stream->settled_at = 0;

	return true;
}
