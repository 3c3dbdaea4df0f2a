/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Reading a sysfs file with a time-out. The kernel offers none, and a sensor's turn on a busy
 * bus can be seconds away. So a thread does the reading, and is left to end by itself if it
 * takes too long.
 */
#ifndef SIKO_TIMED_READ_H
#define SIKO_TIMED_READ_H

#include "../context.h"

/* This closes @fd. Return 0, the file's negative errno, or -ETIME. */
int timed_read(int fd, char value[VALUE_SIZE], int timeout_ms);

#endif
