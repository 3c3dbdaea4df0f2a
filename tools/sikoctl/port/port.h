/* SPDX-License-Identifier: GPL-2.0-only */
/* A serial port that sikoctl uses without the driver. These functions exit on failure. */
#ifndef SIKOCTL_PORT_H
#define SIKOCTL_PORT_H

#include "../cli/support.h"

/* The silence after an unanswered request: the protocol's 30 ms, plus the time of the request */
#define SILENCE_MS	35

struct port {
	const char *path;
	int fd;
	int timeout_ms;	/* for each reply, if the user has set that; or 0 */
};

struct port port_open(const char *path);
/* Open the port at 19200 baud, and wait SILENCE_MS in case another master has just sent. */
struct port bus_open(const char *path, int timeout_ms);
/* This also drops the bytes that have arrived so far. */
void port_set_baud(struct port port, int baud);
void port_discard(struct port port);
void port_write(struct port port, const void *bytes, size_t len);
/* The next byte, or -1 once @deadline has passed */
int port_read(struct port port, s64 deadline);

#endif
