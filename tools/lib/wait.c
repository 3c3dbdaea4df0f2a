// SPDX-License-Identifier: LGPL-2.1-or-later

#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "wait.h"

s64 deadline_in(int timeout_ms)
{
	return timeout_ms < 0 ? NEVER : now_ns() + timeout_ms * MS;
}

int wait_readable(int fd, s64 deadline)
{
	struct pollfd awaited = { fd, POLLIN };
	struct timespec timeout;
	int ready;

	if (deadline != NEVER) {
		s64 left = deadline - now_ns();

		if (left <= 0)
			return -ETIMEDOUT;
		timeout = to_timespec(left);
	}
	ready = ppoll(&awaited, 1, deadline == NEVER ? NULL : &timeout, NULL);

	return ready < 0 ? -errno : ready ? 0 : -ETIMEDOUT;
}

const char *wait_failure(int error)
{
	return error == -ETIMEDOUT ? "the time-out has passed" : strerror(-error);
}

int wait_open(struct siko_context *context, int *epoll, int *timer)
{
	*epoll = epoll_create1(EPOLL_CLOEXEC);
	*timer = *epoll < 0 ? -1 : timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
	if (*timer >= 0 && !wait_add(*epoll, *timer, EPOLLIN))
		return 0;

	return context_fail(context, -errno, "cannot make a descriptor to poll: %m");
}

int wait_add(int epoll, int fd, unsigned int events)
{
	struct epoll_event event = { events };

	return epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

/* close() alone would leave @fd in the epoll set for as long as a forked child has a copy. */
void wait_close(int epoll, int *fd)
{
	if (*fd >= 0 && epoll >= 0)
		epoll_ctl(epoll, EPOLL_CTL_DEL, *fd, NULL);
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

void wait_set_timer(int timer, s64 delay)
{
	struct itimerspec once = { .it_value = to_timespec(delay) };

	timerfd_settime(timer, 0, &once, NULL);
}
