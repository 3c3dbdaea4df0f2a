/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A settings file in memory: finding, locking and reading it. */
#ifndef SIKO_STORE_H
#define SIKO_STORE_H

#include <stdio.h>

#include "../text/backup-file.h"
#include "call.h"

/* The board's own file, which is restored at each boot */
#define SETTINGS_FILE	"/etc/sikoctl/settings.conf"

/**
 * struct store - a settings file; start with only @call and @path set
 * @call: the call that uses the file
 * @path: the file's name
 * @locked: whether @lock is open
 * @lock: a descriptor of the file's directory, on which the lock is held
 * @error: the negative errno if the file cannot be read, and otherwise 0
 * @bytes: what was read
 * @len: how many bytes
 * @backup: the file's sections; empty unless the whole file could be parsed
 * @matches: for each section, its axis; see match.h
 * @matched: how many @matches there are
 */
struct store {
	struct call *call;
	const char *path;
	bool locked;
	int lock;
	int error;
	u8 *bytes;
	size_t len;
	struct backup backup;
	struct match *matches;
	int matched;
};

/* Declares a store that is unlocked at the end of the scope */
#define SCOPED_STORE	__attribute__((__cleanup__(store_unlock))) struct store

/* If the store has no path, give it SETTINGS_FILE. That fails for a remote board. */
int store_find(struct store *store);
bool store_is_default(const struct store *store);

/* Wait until no other program is saving in the file's directory, and keep others out. */
int store_lock(struct store *store);
void store_unlock(struct store *store);

/* These return NULL, or what is wrong with the file. */
const char *store_load(struct store *store);
const char *store_load_stream(struct store *store, FILE *file);

/* "FILE:LINE: " and the text */
__printf(3, 4) const char *store_problem(const struct store *store, int line, const char *text,
					 ...);

#endif
