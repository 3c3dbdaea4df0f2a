/* SPDX-License-Identifier: GPL-2.0-only */
/* Starting a libiio buffer without its needless warning. */
#ifndef TOOLS_QUIET_BUFFER_H
#define TOOLS_QUIET_BUFFER_H

#include <errno.h>
#include <fcntl.h>
#include <iio.h>
#include <unistd.h>

/* libiio 0.24 warns on stderr of every device that lacks an mmap interface. */
static inline struct iio_buffer *create_buffer_quietly(struct iio_device *device, size_t scans)
{
	int saved = dup(STDERR_FILENO), null = open("/dev/null", O_WRONLY);
	struct iio_buffer *buffer;
	int error;

	dup2(null, STDERR_FILENO);
	buffer = iio_device_create_buffer(device, scans, false);
	error = errno;
	dup2(saved, STDERR_FILENO);
	close(saved);
	close(null);
	errno = error;

	return buffer;
}

#endif
