/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names for a serial port that last through a reboot and a replug. */
#ifndef SIKO_PORT_NAME_H
#define SIKO_PORT_NAME_H

#include "../pool.h"

/* doubt_port_name() returns this if two adapters share the name. Waiting for udev will not help. */
extern const char shared_port_name[];

/*
 * Return a lasting name for the port at @path, or NULL if it has none. The first choice is the
 * port's name in buses.conf. Next comes @path itself if it is a link outside /dev/serial/by-id, and
 * then a USB adapter's link in /dev/serial, or a built-in port's /dev/tty name.
 */
const char *stable_port_name(struct pool *pool, const char *path);
/* "ttyUSB0" for any path that leads there */
const char *kernel_port_name(struct pool *pool, const char *path);
/* Return NULL if the stable @name can be trusted, or else why it may lead to the wrong adapter. */
const char *doubt_port_name(const char *name);

#endif
