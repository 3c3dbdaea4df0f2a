// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <linux/iio/events.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "events.h"

/* Values from linux/iio/types.h. That header cannot be included, as libiio's has the same names. */
enum { THRESH = 0, CHANGE = 5 };
enum { RISING = 1, FALLING = 2 };

int events_open(void)
{
	int device = open(text("/dev%s", strrchr(device_path(), '/')), O_RDONLY), fd;

	PUT("current_timestamp_clock", "monotonic");
	CHECK_EQ(ioctl(device, IIO_GET_EVENT_FD_IOCTL, &fd), 0);
	close(device);

	return fd;
}

struct event events_next(int fd, s64 timeout_ns)
{
	struct pollfd readable = { fd, POLLIN };
	struct iio_event_data data;
	int type, direction;

	if (!poll(&readable, 1, timeout_ns / MS))
		return (struct event){ "none" };

	CHECK_EQ(read(fd, &data, sizeof(data)), sizeof(data));
	type = IIO_EVENT_CODE_EXTRACT_TYPE(data.id);
	direction = IIO_EVENT_CODE_EXTRACT_DIR(data.id);
	CHECK(type == THRESH || type == CHANGE);
	CHECK_RANGE(direction, RISING, FALLING);

	return (struct event){
		type == THRESH ? (direction == RISING ? "rising" : "falling") :
				 (direction == RISING ? "back" : "lost"),
		IIO_EVENT_CODE_EXTRACT_CHAN(data.id), data.timestamp,
	};
}
