// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "../../lib/settings/value.h"
#include "faults.h"
#include "source.h"

#define BLOCKS_PER_SECOND	20
#define CLOCK_FILE		"current_timestamp_clock"
/* 12,000 rpm */
#define ASSUMED_DEGREES_A_SECOND	72000

static double number_of(const struct axis *axis, const char *name)
{
	char value[VALUE_SIZE];

	return axis_read(axis, name, value) ? NAN : atof(value);
}

void source_add(struct source *source, struct trace *trace)
{
	const struct axis *axis = trace->axis;
	struct motion *motion = &trace->motion;
	s64 first;

	source->axis = source->axis ?: axis;
	source->traces = grow(source->traces, source->count + 1, sizeof(*source->traces));
	source->traces[source->count++] = trace;
	trace->source = source;

	if (axis_read_scale(axis, &trace->scale))
		warnx("%s gives no scale now, so its column is in counts", axis->name);
	motion->wrap = axis_wrap(axis, &first);
	motion->fastest = number_of(axis, settings[SPEED_LIMIT].name);
	motion->is_bound = motion->fastest > 0;
	if (!motion->is_bound)
		motion->fastest = ASSUMED_DEGREES_A_SECOND / trace->scale.step;
	channel_enable(axis->channel);
}

/* libiio disables the buffer before it finds the device busy, which would stop that reader. */
static void check_buffer_is_free(const struct device *device)
{
	const char *path = format("/dev/%s", device->id);
	int fd = open(path, O_RDONLY | O_NONBLOCK);

	if (fd < 0 && errno == EBUSY)
		errx(EXIT_FAILED, "another program is reading %s; 'sikoctl doctor' says which",
		     path);
	if (fd < 0)
		err(EXIT_FAILED, "%s", path);
	close(fd);
}

void source_check(struct source *source)
{
	const struct axis *axis = source->axis;
	const char *problem = NULL;
	char range[VALUE_SIZE];

	if (options.rate && !axis_read(axis, AVAILABLE(NAME_SAMPLING_FREQUENCY), range))
		problem = value_parse_among(forever, range, &settings[SAMPLING_FREQUENCY],
					    format("%.6f", options.rate), (struct scale){ }, false,
					    source->new_rate);
	if (problem)
		errx(EXIT_USAGE, "%s: --rate: %s", axis->name, problem);
	if (!options.uri)
		check_buffer_is_free(axis->device);

	source->rate = options.rate ?: number_of(axis, NAME_SAMPLING_FREQUENCY);
	if (!(source->rate > 0))
		axis_fail(axis, NAME_SAMPLING_FREQUENCY, -ENOENT);
}

/* Leave in @old what is to be put back. */
static int change(const struct axis *axis, const char *name, const char *value, char *old)
{
	int ret = axis_read(axis, name, old);
	bool same = !ret && !strcmp(old, value);

	if (!ret && !same)
		ret = axis_write(axis, name, value);
	if (ret || same)
		*old = 0;

	return ret;
}

/* Another board's clocks cannot be read from here, so there the device's is changed. */
static int choose_clock(struct source *source, bool shares_its_time)
{
	char name[VALUE_SIZE];
	int ret;

	if (!options.uri) {
		ret = axis_read(source->axis, CLOCK_FILE, name);
		name[ret ? 0 : strcspn(name, "\n")] = 0;
		return timebase_start(&source->timebase, name, SECOND / source->rate) ? 0 :
		       ret ?: -EINVAL;
	}

	ret = change(source->axis, CLOCK_FILE, "boottime", source->old_clock);
	if (ret)
		warnx("%s: its clock cannot be changed, as when a program waits for its events; %s",
		      source->axis->name, shares_its_time ? "record on that board" :
		      "setting that board's time will bend the recording");

	return shares_its_time ? ret : 0;
}

int source_start(struct source *source, bool shares_its_time)
{
	const struct axis *axis = source->axis;
	int ret = 0;

	source->missed = number_of(axis, "missed_scan_count");
	source->dropped = number_of(axis, "dropped_scan_count");
	for (int i = 0; i < source->count; i++)
		source->traces[i]->motion.period = SECOND / source->rate;

	if (options.rate)
		ret = change(axis, NAME_SAMPLING_FREQUENCY, source->new_rate, source->old_rate);
	if (ret)
		warnx("%s: --rate: %s", axis->name, explain_error(ret));

	return ret ?: choose_clock(source, shares_its_time) ?:
	       stream_start(&source->stream, axis->device, source->rate,
			    fmin(source->rate / BLOCKS_PER_SECOND,
				 shares_its_time ? INFINITY : options.count ?: INFINITY));
}

/* The counters have 32 bits. One of a device that has gone counts as unchanged. */
static double growth(const struct source *source, const char *counter, double before)
{
	return fmax(0, fmod(number_of(source->axis, counter) - before + 0x1p32, 0x1p32));
}

void source_stop(struct source *source)
{
	source->missed = growth(source, "missed_scan_count", source->missed);
	source->dropped = growth(source, "dropped_scan_count", source->dropped);
	stream_stop(&source->stream);
	if (*source->old_rate)
		axis_write(source->axis, NAME_SAMPLING_FREQUENCY, source->old_rate);
	if (*source->old_clock && axis_write(source->axis, CLOCK_FILE, source->old_clock))
		warnx("%s: its " CLOCK_FILE " stays boottime", source->axis->name);
}

static int refill(struct source *source)
{
	int scans = stream_refill(&source->stream);

	if (scans == -ETIMEDOUT && !options.uri)
		scans = isnan(number_of(source->axis, NAME_SAMPLING_FREQUENCY)) ? -ENODEV : -EAGAIN;
	if (scans < 0) {
		source->error = scans == -EAGAIN ? 0 : scans;
		return scans;
	}

	source->scan = 0;
	source->scans = scans;
	if (!options.uri)
		timebase_look(&source->timebase);

	return 0;
}

int source_next(struct source *source)
{
	int scan, ret;
	s64 time;

	for (;;) {
		ret = source->error ?: source->scan < source->scans ? 0 : refill(source);
		if (ret)
			return ret;
		if (!source->scans)
			continue;

		scan = source->scan++;
		time = stream_time(&source->stream, scan);
		if (options.uri || timebase_convert(&source->timebase, &time))
			break;
		/* The clock was set twice around it. It counts as one that the buffer lost. */
		source->dropped--;
	}

	for (int i = 0; i < source->count; i++) {
		struct trace *trace = source->traces[i];
		s64 counts;
		bool good = stream_value(&source->stream, scan, trace->axis->channel, &counts);

		motion_add(&trace->motion, good ? &counts : NULL, time);
		trace->behind = trace->ahead;
		trace->ahead = (struct sample){
			good, time, counts, trace->motion.travel, trace->motion.breaks,
		};
	}
	source->has_behind = source->has_ahead;
	source->has_ahead = true;

	return 0;
}

void source_catch_up(struct source *source, s64 time)
{
	while (!source->error && !interrupted && time > source->quiet_until &&
	       (!source->has_ahead || source->traces[0]->ahead.time < time)) {
		s64 asked = clock_ns(CLOCK_BOOTTIME);

		/* A trigger may never fire. */
		if (source_next(source) == -EAGAIN && source->stream.triggered)
			source->quiet_until = asked + SECOND / 2;
	}
}

bool source_take(struct source *source, s64 time, s64 tolerance)
{
	const struct trace *first = source->traces[0];
	s64 ahead = source->has_ahead ? llabs(first->ahead.time - time) : INT64_MAX;
	s64 behind = source->has_behind ? llabs(first->behind.time - time) : INT64_MAX;
	bool found = ahead <= tolerance || behind <= tolerance;

	for (int i = 0; i < source->count; i++) {
		struct trace *trace = source->traces[i];

		trace->row_before = trace->row;
		trace->row = ahead < behind ? trace->ahead : trace->behind;
		if (!found)
			trace->row = (struct sample){ };
	}
	source->has_behind = false;
	source->has_ahead &= !found || ahead >= behind;

	return found;
}
