// SPDX-License-Identifier: LGPL-2.1-or-later
/* The feed for a local device: taking one of its buffers, setting it up, and giving it back. */

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <linux/iio/buffer.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../axis/faults.h"
#include "../axis/sysfs.h"
#include "../text/number.h"
#include "../wait.h"
#include "feed.h"
#include "holders.h"

#define MIN_SCANS	1024
/* The kernel allocates the buffer as contiguous memory, so keep it small. */
#define MAX_BYTES	(2 * 1024 * 1024)
#define PATH_SIZE	(NAME_MAX + 32)
#define SYNCHRONOUS	"synchronous"

static int fail(const struct feed *feed, const char *what, int error)
{
	const struct siko_axis *axis = feed->axes[0];

	if (!sysfs_is_present(&axis->device))
		return context_fail(axis->context, -ENOENT, "%s: %s", axis->name,
				    siko_fault_advice(FAULT_GONE));

	return context_fail(axis->context, error, "%s: %s: %s%s", axis->name, what,
			    strerror(-error),
			    error == -EACCES ? "; streaming needs root or the group siko" : "");
}

static int fail_as_busy(const struct feed *feed, enum holding holding)
{
	const struct siko_axis *axis = feed->axes[0];
	SCOPED_POOL pool = { };
	const char *holders = holders_of(&pool, axis->device.id, holding) ?: "another user's";

	if (holding == HOLDS_A_BUFFER)
		return context_fail(axis->context, -EBUSY, "all %d buffers of %s are in use: %s",
				    POSITION_BUFFERS - 1, axis->device.id, holders);

	return context_fail(axis->context, -EBUSY,
			    "another program is reading /dev/%s and keeps it open: %s; start that program last",
			    axis->device.id, holders);
}

/*
 * The IIO core lets only one program at a time open the device. This library closes the device as
 * soon as it has a buffer, so retry for a while.
 */
static int open_device(const struct feed *feed)
{
	s64 deadline = now_ns() + feed->patience;
	char path[PATH_SIZE];
	int fd;

	snprintf(path, sizeof(path), "/dev/%s", feed->axes[0]->device.id);
	while ((fd = open(path, O_RDONLY | O_CLOEXEC)) < 0 && errno == EBUSY && now_ns() < deadline)
		sleep_ns(2 * MS);
	if (fd >= 0)
		return fd;

	return errno == EBUSY ? fail_as_busy(feed, HOLDS_THE_DEVICE) : fail(feed, path, -errno);
}

static int take_buffer(struct feed *feed)
{
	int ret = -EBUSY, device = open_device(feed);

	if (device < 0)
		return device;

	for (int buffer = 1; buffer < POSITION_BUFFERS && ret == -EBUSY; buffer++) {
		int number_then_fd = buffer;

		ret = ioctl(device, IIO_BUFFER_GET_FD_IOCTL, &number_then_fd) ? -errno : 0;
		feed->fd = ret ? -1 : number_then_fd;
		feed->buffer = buffer;
	}
	close(device);

	if (ret == -EBUSY)
		return fail_as_busy(feed, HOLDS_A_BUFFER);
	if (ret == -ENODEV)
		return fail(feed, "its driver is too old; load the new modules", ret);
	if (!ret && fcntl(feed->fd, F_SETFL, O_NONBLOCK))
		ret = -errno;

	return ret ? fail(feed, "cannot get a buffer", ret) : 0;
}

static const char *buffer_file(const struct feed *feed, const char *name, char path[PATH_SIZE])
{
	snprintf(path, PATH_SIZE, "buffer%d/%s", feed->buffer, name);

	return path;
}

static int put(const struct feed *feed, const char *name, const char *value)
{
	char path[PATH_SIZE];

	return sysfs_write(&feed->axes[0]->device, buffer_file(feed, name, path), value);
}

static bool is_wanted_element(const struct feed *feed, const char *file)
{
	char wanted[PATH_SIZE];

	for (int i = 0; i < feed->count; i++) {
		snprintf(wanted, sizeof(wanted), "in_%s_en", feed->axes[i]->channel);
		if (!strcmp(file, wanted))
			return true;
	}

	return false;
}

/* The buffer's last user may have left other elements enabled. */
static int choose_elements(const struct feed *feed)
{
	char path[PATH_SIZE];
	int ret = 0, fd = sysfs_open(&feed->axes[0]->device, buffer_file(feed, "", path), O_RDONLY);
	struct dirent *file;
	DIR *folder;

	if (fd < 0)
		return fd;
	folder = fdopendir(fd);
	if (!folder) {
		close(fd);
		return -ENOMEM;
	}

	while (!ret && (file = readdir(folder))) {
		if (!fnmatch("in_*_en", file->d_name, 0))
			ret = put(feed, file->d_name,
				  is_wanted_element(feed, file->d_name) ? "1" : "0");
	}
	closedir(folder);

	return ret;
}

/* All axes of a device have the same width. */
static int find_width(struct feed *feed)
{
	char path[PATH_SIZE], type[VALUE_SIZE];
	int ret;

	snprintf(path, sizeof(path), "buffer%d/in_%s_type", feed->buffer, feed->axes[0]->channel);
	ret = sysfs_read(&feed->axes[0]->device, path, type);
	feed->width = strstr(type, "/64") ? sizeof(s64) : sizeof(s32);

	return ret;
}

/* The kernel rounds the length up to a power of two. */
static int put_length(const struct feed *feed)
{
	unsigned int scans = MIN_SCANS;
	char value[VALUE_SIZE];

	while (scans < BACKLOG_SECONDS * feed->rate && 2 * scans * record_size(feed) <= MAX_BYTES)
		scans *= 2;
	snprintf(value, sizeof(value), "%u", scans);

	return put(feed, "length", value);
}

static int put_rate(const struct feed *feed)
{
	SCOPED_POOL pool = { };
	const char *rate = feed->has_own_rate ? number_format(&pool, 6, feed->rate) : "0";

	return pool.exhausted ? -ENOMEM : put(feed, NAME_SAMPLING_FREQUENCY, rate);
}

static int enable(const struct feed *feed, bool on)
{
	return TEMP_FAILURE_RETRY(pwrite(feed->enable_fd, on ? "1" : "0", 1, 0)) < 0 ? -errno : 0;
}

bool feed_can_be_synchronous(const struct siko_axis *axis)
{
	int fd = axis->context->uri ? -1 :
				      sysfs_open(&axis->device, "buffer1/" SYNCHRONOUS, O_WRONLY);

	return fd >= 0 && !close(fd);
}

static int put_synchronous(const struct feed *feed)
{
	if (!feed->is_synchronous && !feed_can_be_synchronous(feed->axes[0]))
		return 0;

	return put(feed, SYNCHRONOUS, feed->is_synchronous ? "1" : "0");
}

static int set_up(struct feed *feed)
{
	char path[PATH_SIZE];

	/* Keep this file open, so that holders.c can see in /proc which program has the buffer. */
	feed->enable_fd = sysfs_open(&feed->axes[0]->device, buffer_file(feed, "enable", path),
				     O_WRONLY);
	if (feed->enable_fd < 0)
		return feed->enable_fd;

	/* Disable the buffer first, as a program that was just killed may have left it enabled. */
	return enable(feed, false) ?: choose_elements(feed) ?: find_width(feed) ?:
	       put_length(feed) ?: put(feed, "watermark", "1") ?: put_rate(feed) ?:
	       put(feed, "status_en", "1") ?: put_synchronous(feed) ?: enable(feed, true);
}

int local_feed_start(struct feed *feed)
{
	int ret;

	feed->enable_fd = -1;
	ret = take_buffer(feed);
	if (!ret) {
		ret = set_up(feed);
		if (ret)
			ret = fail(feed, "cannot start its buffer", ret);
	}
	if (ret)
		local_feed_stop(feed);

	return ret;
}

int local_feed_change_rate(struct feed *feed)
{
	return enable(feed, false) ?: put_rate(feed) ?: enable(feed, true);
}

/*
 * Reset the buffer's settings only if disabling it works. If that fails, the device has gone, and a
 * newer device's buffer with the same number may belong to another program.
 */
void local_feed_stop(struct feed *feed)
{
	if (feed->enable_fd >= 0 && !enable(feed, false)) {
		put(feed, "status_en", "0");
		put(feed, SYNCHRONOUS, "0");
		put(feed, NAME_SAMPLING_FREQUENCY, "0");
	}
	wait_close(-1, &feed->enable_fd);
	wait_close(-1, &feed->fd);
}
