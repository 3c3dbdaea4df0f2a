/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names for a serial port that last through a reboot and a replug. */
#ifndef SIKO_PORT_NAME_H
#define SIKO_PORT_NAME_H

#include "../pool.h"

/* What doubt_port_name() returns where waiting for udev will not help */
extern const char shared_port_name[];

/*
 * The name that @path has in buses.conf. Failing that, @path if it is a link; its link in
 * /dev/serial; its own name if it is built in; or NULL.
 */
const char *stable_port_name(struct pool *pool, const char *path);
/* "ttyUSB0" for any path that leads there */
const char *kernel_port_name(struct pool *pool, const char *path);
/* NULL, or why the stable @name may not lead to the adapter that it stands for */
const char *doubt_port_name(const char *name);

#endif
