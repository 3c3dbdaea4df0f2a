// SPDX-License-Identifier: LGPL-2.1-or-later

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../wait.h"
#include "lock.h"

#define LOCK_FOLDER	"/run/sikoctl"
#define RETRY_MS	10

/*
 * Try to take the lock. An error other than EWOULDBLOCK means that the file system has no locks,
 * and the call then goes on without the lock.
 */
static bool is_held_by_another(int fd)
{
	return flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK;
}

/* flock() has no time-out, so it is tried again and again. */
static int wait_for_lock(const struct call *call, int fd, const char *what)
{
	struct timespec retry = to_timespec(RETRY_MS * MS);
	s64 deadline = deadline_in(call->context->timeout_ms);
	int ret = 0;

	call_warn(call, "waiting for another program, which holds the lock on %s", what);
	while (!ret && is_held_by_another(fd)) {
		if (now_ns() >= deadline)
			ret = -ETIMEDOUT;
		else if (nanosleep(&retry, NULL))
			ret = -EINTR;
	}
	if (ret)
		return context_fail(call->context, ret,
				    "nothing is changed or saved: another program holds the lock on %s",
				    what);

	return 0;
}

static int lock_path(struct locks *locks, const char *path, int flags, const char *what)
{
	struct pool *pool = locks->call->pool;
	int *fds = pool_extend(pool, locks->fds, locks->count, sizeof(*fds));
	int fd;

	if (pool->exhausted)
		return context_out_of_memory(locks->call->context);
	locks->fds = fds;

	fd = open(path, flags | O_CLOEXEC, 0600);
	if (fd < 0)
		return 0;
	fds[locks->count++] = fd;

	if (!is_held_by_another(fd))
		return 1;

	return locks->no_wait ? -EAGAIN : wait_for_lock(locks->call, fd, what) ?: 1;
}

int lock_by_name(struct locks *locks, const char *name, const char *what)
{
	mkdir(LOCK_FOLDER, 0700);

	return lock_path(locks, pool_format(locks->call->pool, LOCK_FOLDER "/%s.lock", name),
			 O_RDONLY | O_CREAT | O_NOFOLLOW, what);
}

int lock_directory(struct locks *locks, const char *directory)
{
	return lock_path(locks, directory, O_RDONLY | O_DIRECTORY, directory);
}

void locks_release(struct locks *locks)
{
	while (locks->count) {
		int fd = locks->fds[--locks->count];

		/* A child that another thread has forked would keep the lock past close(). */
		flock(fd, LOCK_UN);
		close(fd);
	}
}
