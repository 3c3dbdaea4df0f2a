/* SPDX-License-Identifier: GPL-2.0-only */
/* Setting up a serial port. */
#ifndef TOOLS_SERIAL_H
#define TOOLS_SERIAL_H

#include <errno.h>
#include <termios.h>

/* Return the termios constant for @baud, or B0 for a rate that no SIKO device uses. */
static inline speed_t serial_speed(int baud)
{
	switch (baud) {
	case 2400:
		return B2400;
	case 4800:
		return B4800;
	case 9600:
		return B9600;
	case 19200:
		return B19200;
	case 38400:
		return B38400;
	case 57600:
		return B57600;
	case 115200:
		return B115200;
	default:
		return B0;
	}
}

/* Raw 8N1 with no flow control; returns 0 or a negative errno. */
static inline int serial_configure(int fd, int baud)
{
	struct termios termios;

	if (serial_speed(baud) == B0)
		return -EINVAL;
	if (tcgetattr(fd, &termios))
		return -errno;

	cfmakeraw(&termios);
	termios.c_iflag = 0;
	termios.c_cflag &= ~(CSTOPB | CRTSCTS);
	termios.c_cflag |= CLOCAL | CREAD;
	cfsetspeed(&termios, serial_speed(baud));

	return tcsetattr(fd, TCSADRAIN, &termios) ? -errno : 0;
}

#endif
