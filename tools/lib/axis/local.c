// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The backend for this board's devices, which uses sysfs directly. libiio 0.x is not enough here:
 * it prints warnings, knows only one buffer and no limits, and does not notice when devices come
 * and go.
 */

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend.h"
#include "sysfs.h"
#include "timed-read.h"

#define FILE_SIZE	(NAME_MAX + 1)
#define TRIGGER_FILE	"trigger/current_trigger"

/* The line discipline names the device's parent after the tty. */
static void find_port(struct device_info *device, const char *tty)
{
	char link[VALUE_SIZE], path[PATH_MAX], *end;

	if (strncmp(tty, "pts", 3))
		snprintf(device->tty, VALUE_SIZE, "/dev/%s", tty);
	else
		snprintf(device->tty, VALUE_SIZE, "/dev/pts/%s", tty + 3);

	/* A USB adapter may come back with another number, so its place is its socket. */
	snprintf(link, sizeof(link), "/sys/class/tty/%s/device", tty);
	end = realpath(link, path) ? strstr(path, "/ttyUSB") : NULL;
	if (end)
		snprintf(device->place, VALUE_SIZE, "%.*s", (int)(end - path), path);
}

/* Fill in only the fields that sysfs_read() needs. @id names a device or a trigger. */
static bool describe_folder(struct device_info *device, const char *id)
{
	char link[PATH_MAX];
	struct stat folder;

	snprintf(link, sizeof(link), IIO_DEVICES "/%s", id);
	if (strlen(id) >= DEVICE_ID_SIZE || stat(link, &folder))
		return false;

	*device = (struct device_info){ .instance = folder.st_ino };
	snprintf(device->id, DEVICE_ID_SIZE, "%.31s", id);

	return true;
}

static bool describe_device(struct device_info *device, const char *id)
{
	char link[PATH_MAX], path[PATH_MAX], name[VALUE_SIZE] = "", tty[64];

	snprintf(link, sizeof(link), IIO_DEVICES "/%s", id);
	if (!describe_folder(device, id) || !realpath(link, path))
		return false;

	snprintf(device->place, VALUE_SIZE, "%.*s", (int)(strrchr(path, '/') - path), path);
	if (sscanf(path, "/sys/devices/sikonetz3-%63[^/]", tty) == 1)
		find_port(device, tty);

	sysfs_read(device, "label", device->label);
	if (sysfs_read(device, "name", name) || strlen(name) >= DEVICE_ID_SIZE)
		return false;
	memcpy(device->name, name, DEVICE_ID_SIZE);

	return true;
}

static int walk_device(struct siko_axis *candidate, channel_visitor *visit, void *data)
{
	int ret = 0, fd = sysfs_open(&candidate->device, ".", O_RDONLY | O_DIRECTORY);
	DIR *folder = fd < 0 ? NULL : fdopendir(fd);
	struct dirent *file;

	if (fd == -ENOENT)
		return 0;
	if (!folder) {
		ret = fd < 0 ? fd : -errno;
		if (fd >= 0)
			close(fd);
		return context_fail(candidate->context, ret, "%s: %s", candidate->device.id,
				    strerror(-ret));
	}

	while (!ret && (file = readdir(folder))) {
		if (!fnmatch("in_*_model", file->d_name, 0) &&
		    sscanf(file->d_name, "in_%31[^_]", candidate->channel) == 1)
			ret = visit(candidate, data);
	}
	closedir(folder);

	return ret;
}

static int local_walk(struct siko_context *context, channel_visitor *visit, void *data)
{
	struct siko_axis candidate = { context };
	DIR *folder = opendir(IIO_DEVICES);
	struct dirent *entry;
	int ret = 0;

	/* The folder does not exist until the IIO core is loaded. */
	if (!folder && errno == ENOENT)
		return 0;
	if (!folder)
		return context_fail(context, -errno, "cannot reach the IIO devices: %m");

	while (!ret && (entry = readdir(folder))) {
		if (!fnmatch("iio:device*", entry->d_name, 0) &&
		    describe_device(&candidate.device, entry->d_name))
			ret = walk_device(&candidate, visit, data);
	}
	closedir(folder);

	return ret;
}

static bool local_is_present(const struct siko_axis *axis)
{
	return sysfs_is_present(&axis->device);
}

static bool is_file(const struct siko_axis *axis, const char *file)
{
	char path[PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), IIO_DEVICES "/%s/%s", axis->device.id, file);

	return !stat(path, &status) && S_ISREG(status.st_mode);
}

static bool is_one_of(const char *name, const char * const *patterns)
{
	while (*patterns && fnmatch(*patterns, name, 0))
		patterns++;

	return *patterns;
}

/* @name comes from the user, so it must not reach another axis's files or leave the device. */
static bool find_file(const struct siko_axis *axis, const char *name, char file[FILE_SIZE])
{
	static const char * const not_of_the_device[] = {
		"in_*", "out_*", "dev", "name", "uevent", NULL,
	};

	if (strchr(name, '/'))
		return false;

	if (strcmp(name, "target"))
		snprintf(file, FILE_SIZE, "in_%s_%s", axis->channel, name);
	else
		snprintf(file, FILE_SIZE, "out_%s_raw", axis->channel);
	if (is_file(axis, file))
		return true;

	snprintf(file, FILE_SIZE, "%s", name);

	return !is_one_of(name, not_of_the_device) && is_file(axis, file);
}

static bool local_exists(const struct siko_axis *axis, const char *name)
{
	char file[FILE_SIZE];

	return find_file(axis, name, file);
}

static bool may_wait_for_the_bus(const struct siko_axis *axis, const char *name)
{
	static const char * const held_by_the_driver[] = {
		"label", "model", "fault", "revision", "range", "limit", "*_count", "*_available",
		NAME_SPEED_LIMIT, NAME_SAMPLING_FREQUENCY, NULL,
	};

	return axis->address && !is_one_of(name, held_by_the_driver);
}

static int local_read(const struct siko_axis *axis, const char *name, char *value, size_t size)
{
	int fd, timeout_ms = axis->context->timeout_ms;
	char file[FILE_SIZE];

	if (!find_file(axis, name, file))
		return -ENOENT;
	if (timeout_ms < 0 || !may_wait_for_the_bus(axis, name))
		return sysfs_read_up_to(&axis->device, file, value, size);

	fd = sysfs_open(&axis->device, file, O_RDONLY);

	return fd < 0 ? fd : timed_read(fd, value, timeout_ms);
}

static int local_write(const struct siko_axis *axis, const char *name, const char *value)
{
	char file[FILE_SIZE];

	return find_file(axis, name, file) ? sysfs_write(&axis->device, file, value) : -ENOENT;
}

static bool local_find_trigger(const struct siko_context *context, size_t index,
			       char name[VALUE_SIZE])
{
	DIR *folder = opendir(IIO_DEVICES);
	struct device_info trigger;
	struct dirent *entry;
	size_t found = 0;

	if (!folder)
		return false;

	while (found <= index && (entry = readdir(folder))) {
		found += !fnmatch("trigger*", entry->d_name, 0) &&
			 describe_folder(&trigger, entry->d_name) &&
			 !sysfs_read(&trigger, "name", name);
	}
	closedir(folder);

	return found > index;
}

static int local_read_trigger(const struct siko_axis *axis, char name[VALUE_SIZE])
{
	return sysfs_read(&axis->device, TRIGGER_FILE, name);
}

static int local_write_trigger(const struct siko_axis *axis, const char *name)
{
	return sysfs_write(&axis->device, TRIGGER_FILE, name);
}

const struct backend local_backend = {
	local_walk, local_is_present, local_exists, local_read, local_write,
	local_find_trigger, local_read_trigger, local_write_trigger,
};
