/* SPDX-License-Identifier: GPL-2.0-only */
/* Running the driver on serial ports. Both return an exit code, or exit with it. */
#ifndef SIKOCTL_ATTACH_H
#define SIKOCTL_ATTACH_H

#include "../port/buses.h"

/* Until a signal comes, or the port goes away */
int attach_once(const struct bus *bus, const char *path);
/* Until a signal comes: each bus, whenever its port is there */
int keep_attached(const struct buses *buses);

#endif
