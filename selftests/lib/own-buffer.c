// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <linux/iio/buffer.h>
#include <poll.h>
#include <stddef.h>
#include <sys/ioctl.h>

#include "own-buffer.h"

bool own_buffer_take(struct own_buffer *buffer)
{
	int device = open(text("/dev%s", strrchr(device_path(), '/')), O_RDONLY);

	CHECK(device >= 0);
	for (buffer->index = 1; buffer->index < 8; buffer->index++) {
		buffer->fd = buffer->index;
		if (!ioctl(device, IIO_BUFFER_GET_FD_IOCTL, &buffer->fd))
			break;
		CHECK_EQ(errno, EBUSY);
	}
	close(device);

	return buffer->index < 8;
}

const char *own_buffer_file(const struct own_buffer *buffer, const char *name)
{
	return text("buffer%d/%s", buffer->index, name);
}

void own_buffer_set_up(struct own_buffer *buffer)
{
	char *axes = strdup(buffer->axes);

	PUT(own_buffer_file(buffer, "enable"), "0");
	buffer->count = 0;
	for (char *axis = strtok(axes, " "); axis; axis = strtok(NULL, " ")) {
		PUT(own_buffer_file(buffer, text("in_%s_en", axis)), "1");
		buffer->count++;
	}
	free(axes);

	PUT(own_buffer_file(buffer, "in_timestamp_en"), buffer->with_timestamp ? "1" : "0");
	PUT(own_buffer_file(buffer, "length"), text("%d", buffer->length ?: 4096));
	PUT(own_buffer_file(buffer, "watermark"), text("%d", buffer->watermark ?: 1));
	PUT(own_buffer_file(buffer, "sampling_frequency"), text("%f", buffer->rate));
	PUT(own_buffer_file(buffer, "status_en"), buffer->without_status ? "0" : "1");
	PUT(own_buffer_file(buffer, "synchronous"), buffer->synchronous ? "1" : "0");
}

void own_buffer_start(struct own_buffer *buffer)
{
	CHECK(own_buffer_take(buffer));
	own_buffer_set_up(buffer);
	PUT(own_buffer_file(buffer, "enable"), "1");
}

static size_t padded(size_t size)
{
	return (size + 7) / 8 * 8;
}

int own_buffer_read(struct own_buffer *buffer)
{
	size_t positions = buffer->count * (buffer->wide ? 8 : 4);
	size_t instant_at = padded(positions) + (buffer->with_timestamp ? 8 : 0);
	size_t status_at = instant_at + (buffer->synchronous ? 8 : 0);
	size_t status_size = offsetof(struct released_status, axes) + padded(buffer->count * 4);
	size_t size = buffer->with_timestamp ? instant_at : positions;
	union {
		s64 wide[64];
		s32 narrow[128];
		char bytes[512];
	} record = { };
	ssize_t len;

	if (!buffer->without_status)
		size = status_at + status_size;
	CHECK_EQ(poll(&(struct pollfd){ buffer->fd, POLLIN }, 1, 10000), 1);
	len = read(buffer->fd, &record, size);
	if (len < 0)
		return errno;
	CHECK_EQ(len, size);

	for (int i = 0; i < buffer->count; i++)
		buffer->values[i] = buffer->wide ? record.wide[i] : record.narrow[i];
	buffer->timestamp = record.wide[padded(positions) / 8];
	buffer->instant = record.wide[instant_at / 8];
	memcpy(&buffer->status, record.bytes + status_at, status_size);

	/* Padding is zero. */
	if (buffer->count % 2) {
		CHECK(buffer->wide || !record.narrow[buffer->count]);
		CHECK(!memcmp(&buffer->status.axes[buffer->count], "\0\0\0", 4));
	}

	return 0;
}

void own_buffer_next(struct own_buffer *buffer)
{
	CHECK_EQ(own_buffer_read(buffer), 0);
}

void own_buffer_fresh(struct own_buffer *buffer)
{
	/* A bus scan's timestamp is the end of a request, which may have begun before now. */
	s64 now = clock_ns(CLOCK_BOOTTIME) + 2 * MS;

	do {
		own_buffer_next(buffer);
	} while (buffer->status.latched < now);
}

void own_buffer_stop(struct own_buffer *buffer)
{
	PUT(own_buffer_file(buffer, "enable"), "0");
	close(buffer->fd);
}
