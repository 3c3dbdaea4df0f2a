// SPDX-License-Identifier: LGPL-2.1-or-later
/* The feed for a remote device: setting up its buffer0 through libiio, and undoing that later. */

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../axis/attribute.h"
#include "../axis/backend.h"
#include "../axis/sigpipe.h"
#include "../text/number.h"
#include "../thread.h"
#include "../wait.h"
#include "pump.h"

#define BLOCKS_PER_SECOND	20
#define STOP_PATIENCE_MS	500
#define CLOCK_FILE		"current_timestamp_clock"
/* The largest pipe that Linux allows an ordinary user by default */
#define PIPE_BYTES		(1024 * 1024)

/* Set the attribute to @value. If that changes it, keep its previous value in @old. */
static int change(const struct siko_axis *axis, const char *name, const char *value, char *old)
{
	char present[VALUE_SIZE];
	int ret = attribute_read(axis, name, present);

	present[strcspn(present, "\n")] = 0;
	if (ret || !strcmp(present, value))
		return ret;

	ret = attribute_write(axis, name, value);
	if (!ret)
		memcpy(old, present, VALUE_SIZE);

	return ret;
}

/*
 * Raise the device's sampling_frequency if needed, but never lower it, as that would slow the
 * remote board's own programs. For a lower rate, the pump skips scans.
 */
static int choose_rate(struct pump *pump)
{
	const struct feed *feed = pump->feed;
	const struct siko_axis *axis = feed->axes[0];
	char value[VALUE_SIZE];
	SCOPED_POOL pool = { };
	double rate;
	int ret;

	ret = attribute_read(axis, NAME_SAMPLING_FREQUENCY, value);
	rate = number_parse(value);
	if (!ret && feed->has_own_rate && feed->rate > rate) {
		rate = feed->rate;
		ret = change(axis, NAME_SAMPLING_FREQUENCY, number_format(&pool, 6, rate),
			     pump->feed->old_rate);
	}
	if (ret || !(rate > 0))
		return attribute_fail(axis, NAME_SAMPLING_FREQUENCY, ret ?: -EIO);

	pump->device_period = SECOND / rate;
	if (feed->has_own_rate && feed->rate < rate)
		pump->period = SECOND / feed->rate;

	return 0;
}

static int choose_clock(struct pump *pump)
{
	static const char problem[] =
		"its clock cannot be changed while a program there streams it or awaits its events";
	const struct siko_axis *axis = pump->feed->axes[0];
	int ret = change(axis, CLOCK_FILE, "boottime", pump->feed->old_clock);

	if (ret && pump->feed->shares_its_time)
		return context_fail(axis->context, ret, "%s: %s; record on that board", axis->name,
				    problem);
	if (ret)
		context_note(axis->context, SIKO_NOTE_WARNING,
			     "%s: %s; setting that board's time will bend the recording",
			     axis->name, problem);

	return 0;
}

static struct iio_channel *enable_channel(struct pump *pump, const char *id)
{
	struct iio_channel *channel = iio_device_find_channel(pump->device, id, false);

	if (channel)
		iio_channel_enable(channel);

	return channel;
}

static int connect_to_device(struct pump *pump)
{
	const struct feed *feed = pump->feed;

	pump->connection = iio_create_context_from_uri(feed->axes[0]->context->uri);
	if (!pump->connection)
		return -EHOSTUNREACH;
	pump->device = iio_context_find_device(pump->connection, feed->axes[0]->device.id);
	pump->timestamp = pump->device ? enable_channel(pump, "timestamp") : NULL;
	if (!pump->timestamp)
		return -ENODEV;

	for (int i = 0; i < feed->count; i++) {
		pump->axes[i].channel = enable_channel(pump, feed->axes[i]->channel);
		if (!pump->axes[i].channel)
			return -ENODEV;
	}

	return 0;
}

static int make_buffer(struct pump *pump)
{
	int timeout_ms = pump->feed->axes[0]->context->timeout_ms;
	s64 block = SECOND / BLOCKS_PER_SECOND / pump->device_period ?: 1;
	bool has_trigger = pump->feed->has_trigger;

	iio_device_set_kernel_buffers_count(pump->device, BACKLOG_SECONDS * BLOCKS_PER_SECOND);

	/*
	 * A trigger may pause for any time. iiod sends only whole blocks and ends the stream at a
	 * time-out, so use blocks of one scan, and no time-out.
	 */
	if (has_trigger) {
		block = 1;
		pump->period = 0;
	}
	iio_context_set_timeout(pump->connection, has_trigger || timeout_ms < 0 ? 0 :
				timeout_ms + 2 * block * pump->device_period / MS);

	pump_prepare(pump);
	pump->buffer = iio_device_create_buffer(pump->device, block, false);

	return pump->buffer ? 0 : -errno;
}

static int start_pump(struct feed *feed, struct pump *pump)
{
	const struct siko_axis *axis = feed->axes[0];
	int ends[2], ret;

	ret = connect_to_device(pump) ?: make_buffer(pump);
	if (!ret && pipe2(ends, O_CLOEXEC | O_NONBLOCK))
		ret = -errno;
	if (!ret) {
		feed->fd = ends[0];
		pump->output = ends[1];
		fcntl(feed->fd, F_SETPIPE_SZ, PIPE_BYTES);
		ret = thread_start(&pump->thread, pump_run, pump);
	}
	pump->is_running = !ret;

	return ret ? context_fail(axis->context, ret, "%s: cannot start its buffer on %s: %s",
				  axis->name, axis->context->uri, strerror(-ret)) : 0;
}

int remote_feed_start(struct feed *feed)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	struct pump *pump = calloc(1, sizeof(*pump));
	int ret;

	if (!pump)
		return context_out_of_memory(feed->axes[0]->context);
	pump->feed = feed;
	pump->output = -1;
	feed->pump = pump;
	feed->width = sizeof(s64);

	ret = choose_rate(pump) ?: choose_clock(pump) ?: start_pump(feed, pump);
	if (ret)
		remote_feed_stop(feed);

	return ret;
}

static void put_back(struct feed *feed)
{
	const struct siko_axis *axis = feed->axes[0];

	if (!remote_backend.is_present(axis))
		return;

	if (*feed->old_rate)
		attribute_write(axis, NAME_SAMPLING_FREQUENCY, feed->old_rate);
	if (*feed->old_clock && attribute_write(axis, CLOCK_FILE, feed->old_clock))
		context_note(axis->context, SIKO_NOTE_WARNING,
			     "%s: its " CLOCK_FILE " stays boottime", axis->name);
	*feed->old_rate = 0;
	*feed->old_clock = 0;
}

/*
 * Let the thread end by itself after its next block. Cancel the buffer only if it does not, because
 * libiio then prints errors.
 */
static void stop_pump(const struct feed *feed, struct pump *pump)
{
	struct pollfd hangup = { feed->fd };

	pump->should_stop = true;
	if (poll(&hangup, 1, STOP_PATIENCE_MS) < 1 || pump->has_lost_board)
		iio_buffer_cancel(pump->buffer);
	pthread_join(pump->thread, NULL);
}

void remote_feed_stop(struct feed *feed)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	struct pump *pump = feed->pump;

	if (pump->is_running)
		stop_pump(feed, pump);
	if (pump->buffer)
		iio_buffer_destroy(pump->buffer);
	if (pump->connection)
		iio_context_destroy(pump->connection);
	/* Asking a silent board would only cost the caller another time-out. */
	if (!pump->has_lost_board)
		put_back(feed);

	wait_close(-1, &pump->output);
	wait_close(-1, &feed->fd);
	free(pump);
	feed->pump = NULL;
}
