// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../lib/text/quote.h"
#include "../sikoctl.h"
#include "adapter.h"
#include "buses.h"
#include "port-name.h"

#define BY_ID	"/dev/serial/by-id/"
#define BY_PATH	"/dev/serial/by-path/"

static const char shared_name[] =
	"two adapters have this name; describe each by its link in " BY_PATH;

static bool is_by_id(const char *name)
{
	return !strncmp(name, BY_ID, strlen(BY_ID));
}

/* udev changes or drops a serial number that has other characters. */
static bool is_plain(const char *serial)
{
	while (isalnum((u8)*serial) || *serial == '-' || *serial == '_')
		serial++;

	return !*serial;
}

static const char *find_link(const char *pattern, const char *path)
{
	const char *found = NULL;
	glob_t links = { };

	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		if (same_port(links.gl_pathv[i], path))
			found = format("%s", links.gl_pathv[i]);
	}
	globfree(&links);

	return found;
}

const char *kernel_port_name(const char *path)
{
	const char *real = realpath(path, NULL) ?: path;

	return strncmp(real, "/dev/", 5) ? real : real + 5;
}

const char *stable_port_name(const char *path)
{
	const char *name = path, *link;
	struct adapter adapter;
	struct buses buses;
	struct stat file;

	if (!buses_load(&buses)) {
		for (int i = 0; i < buses.count; i++) {
			if (same_port(buses.all[i].port, path))
				return buses.all[i].port;
		}
	}

	if (*path != '/')
		name = format("%s/%s", get_current_dir_name() ?: "", path);
	if (lstat(name, &file))
		return NULL;
	if (S_ISLNK(file.st_mode) && !is_by_id(name))
		return name;

	if (!adapter_of(path, &adapter)) {
		name = kernel_port_name(path);
		return strncmp(name, "tty", 3) ? NULL : format("/dev/%s", name);
	}

	link = find_link(BY_ID "*", path);
	if (link && adapter_is_unique(&adapter) && strstr(link, adapter.serial))
		return link;

	return find_link(BY_PATH "*", path);
}

const char *doubt_port_name(const char *name)
{
	struct adapter adapter;

	if (!is_by_id(name) || !adapter_of(name, &adapter))
		return NULL;
	if (adapter_has_twin(&adapter))
		return shared_name;
	if (is_plain(adapter.serial) && !strstr(name, adapter.serial))
		return "the link leads to another adapter; udev has not caught up";

	return NULL;
}

void check_port_name(const char *name)
{
	const char *doubt = doubt_port_name(name);

	/* Bad input is not tried again, and the twin that stays plugged in may be the wrong one. */
	if (doubt)
		errx(doubt == shared_name ? EXIT_USAGE : EXIT_FAILED, "%s: %s",
		     printable(forever, name), doubt);
}
