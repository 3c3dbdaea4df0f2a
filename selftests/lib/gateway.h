/* SPDX-License-Identifier: GPL-2.0-only */
/* Starting sikod, and talking to it byte by byte over the guest's loopback. */
#ifndef GATEWAY_H
#define GATEWAY_H

#include "rig.h"

#define MODBUS_PORT	502
#define HTTP_PORT	8080
#define NO_POSITION	INT32_MIN

/*
 * Start sikod with @slots slots; slot N gets the sensor at address N. In the configuration file,
 * the text @top comes before the slots, and @rest after them.
 */
pid_t start_sikod(const char *top, int slots, const char *rest);
/* Wait for the server, and connect. A read or write on the socket gives up after 20 seconds. */
int connect_to(int port);
/* Read holding registers, with Modbus function 3. */
void read_registers(int fd, int first, int count, uint16_t *registers);

static inline s32 register_pair(const uint16_t *registers)
{
	return (u32)registers[0] << 16 | registers[1];
}

/* Wait until that slot has a position. */
void await_position(int fd, int slot);
/* Send a GET request, and return the HTTP status. The connection stays open. */
int http_get(int fd, const char *path);

#endif
