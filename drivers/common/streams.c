// SPDX-License-Identifier: GPL-2.0-only
/* Attaching a device's buffers, and filling those that are enabled. */

#include <linux/iio/iio.h>
#include <linux/iio/kfifo_buf.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "compat.h"
#include "streams.h"
#include "timestamp.h"

/* A reader hears of each scan within this time. */
#define MAX_WAKE_DELAY_NS	(2 * NSEC_PER_MSEC)

static bool streams_are_wide(const struct streams *streams)
{
	return streams->indio_dev->channels[0].scan_type.storagebits == 64;
}

static int stream_fix_settings(struct stream *stream)
{
	struct streams *streams = stream->streams;

	guard(spin)(&streams->lock);
	if (streams->ended)
		return -ENODEV;

	streams->enabled |= stream_bit(stream);
	stream->layout.axes = *stream->buffer->scan_mask;
	stream->layout.wide = streams_are_wide(streams);
	stream->layout.has_timestamp = stream->buffer->scan_timestamp;

	/* buffer0's counters are shown as the device's own files, and are never reset. */
	if (stream != &streams->each[0]) {
		stream->missed = 0;
		stream->dropped = 0;
	}

	return 0;
}

/* The core calls this only for a buffer that is being enabled, and before any other callback. */
static int stream_request_update(struct iio_buffer *buffer)
{
	struct stream *stream = to_stream(buffer);
	int ret;

	ret = stream_fix_settings(stream);
	if (ret)
		return ret;

	stream->fifo->set_bytes_per_datum(buffer, record_size(&stream->layout));
	ret = stream->fifo->request_update(buffer);
	if (ret) {
		guard(spin)(&stream->streams->lock);
		stream->streams->enabled &= ~stream_bit(stream);
	}

	return ret;
}

static int stream_ignore_push(struct iio_buffer *buffer, const void *data)
{
	return 0;
}

static void stream_init(struct stream *stream, struct streams *streams, struct iio_buffer *buffer)
{
	stream->streams = streams;
	stream->buffer = buffer;
	stream->fifo = buffer->access;
	stream->access = *buffer->access;
	stream->access.request_update = stream_request_update;
	stream->access.store_to = stream_ignore_push;
	buffer->access = &stream->access;
}

/* The device has buffer0 already. Attach the others. */
int streams_attach(struct streams *streams, struct iio_dev *indio_dev,
		   const struct sample_clock *clock)
{
	struct iio_buffer *buffer;
	unsigned int i;
	int ret;

	streams->indio_dev = indio_dev;
	streams->clock = clock;
	spin_lock_init(&streams->lock);
	INIT_DELAYED_WORK(&streams->reclaim, streams_reclaim);
	stream_init(&streams->each[0], streams, indio_dev->buffer);

	for (i = 1; i < POSITION_BUFFERS; i++) {
		buffer = iio_kfifo_allocate();
		if (!buffer)
			return -ENOMEM;

		/* The device takes a reference of its own. */
		ret = iio_device_attach_buffer(indio_dev, buffer);
		iio_kfifo_free(buffer);
		if (ret)
			return ret;

		stream_init(&streams->each[i], streams, buffer);
		stream_add_files(&streams->each[i]);
	}

	return 0;
}

/*
 * Whether the IIO core's list of enabled buffers holds a buffer that is not among @ours. The
 * list must not be empty.
 */
static bool streams_have_consumers(struct streams *streams, unsigned long ours)
{
	struct list_head *entry;
	unsigned int count = 0;

	if (!ours)
		return true;

	/*
	 * We cannot reach the list's head, so start at one of our buffers. The walk skips that
	 * buffer but visits the head, so the count is right.
	 */
	list_for_each(entry, &streams->each[__ffs(ours)].buffer->buffer_list)
		count++;

	return count > hweight_long(ours);
}

/* Stop calling iio_push_to_buffers(): the core is about to change the list that it walks. */
void streams_pause_consumers(struct streams *streams)
{
	guard(spin)(&streams->lock);
	WRITE_ONCE(streams->running, streams->running & ~BIT(CONSUMERS_STREAM));
	streams->due &= ~BIT(CONSUMERS_STREAM);
}

/*
 * Return the streams that the core has enabled. Call this in postenable, where they cannot
 * change.
 */
unsigned long streams_enabled_in_core(struct streams *streams)
{
	unsigned long enabled = 0;
	unsigned int i;

	for (i = 0; i < POSITION_BUFFERS; i++) {
		if (!list_empty(&streams->each[i].buffer->buffer_list))
			enabled |= BIT(i);
	}
	if (!streams_have_consumers(streams, enabled))
		return enabled;

	/* The core picks each consumer's part out of a record with the axes of all buffers. */
	streams->each[CONSUMERS_STREAM].layout = (struct record_layout){
		.axes = *streams->indio_dev->active_scan_mask,
		.wide = streams_are_wide(streams),
		.has_timestamp = true,
	};

	return enabled | BIT(CONSUMERS_STREAM);
}

/*
 * If the buffers have different axes, the IIO core makes demux tables for iio_push_to_buffers().
 * Our FIFOs do not use these tables, and the core would leak them when the device is removed.
 */
void streams_free_demux_tables(struct streams *streams)
{
	struct stream *stream;

	for (stream = streams->each; stream < streams->each + POSITION_BUFFERS; stream++) {
		compat_free_demux_list(&stream->buffer->demux_list);
		kfree(stream->buffer->demux_bounce);
		stream->buffer->demux_bounce = NULL;
	}
}

/* The axes that any of the @chosen streams has. Those streams must be enabled. */
unsigned long streams_axes(struct streams *streams, unsigned long chosen)
{
	unsigned long axes = 0;
	unsigned int i;

	for_each_set_bit(i, &chosen, STREAMS)
		axes |= streams->each[i].layout.axes;

	return axes;
}

static void stream_begin(struct stream *stream)
{
	stream->until_watermark = stream->buffer->watermark;
	stream->wake_by = KTIME_MAX;
}

/* From now on, just the @chosen streams get scans. Those that ran before go on undisturbed. */
void streams_run(struct streams *streams, unsigned long chosen)
{
	unsigned long added;
	unsigned int i;

	scoped_guard(spin, &streams->lock) {
		added = chosen & ~streams->running;
		for_each_set_bit(i, &added, POSITION_BUFFERS)
			stream_begin(&streams->each[i]);

		streams->enabled = chosen;
		WRITE_ONCE(streams->running, chosen);
		streams->due &= chosen;
	}

	streams_schedule_reclaim(streams);
}

/* Return the axes that the scan for @tick must read for the streams. */
unsigned long streams_begin_scan(struct streams *streams, const struct tick *tick)
{
	unsigned long axes = 0;
	struct stream *stream;
	unsigned int i;

	guard(spin)(&streams->lock);
	streams->due = tick->users & streams->running;
	for_each_set_bit(i, &streams->due, STREAMS) {
		stream = &streams->each[i];
		WRITE_ONCE(stream->missed, stream->missed + tick->each[i].missed);
		stream->instant = tick->each[i].instant;
		stream->period = tick->each[i].period;
		axes |= stream->layout.axes;
	}

	return axes;
}

static void stream_wake_reader(struct stream *stream)
{
	stream->wake_by = KTIME_MAX;
	wake_up_interruptible_poll(&stream->buffer->pollq, EPOLLIN | EPOLLRDNORM);
}

/*
 * Wake the stream's reader, or leave that to the next scan.
 *
 * A reader that is woken for each scan mostly finds that its watermark is not reached yet. At an
 * encoder's rates, those wake-ups are a fifth of all the work. So the wake-up waits if the next
 * scan comes soon enough, unless this scan reaches the watermark.
 */
static void stream_announce_scan(struct stream *stream, ktime_t latched)
{
	bool completes_block = !--stream->until_watermark;

	if (completes_block)
		stream->until_watermark = stream->buffer->watermark;

	stream->wake_by = min(stream->wake_by, latched + MAX_WAKE_DELAY_NS);
	if (completes_block || !stream->period || latched + stream->period >= stream->wake_by)
		stream_wake_reader(stream);
}

/* The synchronous streams that are due, and whose tick or trigger is too far from @at */
unsigned long streams_off_their_instant(struct streams *streams, ktime_t at)
{
	unsigned long off = 0;
	struct stream *stream;
	unsigned int i;

	guard(spin)(&streams->lock);
	for_each_set_bit(i, &streams->due, STREAMS) {
		stream = &streams->each[i];
		if (stream->layout.synchronous &&
		    abs(at - stream->instant) > latch_tolerance(stream->period))
			off |= BIT(i);
	}

	return off;
}

/* Count a missed scan for each of the @chosen streams that is due. */
void streams_count_miss(struct streams *streams, unsigned long chosen)
{
	struct stream *stream;
	unsigned int i;

	guard(spin)(&streams->lock);
	chosen &= streams->due;
	for_each_set_bit(i, &chosen, STREAMS) {
		stream = &streams->each[i];
		WRITE_ONCE(stream->missed, stream->missed + 1);
		/* The reader may still be waiting to be woken for earlier scans. */
		if (i != CONSUMERS_STREAM && stream->wake_by != KTIME_MAX)
			stream_wake_reader(stream);
	}
}

/* Give @scan to those of the @chosen streams that were due when it began, and that still run. */
void streams_deliver(struct streams *streams, const struct scan *scan, unsigned long chosen)
{
	struct record_extras extras = { timestamp_for_user(streams->indio_dev, scan->latched) };
	struct stream *stream;
	unsigned int i;

	guard(spin)(&streams->lock);
	chosen &= streams->due;
	for_each_set_bit(i, &chosen, STREAMS) {
		stream = &streams->each[i];
		extras.instant = stream->instant;
		extras.missed = stream->missed;
		extras.dropped = stream->dropped;
		record_pack(streams->record, &stream->layout, scan, &extras);
		if (i == CONSUMERS_STREAM) {
			iio_push_to_buffers(streams->indio_dev, streams->record);
		} else if (stream->fifo->store_to(stream->buffer, streams->record)) {
			WRITE_ONCE(stream->dropped, stream->dropped + 1);
			stream_wake_reader(stream);
		} else {
			stream_announce_scan(stream, scan->latched);
		}
	}
}

/* Wake every reader now. Call this when the next scan will not come in time to do so. */
void streams_wake_readers(struct streams *streams)
{
	unsigned int i;

	guard(spin)(&streams->lock);
	for_each_set_bit(i, &streams->running, POSITION_BUFFERS)
		stream_wake_reader(&streams->each[i]);
}
