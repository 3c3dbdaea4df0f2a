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
#include "clock.h"

#define NAME_ATTEMPTS	100
#define MODE_OF_UMASK	(-1)

/*
 * Create a temporary file beside @path, and put its name into @draft. mkstemp() is no use here,
 * because it ignores the umask. The umask cannot be applied by hand either, because reading it
 * means changing it for all threads.
 */
static int create_draft(const char *path, mode_t mode, char draft[PATH_MAX])
{
	for (int i = 0; i < NAME_ATTEMPTS; i++) {
		int fd;

		if (snprintf(draft, PATH_MAX, "%s.%06llx", path, (now_ns() + i) & 0xffffff) >=
		    PATH_MAX)
			return -ENAMETOOLONG;
		fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
		if (fd >= 0 || errno != EEXIST)
			return fd < 0 ? -errno : fd;
	}

	return -EEXIST;
}

static int write_and_sync(int fd, const char *text, size_t len)
{
	while (len) {
		ssize_t written = write(fd, text, len);

		if (written < 0)
			return -errno;
		text += written;
		len -= written;
	}

	return fsync(fd) ? -errno : 0;
}

int write_with_mode(const char *path, int mode, const char *text, size_t len)
{
	char draft[PATH_MAX];
	int ret, fd = create_draft(path, mode == MODE_OF_UMASK ? 0666 : 0600, draft);

	if (fd < 0)
		return fd;

	ret = mode != MODE_OF_UMASK && fchmod(fd, mode) ? -errno : write_and_sync(fd, text, len);
	close(fd);
	if (!ret && rename(draft, path))
		ret = -errno;
	if (ret) {
		unlink(draft);
		return ret;
	}

	/* The rename survives a power cut only after the directory has been synced. */
	fd = open(dirname(draft), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}

	return 0;
}

int write_atomically(const char *path, const char *text, size_t len)
{
	char target[PATH_MAX];
	struct stat old;

	if (realpath(path, target))
		path = target;
	if (stat(path, &old))
		return write_with_mode(path, MODE_OF_UMASK, text, len);
	if (!S_ISREG(old.st_mode))
		return S_ISDIR(old.st_mode) ? -EISDIR : -EINVAL;

	return write_with_mode(path, old.st_mode & 0777, text, len);
}
