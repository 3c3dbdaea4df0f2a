// SPDX-License-Identifier: LGPL-2.1-or-later

#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../text/quote.h"
#include "store.h"

static bool leads_to_default(const char *path)
{
	char given[PATH_MAX], ours[PATH_MAX];

	return realpath(path, given) && realpath(SETTINGS_FILE, ours) && !strcmp(given, ours);
}

int store_find(struct store *store)
{
	struct siko_context *context = store->call->context;

	if (!store->path && context->uri)
		return context_fail(context, -EINVAL,
				    "that board's settings file is out of reach; run sikoctl there, or save to a FILE here");
	if (!store->path || leads_to_default(store->path))
		store->path = SETTINGS_FILE;

	return 0;
}

bool store_is_default(const struct store *store)
{
	return !strcmp(store->path, SETTINGS_FILE);
}

int store_check_writable(struct store *store)
{
	struct siko_context *context = store->call->context;
	int ret = store_find(store);
	const char *directory;
	struct stat file;

	if (ret)
		return ret;
	if (!stat(store->path, &file) && !S_ISREG(file.st_mode))
		return context_fail(context, S_ISDIR(file.st_mode) ? -EISDIR : -ENOTSUP,
				    "nothing is saved: %s is no plain file", store->path);

	directory = dirname(pool_format(store->call->pool, "%s", store->path));
	if (store_is_default(store))
		mkdir(SETTINGS_FOLDER, 0755);
	ret = access(directory, W_OK) ? -errno : 0;
	if (ret)
		return context_fail(context, not_bad_input(ret), "nothing is saved%s: %s: %s",
				    geteuid() && store_is_default(store) ?
				    ", as that needs root" : "", store->path, strerror(-ret));

	return 0;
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

	store->bytes = pool_alloc(pool, STORE_SIZE_LIMIT, 1);
	if (!store->bytes)
		return unreadable(store, -ENOMEM);

	store->len = fread(store->bytes, 1, STORE_SIZE_LIMIT, file);
	if (ferror(file))
		return unreadable(store, -errno);
	if (store->len == STORE_SIZE_LIMIT) {
		store->error = -EFBIG;
		return pool_format(pool, "%s is too large for a settings file; %s", store->path,
				   STORE_SIZE_RULE);
	}

	problem = backup_parse(pool, &store->backup, store->bytes, store->len);

	return problem ? store_problem(store, store->backup.line, "%s", problem) : NULL;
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
