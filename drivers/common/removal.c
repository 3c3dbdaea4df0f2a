// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waking the programs that wait on a device before it goes away.
 *
 * Once a device is unregistered, the IIO core's poll() reports nothing for its buffers and
 * events, so a waiting program would sleep for ever. Therefore both are made readable first, and
 * programs get NOTICE_MS to notice. The event says that the position is lost, and a read of an
 * empty buffer fails with -ENODEV.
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

/* Claim that the buffer is full, so that poll() returns whatever the watermark is. */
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
		/* A program that sees data available must also see the new read function. */
		smp_store_release(&stream->access.data_available, removal_data_available);
		wake_up(&stream->buffer->pollq);
	}
}

/* Put the IIO core's functions back, because an open buffer can outlive this module's code. */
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

/* Each axis with an enabled limit sends the last event. Without such an axis, the first does. */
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
