/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Helpers for waiting with a deadline on descriptors and timers. Errors are negative errnos. */
#ifndef SIKO_WAIT_H
#define SIKO_WAIT_H

#include "../common/clock.h"
#include "context.h"

#define NEVER		INT64_MAX
/* How often a device that has gone is looked for */
#define RETRY_INTERVAL	(100 * MS)

/* A time on the monotonic clock, or NEVER for a negative @timeout_ms */
s64 deadline_in(int timeout_ms);
/* Return 0 when @fd is readable, or else -ETIMEDOUT or -EINTR. A negative @fd is ignored. */
int wait_readable(int fd, s64 deadline);
/* Describe an error from wait_readable() in words. */
const char *wait_failure(int error);

/* Make an epoll descriptor with a stopped timer in it. A failure sets the message. */
int wait_open(struct siko_context *context, int *epoll, int *timer);
int wait_add(int epoll, int fd, unsigned int events);
/* Take @fd out of @epoll, close it, and set it to -1. Either may be negative. */
void wait_close(int epoll, int *fd);
/* Make @timer unreadable now, and readable after @delay. A @delay of 0 stops the timer. */
void wait_set_timer(int timer, s64 delay);

#endif
