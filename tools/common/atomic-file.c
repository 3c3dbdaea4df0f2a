// SPDX-License-Identifier: LGPL-2.1-or-later
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "atomic-file.h"

static int write_and_sync(int fd, const char *text, size_t len, mode_t mode)
{
	while (len) {
		ssize_t written = write(fd, text, len);

		if (written < 0)
			return -errno;
		text += written;
		len -= written;
	}

	return fchmod(fd, mode) || fsync(fd) ? -errno : 0;
}

int write_atomically(const char *path, const char *text, size_t len)
{
	char target[PATH_MAX], draft[PATH_MAX];
	mode_t mask = umask(0), mode = 0666 & ~mask;
	struct stat old;
	int fd, ret;

	umask(mask);
	/* Through a symbolic link, replace the file and keep the link. */
	if (realpath(path, target))
		path = target;
	if (!stat(path, &old)) {
		if (!S_ISREG(old.st_mode))
			return S_ISDIR(old.st_mode) ? -EISDIR : -EINVAL;
		mode = old.st_mode & 0777;
	}

	if (snprintf(draft, sizeof(draft), "%s.XXXXXX", path) >= (int)sizeof(draft))
		return -ENAMETOOLONG;
	fd = mkstemp(draft);
	if (fd < 0)
		return -errno;

	ret = write_and_sync(fd, text, len, mode);
	close(fd);
	if (!ret && rename(draft, path))
		ret = -errno;
	if (ret) {
		unlink(draft);
		return ret;
	}

	/* The new name lasts through a power cut only once its directory does. */
	fd = open(dirname(draft), O_RDONLY | O_DIRECTORY);
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}

	return 0;
}
