// SPDX-License-Identifier: LGPL-2.1-or-later
#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "adapter.h"
#include "port-name.h"
#include "stored-ports.h"

#define BY_ID	"/dev/serial/by-id/"
#define BY_PATH	"/dev/serial/by-path/"

const char shared_port_name[] =
	"two adapters have this name; describe each by its link in " BY_PATH;

static bool is_by_id(const char *name)
{
	return !strncmp(name, BY_ID, strlen(BY_ID));
}

/* udev changes or drops a serial number that has other characters. */
static bool is_plain(const char *serial)
{
	while ((isascii(*serial) && isalnum(*serial)) || *serial == '-' || *serial == '_')
		serial++;

	return !*serial;
}

static const char *find_link(struct pool *pool, const char *pattern, const char *path)
{
	const char *found = NULL;
	glob_t links = { };

	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		if (same_port(links.gl_pathv[i], path))
			found = pool_format(pool, "%s", links.gl_pathv[i]);
	}
	globfree(&links);

	return found;
}

const char *kernel_port_name(struct pool *pool, const char *path)
{
	char buffer[PATH_MAX];
	const char *real = realpath(path, buffer) ?: path;

	return pool_format(pool, "%s", strncmp(real, "/dev/", 5) ? real : real + 5);
}

static const char *current_directory(struct pool *pool)
{
	char *directory = get_current_dir_name();
	const char *copy = pool_format(pool, "%s", directory ?: "");

	free(directory);

	return copy;
}

const char *stable_port_name(struct pool *pool, const char *path)
{
	const char *name = stored_port_name(pool, path), *link;
	struct adapter adapter;
	struct stat file;

	if (name)
		return name;

	name = path;
	if (*path != '/')
		name = pool_format(pool, "%s/%s", current_directory(pool), path);
	if (lstat(name, &file))
		return NULL;
	if (S_ISLNK(file.st_mode) && !is_by_id(name))
		return name;

	if (!adapter_of(path, &adapter)) {
		name = kernel_port_name(pool, path);
		return strncmp(name, "tty", 3) ? NULL : pool_format(pool, "/dev/%s", name);
	}

	link = find_link(pool, BY_ID "*", path);
	if (link && adapter_is_unique(&adapter) && strstr(link, adapter.serial))
		return link;

	return find_link(pool, BY_PATH "*", path);
}

const char *doubt_port_name(const char *name)
{
	struct adapter adapter;

	if (!is_by_id(name) || !adapter_of(name, &adapter))
		return NULL;
	if (adapter_has_twin(&adapter))
		return shared_port_name;
	if (is_plain(adapter.serial) && !strstr(name, adapter.serial))
		return "the link leads to another adapter; udev has not caught up";

	return NULL;
}
