/* SPDX-License-Identifier: GPL-2.0-only */
/* sikod, and clients on the guest's loopback that send literal bytes. */
#ifndef GATEWAY_H
#define GATEWAY_H

#include "rig.h"

#define MODBUS_PORT	502
#define HTTP_PORT	8080
#define NO_POSITION	INT32_MIN

/* Slot N gets the sensor at address N. @top and @rest stand before and after the slots. */
pid_t start_sikod(const char *top, int slots, const char *rest);
/* It waits for the server. A read or write on the socket gives up after 20 seconds. */
int connect_to(int port);
/* Function 3 */
void read_registers(int fd, int first, int count, uint16_t *registers);

static inline s32 register_pair(const uint16_t *registers)
{
	return (u32)registers[0] << 16 | registers[1];
}

/* Wait until that slot has a position. */
void await_position(int fd, int slot);
/* Return the status of a GET, on a connection that stays open. */
int http_get(int fd, const char *path);

#endif
