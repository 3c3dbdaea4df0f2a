/* SPDX-License-Identifier: GPL-2.0-only */
/* A serial port that sikoctl drives itself. All of these exit on failure. */
#ifndef SIKOCTL_PORT_H
#define SIKOCTL_PORT_H

#include "sikoctl.h"

struct port {
	const char *path;
	int fd;
};

struct port port_open(const char *path);
/* Also drops what has arrived so far. */
void port_set_baud(struct port port, int baud);
void port_discard(struct port port);
void port_write(struct port port, const void *bytes, size_t len);
/* The next byte, or -1 once @deadline has passed */
int port_read(struct port port, s64 deadline);

#endif
