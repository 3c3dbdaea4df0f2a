// SPDX-License-Identifier: GPL-2.0-only
/* Opening, reading and writing a serial port without the driver. */

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../common/serial.h"
#include "port.h"

struct port port_open(const char *path)
{
	struct port port = { path, open(path, O_RDWR | O_NOCTTY | O_NONBLOCK) };
	int discipline;

	if (port.fd < 0 && errno == EBUSY)
		errx(EXIT_FAILED, "%s is busy: a bus is attached to it, or another program has it",
		     path);
	if (port.fd < 0)
		err(EXIT_FAILED, "%s", path);
	if (ioctl(port.fd, TIOCGETD, &discipline))
		errx(EXIT_USAGE, "%s is no serial port", path);
	if (discipline)
		errx(EXIT_FAILED,
		     "%s has line discipline %d attached; stop ldattach, sikoctl attach or the unit sikoctl-attach@TTY first",
		     path, discipline);
	if (flock(port.fd, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILED, "another program is using %s", path);

	return port;
}

void port_discard(struct port port)
{
	tcflush(port.fd, TCIFLUSH);
}

void port_set_baud(struct port port, int baud)
{
	errno = -serial_configure(port.fd, baud);
	if (errno)
		err(EXIT_FAILED, "%s: cannot set %d baud", port.path, baud);
	port_discard(port);
}

struct port bus_open(const char *path, int timeout_ms)
{
	struct port port;

	if (timeout_ms && timeout_ms < SILENCE_MS)
		errx(EXIT_USAGE, "the protocol needs a --timeout of %d or more", SILENCE_MS);

	port = port_open(path);
	port.timeout_ms = timeout_ms;
	port_set_baud(port, 19200);
	sleep_ns(SILENCE_MS * MS);

	return port;
}

void port_write(struct port port, const void *bytes, size_t len)
{
	if (write(port.fd, bytes, len) != (ssize_t)len)
		err(EXIT_FAILED, "cannot write to %s", port.path);
}

int port_read(struct port port, s64 deadline)
{
	struct pollfd readable = { port.fd, POLLIN };
	ssize_t len;
	u8 byte;

	/* Check the deadline before each read, or endless noise would be read for ever. */
	while (now_ns() < deadline) {
		struct timespec timeout = to_timespec(deadline - now_ns());

		if (ppoll(&readable, 1, &timeout, NULL) <= 0)
			continue;
		len = read(port.fd, &byte, 1);
		if (len == 1)
			return byte;
		if (!len || errno != EAGAIN)
			errx(EXIT_FAILED, "%s has gone away", port.path);
	}

	return -1;
}
