// SPDX-License-Identifier: LGPL-2.1-or-later

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sysfs.h"

/* sysfs gives each new folder a new inode number. */
bool sysfs_is_present(const struct device_info *device)
{
	char path[sizeof(IIO_DEVICES) + DEVICE_ID_SIZE];
	struct stat folder;

	snprintf(path, sizeof(path), IIO_DEVICES "/%s", device->id);

	return !stat(path, &folder) && folder.st_ino == device->instance;
}

/* Check the device after open(), so that the file cannot belong to a later device with its id. */
int sysfs_open(const struct device_info *device, const char *file, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), IIO_DEVICES "/%s/%s", device->id, file);
	fd = open(path, flags | O_CLOEXEC);
	if (fd < 0)
		fd = -errno;
	if (sysfs_is_present(device))
		return fd;

	if (fd >= 0)
		close(fd);

	return -ENOENT;
}

static int read_up_to(int fd, char *value, size_t size)
{
	ssize_t len = TEMP_FAILURE_RETRY(pread(fd, value, size, 0));

	if (len < 0 || (size_t)len == size) {
		*value = 0;
		return len < 0 ? -errno : -EFBIG;
	}
	value[len - (len && value[len - 1] == '\n')] = 0;

	return 0;
}

int sysfs_read_fd(int fd, char value[VALUE_SIZE])
{
	return read_up_to(fd, value, VALUE_SIZE);
}

int sysfs_read_up_to(const struct device_info *device, const char *file, char *value, size_t size)
{
	int ret, fd = sysfs_open(device, file, O_RDONLY);

	*value = 0;
	if (fd < 0)
		return fd;
	ret = read_up_to(fd, value, size);
	close(fd);

	return ret;
}

int sysfs_read(const struct device_info *device, const char *file, char value[VALUE_SIZE])
{
	return sysfs_read_up_to(device, file, value, VALUE_SIZE);
}

int sysfs_write(const struct device_info *device, const char *file, const char *value)
{
	int ret, fd = sysfs_open(device, file, O_WRONLY);

	if (fd < 0)
		return fd;
	/* Write the final NUL too, so that an empty value reaches the driver and is refused. */
	ret = TEMP_FAILURE_RETRY(write(fd, value, strlen(value) + 1)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

bool sysfs_is_streamed(const struct device_info *device)
{
	char file[VALUE_SIZE], enabled[VALUE_SIZE];

	for (int i = 0; ; i++) {
		snprintf(file, sizeof(file), "buffer%d/enable", i);
		if (sysfs_read(device, file, enabled))
			return false;
		if (atoi(enabled))
			return true;
	}
}
