/* SPDX-License-Identifier: GPL-2.0-only */
/* Running the driver on serial ports. Both functions return an exit code, or exit with it. */
#ifndef SIKOCTL_ATTACH_H
#define SIKOCTL_ATTACH_H

#include "../port/buses.h"

/* Run @bus on the port at @path until a signal comes or the port goes away. */
int attach_once(const struct bus *bus, const char *path);
/* Attach each of the @buses whenever its port is present, until a signal comes. */
int keep_attached(const struct buses *buses);

#endif
