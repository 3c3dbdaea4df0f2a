// SPDX-License-Identifier: LGPL-2.1-or-later
/* Choosing a stream's leader, the devices that run in step with it, and their rates. */

#include <math.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/trigger.h"
#include "../text/number.h"
#include "../wait.h"
#include "stream.h"

/* A scan may take this much of a period, which leaves some room for a busy board. */
#define MOST_LOAD	0.88
/* A rate that loads the wire by no more than this share is safe without a trial, on any port. */
#define SURE_LOAD	0.125
/* A trial measures a device's real rate. It lasts at least TRIAL_SCANS and TRIAL_TIME. */
#define TRIAL_SCANS	4
#define TRIAL_TIME	(20 * MS)
#define TRIAL_TIMEOUT	(5 * SECOND)
/* A very slow stream runs at this rate until its first row, so that the row comes promptly. */
#define FIRST_ROW_RATE	4

/* The file reads "[least step most]". */
static int read_range(const struct siko_axis *axis, double *least, double *most)
{
	char range[VALUE_SIZE];
	int ret = attribute_read(axis, AVAILABLE(NAME_SAMPLING_FREQUENCY), range);

	if (ret || !strchr(range, ' '))
		return ret ?: -EIO;
	*least = number_parse(range + 1);
	*most = number_parse(strrchr(range, ' ') + 1);

	return 0;
}

int pace_check_rate(const struct siko_axis *axis, const char *name, double rate)
{
	const struct scale hertz = { FREQUENCY, 1 };
	SCOPED_POOL pool = { };
	double least, most;
	int ret = read_range(axis, &least, &most);

	if (ret)
		return attribute_fail(axis, name, ret);
	if (rate >= least && rate <= most)
		return 0;

	return context_fail(axis->context, -ERANGE, "%s: %s: out of the range %s to %s", axis->name,
			    name, format_amount(&pool, hertz, least),
			    format_amount(&pool, hertz, most));
}

double pace_highest_rate(const struct siko_axis *axis)
{
	double least, most;

	return read_range(axis, &least, &most) ? 0 : most;
}

double pace_round_down(double rate)
{
	int whole = fmax(1, fmin(rate, 1000));

	if (rate >= 1000)
		return floor(rate / 1000) * 1000;
	while (1000 % whole)
		whole--;

	return whole;
}

static void set_rate(struct source *source, double rate, bool is_own)
{
	source->feed.rate = rate;
	source->feed.has_own_rate = is_own;
	source->period = SECOND / rate;
}

/* A @rate of 0 stands for the device's sampling_frequency. */
static int take_rate(struct source *source, double rate)
{
	const struct siko_axis *axis = source->feed.axes[0];
	char value[VALUE_SIZE];
	bool is_own = rate;
	int ret;

	if (!is_own) {
		ret = attribute_read(axis, NAME_SAMPLING_FREQUENCY, value);
		if (ret)
			return attribute_fail(axis, NAME_SAMPLING_FREQUENCY, ret);
		rate = number_parse(value);
	}

	ret = pace_check_rate(axis, "rate", rate);
	if (!ret)
		set_rate(source, rate, is_own);

	return ret;
}

static bool is_on_a_pin(const struct source *source)
{
	return trigger_is_a_pin(source->feed.axes[0]->context, source->trigger);
}

/* Each edge of a pin must make a row. Otherwise the slowest device leads. */
static bool should_lead(const struct source *source, const struct source *leader)
{
	if (is_on_a_pin(source) != is_on_a_pin(leader))
		return is_on_a_pin(source);

	return source->period > leader->period;
}

/*
 * Whether two sources can latch together. Two pins are assumed to be the same signal, because
 * nothing tells whether they are. If they are not, the sources' scans never pair up.
 */
static bool is_in_step(const struct source *a, const struct source *b)
{
	return (!strcmp(a->trigger, b->trigger) || (is_on_a_pin(a) && is_on_a_pin(b))) &&
	       feed_can_be_synchronous(a->feed.axes[0]) && feed_can_be_synchronous(b->feed.axes[0]);
}

/* The rate of the scans that a started source delivers, or 0 if they do not come */
static double measure_rate(struct source *source)
{
	s64 deadline = now_ns() + TRIAL_TIMEOUT, first = 0, last = 0;
	int scans = 0;

	while (scans < TRIAL_SCANS || last - first < TRIAL_TIME) {
		if (source_peek(source, &last)) {
			source_skip(source);
			first = scans++ ? first : last;
		} else if (source_is_gone(source) ||
			   wait_readable(source->feed.fd, deadline) == -ETIMEDOUT) {
			return 0;
		}
	}

	return (double)(scans - 1) * SECOND / (last - first);
}

/*
 * Lower @rate until the device can keep up. The time for a scan depends on the port, and on the
 * axes that other programs and limits add to the scan. So it is measured, in a trial at a higher
 * rate.
 */
static int fit_rate(struct source *source, double *rate)
{
	double highest = pace_highest_rate(source->feed.axes[0]), reached;
	int ret;

	if (!highest || *rate * source->feed.count <= SURE_LOAD * highest)
		return 0;

	set_rate(source, fmin(2 * *rate, highest), true);
	ret = source_start(source);
	if (ret)
		return ret;
	reached = measure_rate(source);
	source_stop(source);

	if (reached && MOST_LOAD * reached < *rate)
		*rate = fmin(*rate, pace_round_down(MOST_LOAD * reached));

	return 0;
}

static int choose_common_rate(struct siko_stream *stream)
{
	double rate = stream->leader->feed.rate;
	int ret = 0;

	for_each_source(stream, source) {
		if (source->makes_rows && !stream->options.rate)
			ret = ret ?: fit_rate(source, &rate);
	}

	if (SECOND / rate > LONGEST_FIRST_WAIT)
		stream->later_rate = rate;
	for_each_source(stream, source) {
		if (!source->makes_rows)
			continue;
		set_rate(source, rate, true);
		if (stream->later_rate)
			source->feed.rate = FIRST_ROW_RATE;
	}

	return ret;
}

int pace_choose(struct siko_stream *stream)
{
	int ret, in_step = 0;

	for_each_source(stream, source) {
		ret = take_rate(source, stream->options.rate);
		if (ret)
			return ret;
		if (!stream->leader || should_lead(source, stream->leader))
			stream->leader = source;
	}
	stream->is_on_a_pin = is_on_a_pin(stream->leader);

	for_each_source(stream, source) {
		source->makes_rows = source == stream->leader || is_in_step(source, stream->leader);
		source->feed.shares_its_time = stream->source_count > 1;
		in_step += source->makes_rows;
	}
	/*
	 * If no device is in step with the leader, the leader's feed need not be synchronous. It
	 * then keeps scans that were latched late, and so reaches its full rate.
	 */
	if (in_step == 1)
		return 0;

	ret = stream->leader->feed.has_trigger ? 0 : choose_common_rate(stream);
	for_each_source(stream, source)
		source->feed.is_synchronous = source->makes_rows;

	return ret;
}

void pace_after_row(struct siko_stream *stream)
{
	if (!stream->later_rate)
		return;

	for_each_source(stream, source) {
		if (source->makes_rows)
			source_change_rate(source, stream->later_rate);
	}
	stream->later_rate = 0;
}
