/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A store is a settings file in memory. These functions find and read the file. */
#ifndef SIKO_STORE_H
#define SIKO_STORE_H

#include <stdio.h>

#include "../text/backup-file.h"
#include "call.h"

#define SETTINGS_FOLDER	"/etc/sikoctl"
/* The board's own file, which is restored at each boot */
#define SETTINGS_FILE	SETTINGS_FOLDER "/settings.conf"

#define STORE_SIZE_LIMIT	(256 * 1024)
#define STORE_SIZE_RULE		"it must stay under 256 KiB"

/**
 * struct store - a settings file; start with only @call and @path set
 * @call: the call that uses the file
 * @path: the file's name
 * @error: the negative errno if the file cannot be read, and otherwise 0
 * @problem: what restore_load() has found wrong with the file, or NULL
 * @bytes: what was read
 * @len: how many bytes
 * @backup: the file's sections, of which some may be damaged
 * @matches: for each section, its axis; see match.h
 * @matched: how many @matches there are
 */
struct store {
	struct call *call;
	const char *path;
	int error;
	const char *problem;
	u8 *bytes;
	size_t len;
	struct backup backup;
	struct match *matches;
	int matched;
};

/* If the store has no path, give it SETTINGS_FILE. That fails for a remote board. */
int store_find(struct store *store);
bool store_is_default(const struct store *store);

/* Find the file, and fail unless the caller may replace it. */
int store_check_writable(struct store *store);

/* These return NULL, or what is wrong with the file. */
const char *store_load(struct store *store);
const char *store_load_stream(struct store *store, FILE *file);

/* Format a problem as "FILE:LINE: " followed by @text. */
__printf(3, 4) const char *store_problem(const struct store *store, int line, const char *text,
					 ...);

#endif
