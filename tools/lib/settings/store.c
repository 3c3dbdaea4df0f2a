// SPDX-License-Identifier: LGPL-2.1-or-later

#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../text/quote.h"
#include "../wait.h"
#include "store.h"

#define MAX_FILE	(256 * 1024)
#define LOCK_RETRY_MS	10

int store_find(struct store *store)
{
	struct siko_context *context = store->call->context;

	if (!store->path && context->uri)
		return context_fail(context, -EINVAL,
				    "that board's settings file is out of reach; run sikoctl there, or save to a FILE here");
	store->path = store->path ?: SETTINGS_FILE;

	return 0;
}

bool store_is_default(const struct store *store)
{
	return !strcmp(store->path, SETTINGS_FILE);
}

/* flock() has no time-out, so it is tried again and again. */
static int wait_for_lock(int fd, int timeout_ms)
{
	struct timespec retry = to_timespec(LOCK_RETRY_MS * MS);
	s64 deadline = deadline_in(timeout_ms);

	/* Any other error means that the file system has no locks, and saving goes on without. */
	while (flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
		if (now_ns() >= deadline)
			return -ETIMEDOUT;
		if (nanosleep(&retry, NULL))
			return -EINTR;
	}

	return 0;
}

/* The lock is on the directory, because each save replaces the file with a new one. */
int store_lock(struct store *store)
{
	struct siko_context *context = store->call->context;
	const char *directory = dirname(pool_format(store->call->pool, "%s", store->path));
	int ret;

	if (store->call->pool->exhausted)
		return context_out_of_memory(context);

	if (store_is_default(store))
		mkdir(directory, 0755);
	ret = access(directory, W_OK) ? -errno : 0;
	if (ret)
		return context_fail(context, not_bad_input(ret), "nothing is saved%s: %s: %s",
				    geteuid() && store_is_default(store) ?
				    ", as that needs root" : "", store->path, strerror(-ret));

	store->lock = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	store->locked = store->lock >= 0;
	ret = store->locked ? wait_for_lock(store->lock, context->timeout_ms) : 0;
	if (ret)
		return context_fail(context, ret,
				    "nothing is changed or saved: another program holds the lock on %s",
				    directory);

	return 0;
}

void store_unlock(struct store *store)
{
	if (!store->locked)
		return;

	/* A child that another thread has forked meanwhile would keep the lock past close(). */
	flock(store->lock, LOCK_UN);
	close(store->lock);
	store->locked = false;
}

const char *store_problem(const struct store *store, int line, const char *text, ...)
{
	struct pool *pool = store->call->pool;
	const char *problem;
	va_list args;

	va_start(args, text);
	problem = pool_vformat(pool, text, args);
	va_end(args);

	return printable(pool, pool_format(pool, "%s:%d: %s", store->path, line, problem));
}

static const char *unreadable(struct store *store, int error)
{
	store->error = error;

	return pool_format(store->call->pool, "%s: %s", store->path, strerror(-error));
}

const char *store_load_stream(struct store *store, FILE *file)
{
	struct pool *pool = store->call->pool;
	const char *problem;

	store->bytes = pool_alloc(pool, MAX_FILE, 1);
	if (!store->bytes)
		return unreadable(store, -ENOMEM);

	store->len = fread(store->bytes, 1, MAX_FILE, file);
	if (ferror(file))
		return unreadable(store, -errno);
	if (store->len == MAX_FILE) {
		store->error = -EFBIG;
		return pool_format(pool, "%s is too large for a settings file", store->path);
	}

	problem = backup_parse(pool, &store->backup, store->bytes, store->len);
	if (problem) {
		problem = store_problem(store, store->backup.line, "%s", problem);
		store->backup = (struct backup){ };
	}

	return problem;
}

const char *store_load(struct store *store)
{
	FILE *file = fopen(store->path, "rbe");
	const char *problem;

	if (!file)
		return unreadable(store, -errno);

	problem = store_load_stream(store, file);
	fclose(file);

	return problem;
}
