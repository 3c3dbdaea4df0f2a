// SPDX-License-Identifier: GPL-2.0-only
/* The reader threads. Each reads one device, as a stream or else by single readings. */

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "../common/clock.h"
#include "reader.h"
#include "recipe.h"
#include "threads.h"

#define REVIEW_INTERVAL		(500 * MS)
/* Single readings pause while the reader retries opening a stream, so a retry must be brief. */
#define RETRY_TIMEOUT_MS	20

/**
 * struct reader - one thread
 * @served: the entries of the state that this reader fills
 * @rate: readings a second
 * @context: this thread's own context
 * @axes: one for each entry
 * @limits: a watch on the limits of each axis
 * @limit_fds: the descriptors of those watches
 * @limit_states: what each watch has reported last
 * @stream: the device's stream, or NULL
 * @reads_singly: the reader has no stream, and takes single readings instead
 * @may_lack_calibration: an axis has been gone or uncalibrated in this REVIEW_INTERVAL
 * @seen_changes: board_changes when the names were last looked up
 * @log: the last message about the stream
 */
struct reader {
	struct reader_axes served;
	double rate;
	struct siko_context *context;
	struct siko_axis *axes[MOST_READER_AXES];
	struct siko_limits *limits[MOST_READER_AXES];
	struct pollfd limit_fds[MOST_READER_AXES];
	int limit_states[MOST_READER_AXES];
	struct siko_stream *stream;
	bool reads_singly;
	bool may_lack_calibration;
	unsigned int seen_changes;
	struct log_subject log;
};

static atomic_bool has_reader[MOST_ENTRIES];
static atomic_uint board_changes;

void readers_note_change(void)
{
	board_changes++;
}

bool entry_has_reader(int index)
{
	return has_reader[index];
}

static bool is_past_a_limit(struct reader *reader, int i)
{
	int state;

	while (reader->limit_fds[i].revents &&
	       (state = siko_limits_wait(reader->limits[i], 0)) >= 0)
		reader->limit_states[i] = state;

	return reader->limit_states[i] & (SIKO_LIMIT_RISING | SIKO_LIMIT_FALLING);
}

static struct sample sample_of(struct reader *reader, int i, const struct siko_reading *reading)
{
	enum dimension dimension = dimension_of_si_unit(siko_axis_unit(reader->axes[i]));
	double factor = display_units_per_si_unit(dimension), position, speed;
	struct sample sample = sample_without_position(siko_reading_fault(reading),
						       siko_reading_time(reading));

	sample.scale.dimension = dimension;
	if (!siko_reading_position(reading, &position)) {
		reader->may_lack_calibration |= !strcmp(sample.fault, FAULT_GONE) ||
						!strcmp(sample.fault, "uncalibrated");
		return sample;
	}

	sample.scale.step = factor * siko_reading_resolution(reading);
	sample.position = factor * position;
	if (siko_reading_speed(reading, &speed))
		sample.speed = factor * speed;
	sample.warns = siko_reading_warns(reading);
	sample.is_past_a_limit = is_past_a_limit(reader, i);

	return sample;
}

/* Put the @readings of @count axes into the state, starting with the reader's axis @first. */
static void publish(struct reader *reader, int first, const struct siko_reading *const *readings,
		    int count)
{
	struct sample samples[MOST_READER_AXES];

	poll(reader->limit_fds + first, count, 0);
	for (int i = 0; i < count; i++)
		samples[i] = sample_of(reader, first + i, readings[i]);
	recipe_judge_and_put(reader->served.indices + first, readings, samples, count);
}

static void publish_fault(const struct reader *reader, const char *fault)
{
	struct sample sample = sample_without_position(fault, clock_ns(CLOCK_BOOTTIME));

	for (int i = 0; i < reader->served.count; i++)
		state_put_samples(&reader->served.indices[i], &sample, 1);
}

static void take_scan(struct reader *reader)
{
	const struct siko_reading *readings[MOST_READER_AXES];

	if (siko_stream_next(reader->stream, REVIEW_INTERVAL / MS))
		return;

	for (int i = 0; i < reader->served.count; i++)
		readings[i] = siko_stream_reading(reader->stream, i);
	publish(reader, 0, readings, reader->served.count);
}

static void take_single_readings(struct reader *reader)
{
	s64 next = now_ns() + SECOND / reader->rate;

	for (int i = 0; i < reader->served.count; i++) {
		const struct siko_reading *reading;

		siko_read(reader->axes[i], &reading);
		publish(reader, i, &reading, 1);
	}
	sleep_ns(next - now_ns());
}

/* On a device with a trigger, a stream would have a scan only when the trigger fires. */
static bool has_a_trigger(const struct reader *reader)
{
	char trigger[NAME_SIZE];

	return !siko_get(reader->axes[0], "trigger", trigger, sizeof(trigger)) &&
	       strcmp(trigger, "clock");
}

/*
 * Open the stream, or fall back to single readings if the device is busy or refuses the rate. udev
 * lets the group siko stream a device only after it has restored the calibration. So missing
 * permission is no reason to fall back: single readings could be uncalibrated.
 */
static void open_stream(struct reader *reader)
{
	const char *name = reader->served.labels[0];
	int ret;

	siko_context_set_timeout(reader->context, reader->reads_singly ? RETRY_TIMEOUT_MS : -1);
	ret = siko_stream_open(reader->axes, reader->served.count, reader->rate, &reader->stream);
	siko_context_set_timeout(reader->context, -1);

	reader->reads_singly = ret == -EBUSY || ret == -ERANGE || (ret && reader->reads_singly);
	if (ret)
		log_news(&reader->log, "%s%s", reader->reads_singly ? "reading singly: " : "",
			 siko_context_error(reader->context));
	else
		log_news(&reader->log, "streaming the device of %s", name);
	if (ret && !reader->reads_singly)
		publish_fault(reader, ret == -ENOENT ? FAULT_GONE : FAULT_UNREADABLE);
}

static void choose_way_to_read(struct reader *reader)
{
	bool is_triggered = has_a_trigger(reader);

	/*
	 * Keep to single readings while the device has a trigger or an axis may be uncalibrated. A
	 * new stream would not know that an encoder has come back without its calibration.
	 */
	if (reader->reads_singly && (is_triggered || reader->may_lack_calibration))
		return;
	if (!reader->stream)
		open_stream(reader);
	if (!reader->stream || !is_triggered)
		return;

	siko_stream_close(reader->stream);
	reader->stream = NULL;
	reader->reads_singly = true;
	log_news(&reader->log, "reading singly: the device of %s has a trigger",
		 reader->served.labels[0]);
}

/*
 * Return false if a name has become ambiguous, or means another axis. A second axis may have been
 * given the same label, or a sensor may have been described anew.
 */
static bool names_still_fit(struct reader *reader)
{
	unsigned int changes = board_changes;

	for (int i = 0; i < reader->served.count && changes != reader->seen_changes; i++) {
		const char *name = state_axis_name(reader->served.indices[i]);
		struct siko_axis *axis;
		int ret = siko_find(reader->context, name, &axis);

		if (ret ? ret == -EINVAL : axis != reader->axes[i])
			return false;
	}
	reader->seen_changes = changes;

	return true;
}

static bool find_axes(struct reader *reader)
{
	for (int i = 0; i < reader->served.count; i++) {
		struct siko_axis **axis = &reader->axes[i];

		if (siko_find(reader->context, state_axis_name(reader->served.indices[i]), axis) ||
		    strcmp(siko_axis_label(*axis), reader->served.labels[i]) ||
		    siko_limits_open(*axis, &reader->limits[i]))
			return false;
		reader->limit_fds[i] = (struct pollfd){ siko_limits_fd(reader->limits[i]), POLLIN };
	}

	return true;
}

static void read_axes(struct reader *reader)
{
	while (names_still_fit(reader)) {
		s64 review_at;

		choose_way_to_read(reader);
		review_at = now_ns() + REVIEW_INTERVAL;
		if (!reader->stream && !reader->reads_singly) {
			sleep_ns(REVIEW_INTERVAL);
			continue;
		}

		reader->may_lack_calibration = false;
		while (now_ns() < review_at) {
			if (reader->stream)
				take_scan(reader);
			else
				take_single_readings(reader);
		}
	}
}

static void end_reader(struct reader *reader)
{
	publish_fault(reader, FAULT_GONE);
	siko_stream_close(reader->stream);
	for (int i = 0; i < reader->served.count; i++) {
		siko_limits_close(reader->limits[i]);
		has_reader[reader->served.indices[i]] = false;
	}
	siko_context_free(reader->context);
	free(reader);
}

static void *run(void *reader)
{
	if (find_axes(reader))
		read_axes(reader);
	end_reader(reader);

	return NULL;
}

void reader_start(const struct reader_axes *axes, double rate)
{
	struct reader *reader = malloc(sizeof(*reader));

	if (!reader)
		out_of_memory();
	*reader = (struct reader){ *axes, rate, siko_context_new(NULL),
				   .seen_changes = board_changes };
	if (!reader->context)
		out_of_memory();

	for (int i = 0; i < axes->count; i++)
		has_reader[axes->indices[i]] = true;
	if (!spawn(run, reader))
		end_reader(reader);
}
