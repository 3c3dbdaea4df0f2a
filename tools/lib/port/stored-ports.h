/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading the port names in buses.conf. The file's lines about sensors are parsed in sikoctl. */
#ifndef SIKO_STORED_PORTS_H
#define SIKO_STORED_PORTS_H

#include "../pool.h"

#define BUSES_DIRECTORY		"/etc/sikoctl"
#define BUSES_FILE		BUSES_DIRECTORY "/buses.conf"
#define BUSES_SIZE_LIMIT	(64 * 1024)

/* Return the name that buses.conf uses for the port at @path, or NULL. */
const char *stored_port_name(struct pool *pool, const char *path);

/* Return 0 or a negative errno, which is -EFBIG for a file that is too large. */
int buses_read(struct pool *pool, const u8 **bytes, size_t *len);
/* A line of the file as plain text, without its comment. @comment is empty if there is none. */
const char *bus_line_text(struct pool *pool, const char *line, const char **comment);
/* Parse a line "[PORT]". @text must start with '['. Return NULL, or what is wrong. */
const char *parse_port_line(struct pool *pool, const char *text, const char **port);

#endif
