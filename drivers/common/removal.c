// SPDX-License-Identifier: GPL-2.0-only
/*
 * Once a device is unregistered, the IIO core's poll() reports nothing for its
 * buffers and its events, so a program that waits there would sleep for ever.
 * Therefore both are made readable first, and programs get a moment to notice:
 * the events with a loss of position, and each buffer with a read that fails.
 */

#include <linux/delay.h>
#include <linux/iio/iio.h>
#include <linux/iio/buffer_impl.h>

#include "removal.h"
#include "sampler.h"

#define NOTICE_MS	100

/* The scans that are left can still be read. */
static int removal_read(struct iio_buffer *buffer, size_t size, char __user *to)
{
	return to_stream(buffer)->fifo->read(buffer, size, to) ?: -ENODEV;
}

/* Enough for any watermark */
static size_t removal_data_available(struct iio_buffer *buffer)
{
	return buffer->length;
}

static void removal_end_streams(struct streams *streams)
{
	struct stream *stream;

	scoped_guard(spin, &streams->lock)
		streams->ended = true;

	for (stream = streams->each; stream < streams->each + POSITION_BUFFERS; stream++) {
		WRITE_ONCE(stream->access.read, removal_read);
		/* Whoever is told of data must find the read that fails. */
		smp_store_release(&stream->access.data_available, removal_data_available);
		wake_up(&stream->buffer->pollq);
	}
}

/* An open descriptor keeps the buffers for longer than this module may stay. */
static void removal_restore_fifos(struct streams *streams)
{
	struct stream *stream;

	for (stream = streams->each; stream < streams->each + POSITION_BUFFERS; stream++) {
		WRITE_ONCE(stream->access.data_available, stream->fifo->data_available);
		WRITE_ONCE(stream->access.read, stream->fifo->read);
		WRITE_ONCE(stream->access.request_update, stream->fifo->request_update);
		WRITE_ONCE(stream->access.store_to, stream->fifo->store_to);
	}
}

/* Each axis with a limit sends the event. If there is none, the first axis does. */
static void removal_end_axes(struct sampler *sampler, unsigned long watched)
{
	unsigned long senders = watched ?: BIT(0);
	unsigned int i;

	guard(fair_mutex)(sampler->readers.wire);
	for (i = 0; i < sampler->axis_count; i++)
		limits_see_removal(&sampler->axes[i]->limits, senders & BIT(i));
}

/* A devm action, to run just before the device is unregistered */
void removal_announce(void *data)
{
	struct iio_dev *indio_dev = data;
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);
	unsigned long watched = READ_ONCE(sampler->watched);

	sampler_close(sampler);
	removal_end_axes(sampler, watched);
	removal_end_streams(&sampler->streams);
	msleep(NOTICE_MS);
	removal_restore_fifos(&sampler->streams);
}
