// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Timing the rows of a gap. A gap is a time in which every source that makes rows has gone. The
 * stream then goes on making rows at its usual rate, with the fault "gone".
 */

#include "../wait.h"
#include "stream.h"

s64 gap_next_tick(const struct siko_stream *stream)
{
	s64 tick = stream->time + stream->leader->period, gone_at = 0, back_at = NEVER;

	for_each_source(stream, source) {
		if (!source->makes_rows)
			continue;
		if (!source->gone_at)
			return NEVER;
		gone_at = MAX(gone_at, source->gone_at);
		back_at = MIN(back_at, source_is_gone(source) ? NEVER : source->back_at);
	}

	/* The first row of a gap comes at once, so that even a short gap is reported. */
	if (!stream->is_gap)
		tick = stream->time ? MIN(tick, gone_at) : gone_at;
	else
		tick = MAX(tick, source_now(stream->leader) - BACKLOG_SECONDS * SECOND);

	return tick <= back_at ? tick : NEVER;
}
