// SPDX-License-Identifier: GPL-2.0-only
/* Reading a buffer through libiio. */

#include "quiet.h"
#include "rig.h"

void stream_start(struct stream *stream, const char *channels, int block)
{
	struct iio_device *device;
	int saved;

	*stream = (struct stream){ .context = iio_create_local_context() };
	CHECK(stream->context);
	iio_context_set_timeout(stream->context, 10000);
	device = iio_context_find_device(stream->context, strrchr(device_path(), '/') + 1);
	CHECK(device);
	/* The emulators use the monotonic clock. Linux 6.1 puts a NUL after the newline. */
	if (strcmp(strtok(strdup(get("current_timestamp_clock")), "\n"), "monotonic"))
		PUT("current_timestamp_clock", "monotonic");

	for (unsigned int i = 0; i < iio_device_get_channels_count(device); i++) {
		struct iio_channel *channel = iio_device_get_channel(device, i);
		const char *id = iio_channel_get_id(channel);

		if (iio_channel_is_scan_element(channel) &&
		    (!channels || strstr(text("%s timestamp ", channels), text("%s ", id)))) {
			iio_channel_enable(channel);
			stream->channels[stream->count++] = channel;
		}
	}
	CHECK_TEXT(iio_channel_get_id(stream->channels[--stream->count]), "timestamp");

	wire();
	/* libiio 0.24 warns of every device that lacks an mmap interface. */
	saved = quiet_begin();
	stream->buffer = iio_device_create_buffer(device, block, false);
	quiet_end(saved);
	if (!stream->buffer)
		FAIL("no buffer: %m");
}

/* Keep the scan's layout. libiio works it out on each call, which would slow the benchmarks. */
static void learn_layout(struct stream *stream)
{
	char *start = iio_buffer_start(stream->buffer);

	stream->step = iio_buffer_step(stream->buffer);
	for (int i = 0; i <= stream->count; i++) {
		struct iio_channel *channel = stream->channels[i];

		stream->offsets[i] = (char *)iio_buffer_first(stream->buffer, channel) - start;
		stream->wide[i] = iio_channel_get_data_format(channel)->length == 64;
	}
}

static s64 element(struct stream *stream, int index)
{
	union {
		s64 wide;
		s32 narrow;
	} value;

	iio_channel_convert(stream->channels[index], &value, stream->next + stream->offsets[index]);

	return stream->wide[index] ? value.wide : value.narrow;
}

void stream_next(struct stream *stream)
{
	if (stream->next)
		stream->next += stream->step;
	if (!stream->next || stream->next >= (char *)iio_buffer_end(stream->buffer)) {
		CHECK_RANGE(iio_buffer_refill(stream->buffer), 1, INT32_MAX);
		stream->next = iio_buffer_start(stream->buffer);
		learn_layout(stream);
	}

	for (int i = 0; i < stream->count; i++)
		stream->values[i] = element(stream, i);
	stream->timestamp = element(stream, stream->count);
}

void stream_fresh(struct stream *stream)
{
	/* A bus scan's timestamp is the end of a request, which may have begun before now. */
	s64 now = now_ns() + 2 * MS;

	do {
		stream_next(stream);
	} while (stream->timestamp < now);
}

void stream_stop(struct stream *stream)
{
	iio_buffer_destroy(stream->buffer);
	iio_context_destroy(stream->context);
}

s64 clock_error(s64 position, s64 timestamp, s64 speed)
{
	s64 truth = timestamp / US * speed / 1000000;

	/* Positions have 24 bits. */
	return ((position - truth + 0x800000) & 0xffffff) - 0x800000;
}
