/* SPDX-License-Identifier: GPL-2.0-only */
/* The stored buses, which are attached at boot and after a replug. */
#ifndef SIKOCTL_BUSES_H
#define SIKOCTL_BUSES_H

#include "../../lib/port/stored-ports.h"
#include "bus-file.h"

/* Return NULL, or what is wrong and where. Without a file there is no bus. */
const char *buses_load(struct buses *buses);
/* The bus on the port that @path leads to, or NULL. Exits if there are two. */
struct bus *buses_find(const struct buses *buses, const char *path);
/* Exit if the stable @name may not lead to the adapter that it stands for. */
void check_port_name(const char *name);

/*
 * Lock and load the file, and return the bus on @path, which is added if need be.
 * Change it, and then store it. Both exit on failure.
 */
struct bus *buses_edit(struct buses *buses, const char *path);
void buses_store(struct buses *buses, struct bus *bus);

#endif
