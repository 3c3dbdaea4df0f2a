/* SPDX-License-Identifier: GPL-2.0-only */
/* A serial port that sikoctl drives itself. All of these exit on failure. */
#ifndef SIKOCTL_PORT_H
#define SIKOCTL_PORT_H

#include "../cli/support.h"

/* After an unanswered request: 30 ms, and the time that the request takes */
#define SILENCE_MS	35

struct port {
	const char *path;
	int fd;
	int timeout_ms;	/* for each reply, if the user has set that; or 0 */
};

struct port port_open(const char *path);
/* The same at 19200 baud, after the silence that another master may be owed */
struct port bus_open(const char *path, int timeout_ms);
/* Also drops what has arrived so far. */
void port_set_baud(struct port port, int baud);
void port_discard(struct port port);
void port_write(struct port port, const void *bytes, size_t len);
/* The next byte, or -1 once @deadline has passed */
int port_read(struct port port, s64 deadline);

#endif
