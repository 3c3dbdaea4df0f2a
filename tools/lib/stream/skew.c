// SPDX-License-Identifier: LGPL-2.1-or-later
/* Telling the user when the positions in a row were not latched together. */

#include <stdlib.h>

#include "../text/number.h"
#include "skew.h"
#include "stream.h"

/* Latches without a common tick or trigger count as one instant only if they are this close. */
#define CHANCE_SKEW	(100 * US)

static bool are_in_step(const struct trace *a, const struct trace *b)
{
	return a->source->makes_rows && b->source->makes_rows;
}

static bool are_close(const struct trace *a, const struct trace *b)
{
	return llabs(a->reading.time - b->reading.time) <=
	       (are_in_step(a, b) ? USUAL_SKEW : CHANCE_SKEW);
}

/* A bus cannot send its request ahead of a trigger, so it always latches after an encoder. */
static bool are_bus_and_encoder_on_a_trigger(const struct trace *a, const struct trace *b)
{
	return are_in_step(a, b) && a->source->feed.has_trigger &&
	       !a->axis->address != !b->axis->address;
}

bool skew_is_one_instant(const struct siko_stream *stream, size_t first, size_t second)
{
	const struct trace *a = &stream->traces[first], *b = &stream->traces[second];

	return are_close(a, b) || are_bus_and_encoder_on_a_trigger(a, b);
}

static const char *reason_for(const struct trace *first, const struct trace *last)
{
	if (are_bus_and_encoder_on_a_trigger(first, last))
		return "after a trigger, a bus has to send its request first";
	if (are_in_step(first, last))
		return "the board was busy, or they share an SPI controller";
	if (first->source->feed.has_trigger || last->source->feed.has_trigger)
		return "they have no trigger in common, or it is too fast for one of them";

	return "with a remote board or an older driver, a row has each device's nearest scan";
}

void skew_check_row(struct siko_stream *stream)
{
	const struct trace *first = NULL, *last = NULL;
	SCOPED_POOL pool = { };
	s64 skew;

	for (size_t i = 0; i < stream->trace_count; i++) {
		const struct trace *trace = &stream->traces[i];

		if (trace->reading.fault)
			continue;
		if (!first || trace->reading.time < first->reading.time)
			first = trace;
		if (!last || trace->reading.time > last->reading.time)
			last = trace;
	}

	if (!first || are_close(first, last))
		return;

	skew = last->reading.time - first->reading.time;
	if (skew > stream->worst_skew)
		stream->worst_skew = skew;
	if (!stream->skewed_rows++ && !stream->options.is_snapshot)
		context_note(stream->context, SIKO_NOTE_WARNING,
			     "%s was latched %s ms after %s: %s", last->axis->name,
			     number_format(&pool, 1, (double)skew / MS), first->axis->name,
			     reason_for(first, last));
}
