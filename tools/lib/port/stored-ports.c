// SPDX-License-Identifier: LGPL-2.1-or-later
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "../text/lines.h"
#include "../text/names.h"
#include "adapter.h"
#include "stored-ports.h"

int buses_read(struct pool *pool, const u8 **bytes, size_t *len)
{
	u8 *buffer = pool_alloc(pool, BUSES_SIZE_LIMIT, 1);
	FILE *file;
	int ret;

	if (!buffer)
		return -ENOMEM;
	file = fopen(BUSES_FILE, "rbe");
	if (!file)
		return -errno;

	*bytes = buffer;
	*len = fread(buffer, 1, BUSES_SIZE_LIMIT, file);
	ret = ferror(file) ? -errno : *len == BUSES_SIZE_LIMIT ? -EFBIG : 0;
	fclose(file);

	return ret;
}

static const char *find_comment(const char *line)
{
	bool quoted = false;
	const char *c;

	if (*line == ';')
		return line;
	for (c = line; *c; c++) {
		quoted ^= *c == '"';
		if (*c == '#' && !quoted && (c == line || isblank((u8)c[-1])))
			break;
	}

	return c;
}

const char *bus_line_text(struct pool *pool, const char *line, const char **comment)
{
	*comment = find_comment(line);

	return plain_text(pool, pool_format(pool, "%.*s", (int)(*comment - line), line));
}

const char *parse_port_line(struct pool *pool, const char *text, const char **port)
{
	size_t len = strlen(text);

	if (text[len - 1] != ']')
		return "the ] after the port is missing";
	*port = plain_text(pool, pool_format(pool, "%.*s", (int)len - 2, text + 1));
	if (**port != '/')
		return "a port is named by its whole path";
	if (!strncmp(*port, "/dev/ttyUSB", 11) || !strncmp(*port, "/dev/ttyACM", 11))
		return "that name may go to another adapter; use its link in /dev/serial";

	return NULL;
}

const char *stored_port_name(struct pool *pool, const char *path)
{
	const char *line, *comment, *port;
	const u8 *bytes = NULL;
	struct lines lines;
	size_t len = 0;

	if (buses_read(pool, &bytes, &len))
		return NULL;

	lines_open(pool, &lines, bytes, len);
	while ((line = lines_next(&lines))) {
		const char *text = bus_line_text(pool, line, &comment);

		if (*text == '[' && !parse_port_line(pool, text, &port) && same_port(port, path))
			return port;
	}

	return NULL;
}
