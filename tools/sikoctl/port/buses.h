/* SPDX-License-Identifier: GPL-2.0-only */
/* The stored buses, which are attached at boot and after a replug. */
#ifndef SIKOCTL_BUSES_H
#define SIKOCTL_BUSES_H

#include "../../lib/port/stored-ports.h"
#include "bus-file.h"

/* Return NULL, or what is wrong and where. A missing file gives no buses and no error. */
const char *buses_load(struct buses *buses);
/* Return the bus on the port that @path leads to, or NULL. Exit if that port has two buses. */
struct bus *buses_find(const struct buses *buses, const char *path);
/* Exit if the stored port @name might lead to the wrong adapter. */
void check_port_name(const char *name);

/*
 * buses_edit() locks and loads the file, and returns the bus on @path, which it adds if need be.
 * Change that bus, and then call buses_store(). Both functions exit on failure.
 */
struct bus *buses_edit(struct buses *buses, const char *path);
void buses_store(struct buses *buses, struct bus *bus);

#endif
