// SPDX-License-Identifier: LGPL-2.1-or-later

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../axis/sysfs.h"
#include "../text/quote.h"
#include "holders.h"

static bool is_held_file(const char *path, const char *device_id, unsigned int holding)
{
	char device[VALUE_SIZE], buffer[VALUE_SIZE];

	snprintf(device, sizeof(device), "/dev/%s", device_id);
	snprintf(buffer, sizeof(buffer), "/sys/*/%s/buffer[1-9]/enable", device_id);

	return ((holding & HOLDS_THE_DEVICE) && !strcmp(path, device)) ||
	       ((holding & HOLDS_A_BUFFER) && !fnmatch(buffer, path, 0));
}

static bool process_holds(int process, const char *device_id, unsigned int holding)
{
	char path[PATH_MAX];
	struct dirent *entry;
	bool holds = false;
	DIR *descriptors;

	snprintf(path, sizeof(path), "/proc/%d/fd", process);
	descriptors = opendir(path);
	if (!descriptors)
		return false;

	while (!holds && (entry = readdir(descriptors))) {
		ssize_t len = readlinkat(dirfd(descriptors), entry->d_name, path, sizeof(path) - 1);

		path[len < 0 ? 0 : len] = 0;
		holds = is_held_file(path, device_id, holding);
	}
	closedir(descriptors);

	return holds;
}

static const char *describe(struct pool *pool, int process)
{
	int fd = open(pool_format(pool, "/proc/%d/comm", process), O_RDONLY | O_CLOEXEC);
	char name[VALUE_SIZE] = "";

	if (fd >= 0) {
		sysfs_read_fd(fd, name);
		close(fd);
	}

	return pool_format(pool, "%s (process %d)", *name ? printable(pool, name) : "?", process);
}

const char *holders_of(struct pool *pool, const char *device_id, unsigned int holding)
{
	DIR *processes = opendir("/proc");
	const char *list = NULL;
	struct dirent *entry;

	if (!processes)
		return NULL;

	while ((entry = readdir(processes))) {
		int process = atoi(entry->d_name);

		if (process > 0 && process_holds(process, device_id, holding))
			list = pool_format(pool, "%s%s%s", list ?: "", list ? ", " : "",
					   describe(pool, process));
	}
	closedir(processes);

	return list;
}
