// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: helpers that read sysfs. */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "../cli/support.h"
#include "files.h"

bool exists(const char *path)
{
	return !access(path, F_OK);
}

size_t read_file(const char *path, char text[VALUE_SIZE])
{
	int fd = open(path, O_RDONLY);
	ssize_t len = fd < 0 ? 0 : read(fd, text, VALUE_SIZE - 1);

	if (fd >= 0)
		close(fd);
	text[len < 0 ? 0 : len] = 0;

	return len < 0 ? 0 : len;
}

char **paths_like(const char *pattern)
{
	glob_t found = { };

	if (glob(pattern, 0, NULL, &found))
		return pool_alloc(forever, 1, sizeof(char *));

	return found.gl_pathv;
}
