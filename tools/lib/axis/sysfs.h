/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files of a local IIO device. Errors are negative errnos. */
#ifndef SIKO_SYSFS_H
#define SIKO_SYSFS_H

#include "axis.h"

#define IIO_DEVICES	"/sys/bus/iio/devices"

/* Whether @device has not been removed, nor replaced by another with its id */
bool sysfs_is_present(const struct device_info *device);
/* @file is relative to the device's folder. Return a descriptor, or -ENOENT for a gone device. */
int sysfs_open(const struct device_info *device, const char *file, int flags);
/* These read from the start of the file, and drop the final newline. */
int sysfs_read_fd(int fd, char value[VALUE_SIZE]);
int sysfs_read(const struct device_info *device, const char *file, char value[VALUE_SIZE]);
int sysfs_read_up_to(const struct device_info *device, const char *file, char *value, size_t size);
int sysfs_write(const struct device_info *device, const char *file, const char *value);
/* Whether any of the device's buffers is enabled */
bool sysfs_is_streamed(const struct device_info *device);

#endif
