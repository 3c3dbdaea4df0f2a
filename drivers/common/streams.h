/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A device has several buffers, so that several programs can stream from it, each with its own
 * axes and rate. A "stream" is one of the IIO core's FIFOs together with our state for that
 * FIFO.
 *
 * We fill the FIFOs ourselves. iio_push_to_buffers() cannot skip a buffer that is not due, and
 * it stops at the first buffer that is full.
 *
 * Other drivers may add callback buffers. One more stream, which has no FIFO, stands for all
 * callback buffers. Only that stream's scans go through iio_push_to_buffers(), and our FIFOs
 * ignore those scans.
 */
#ifndef POSITION_STREAMS_H
#define POSITION_STREAMS_H

#include <linux/iio/iio.h>
#include <linux/iio/buffer_impl.h>
#include <linux/workqueue.h>

#include "record.h"
#include "sample-clock.h"
#include "spin-guard.h"

/**
 * struct stream - one buffer
 * @streams: all streams of the device
 * @buffer: the core's FIFO
 * @fifo: the FIFO's own functions
 * @access: the functions that the IIO core calls: a copy of @fifo, with some replaced by ours
 * @microhertz: the value of its file sampling_frequency; 0 follows the device's rate
 * @layout: what its records hold, including the values of the files status_en and synchronous
 * @missed: its ticks and triggers that got no scan
 * @dropped: scans that found it full
 * @instant: the time of the tick or trigger for which it is due
 * @period: nanoseconds until its next scan, or 0 if that is unknown
 * @until_watermark: how many more scans complete the block that its reader waits for
 * @wake_by: the latest time to wake the reader for the stored scans; KTIME_MAX if no wake-up is due
 */
struct stream {
	struct streams *streams;
	struct iio_buffer *buffer;
	const struct iio_buffer_access_funcs *fifo;
	struct iio_buffer_access_funcs access;
	u64 microhertz;
	struct record_layout layout;
	u32 missed;
	u32 dropped;
	ktime_t instant;
	s64 period;
	unsigned int until_watermark;
	ktime_t wake_by;
};

/**
 * struct streams - all streams of one device; kept in its private data, which outlives the buffers
 * @indio_dev: the device
 * @clock: knows which rates are possible
 * @reclaim: disables the buffers that programs have left behind
 * @lock: guards all below. It is a spinlock, so that a program cannot hold up the scans by being
 *	preempted while it enables a buffer
 * @enabled: a bit for each stream that runs or is about to; its settings are fixed
 * @running: the streams that get scans
 * @due: the streams that get the scan in progress
 * @ended: the device is going away
 * @record: where a record is put together
 * @each: by the buffer's number, and then CONSUMERS_STREAM
 */
struct streams {
	struct iio_dev *indio_dev;
	const struct sample_clock *clock;
	struct delayed_work reclaim;
	spinlock_t lock;	/* see above */
	unsigned long enabled;
	unsigned long running;
	unsigned long due;
	bool ended;
	u8 record[RECORD_MAX_BYTES] __aligned(sizeof(s64));
	struct stream each[STREAMS];
};

static inline struct stream *to_stream(struct iio_buffer *buffer)
{
	return container_of(buffer->access, struct stream, access);
}

static inline unsigned long stream_bit(const struct stream *stream)
{
	return BIT(stream - stream->streams->each);
}

/* What a stream that is enabled asks of the clock */
static inline struct clock_wish stream_wish(const struct stream *stream)
{
	return (struct clock_wish){
		.axes = stream->layout.axes,
		.microhertz = stream->microhertz,
		.synchronous = stream->layout.synchronous,
	};
}

/* streams.c */
int streams_attach(struct streams *streams, struct iio_dev *indio_dev,
		   const struct sample_clock *clock);
unsigned long streams_enabled_in_core(struct streams *streams);
void streams_free_demux_tables(struct streams *streams);
void streams_pause_consumers(struct streams *streams);
unsigned long streams_axes(struct streams *streams, unsigned long chosen);
void streams_run(struct streams *streams, unsigned long chosen);
unsigned long streams_begin_scan(struct streams *streams, const struct tick *tick);
unsigned long streams_off_their_instant(struct streams *streams, ktime_t at);
void streams_count_miss(struct streams *streams, unsigned long chosen);
void streams_deliver(struct streams *streams, const struct scan *scan, unsigned long chosen);
void streams_wake_readers(struct streams *streams);

/* stream-files.c */
void stream_add_files(struct stream *stream);
void stream_reset_files(struct stream *stream);

/* stream-reclaim.c */
void streams_reclaim(struct work_struct *work);
void streams_schedule_reclaim(struct streams *streams);

#endif
