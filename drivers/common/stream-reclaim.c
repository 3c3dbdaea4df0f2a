// SPDX-License-Identifier: GPL-2.0-only
/*
 * Disabling the buffers that programs have left behind.
 *
 * A program that is killed leaves its buffer enabled. That would keep the wire busy, and prevent
 * a change of scale. The IIO core does not tell a driver when a buffer's descriptor is closed,
 * so the enabled buffers are checked at intervals.
 */

#include <linux/bitops.h>
#include <linux/jiffies.h>

#include "compat.h"
#include "streams.h"

#define RECLAIM_INTERVAL_MS	100

/* buffer0 is left out. libiio reads it through the device's descriptor, so it never looks open. */
static unsigned long streams_reclaimable(struct streams *streams)
{
	return READ_ONCE(streams->running) & GENMASK(POSITION_BUFFERS - 1, 1);
}

/* The queue is freezable, because the end of a stream may need the wire. */
void streams_schedule_reclaim(struct streams *streams)
{
	if (streams_reclaimable(streams))
		queue_delayed_work(system_freezable_wq, &streams->reclaim,
				   msecs_to_jiffies(RECLAIM_INTERVAL_MS));
}

/*
 * Disable the buffer if no program has it open. Holding the busy bit keeps any program from
 * opening the buffer meanwhile.
 */
static void stream_reclaim(struct stream *stream)
{
	struct iio_buffer *buffer = stream->buffer;

	if (test_and_set_bit_lock(IIO_BUFFER_BUSY_BIT, &buffer->flags))
		return;

	iio_update_buffers(stream->streams->indio_dev, NULL, buffer);
	stream_reset_files(stream);
	clear_bit_unlock(IIO_BUFFER_BUSY_BIT, &buffer->flags);
}

void streams_reclaim(struct work_struct *work)
{
	struct streams *streams = container_of(work, struct streams, reclaim.work);
	unsigned long reclaimable = streams_reclaimable(streams);
	unsigned int i;

	for_each_set_bit(i, &reclaimable, POSITION_BUFFERS)
		stream_reclaim(&streams->each[i]);
	streams_schedule_reclaim(streams);
}
