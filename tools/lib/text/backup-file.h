/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The settings file's syntax. No I/O, so it is fuzzed as it is.
 *
 *   sikoctl-settings 1
 *   [LABEL]
 *   NAME = VALUE  # NOTE
 *   end
 *
 * Version 2 adds names, and is written only where a section has one of them.
 */
#ifndef SIKO_BACKUP_FILE_H
#define SIKO_BACKUP_FILE_H

#include "../pool.h"

#define BACKUP_MODEL	"model"
#define BACKUP_PORT	"port"

/* A note is what follows a comment's mark, or NULL. A line may have nothing else. */
struct backup_entry {
	int line;
	const char *name;
	const char *value;
	const char *note;
};

struct backup_section {
	int line;
	const char *label;
	const char *note;
	struct backup_entry *entries;
	int count;
};

struct backup {
	const char *text;		/* NULL unless a file was parsed */
	struct backup_section head;	/* the comments before the first label */
	struct backup_section *sections;
	int count;
	int line;			/* where parsing stopped */
};

/* Return NULL, or what is wrong with backup->line. */
const char *backup_parse(struct pool *pool, struct backup *backup, const u8 *bytes, size_t len);
/* As UTF-8 */
char *backup_print(struct pool *pool, const struct backup *backup, size_t *len);

/* By any spelling of @name, or NULL */
struct backup_entry *backup_find(const struct backup_section *section, const char *name);
const char *backup_port(const struct backup_section *section);

/*
 * These keep the pointers that they are given. Adding a section moves the others.
 * When memory runs out, they add nothing and return NULL.
 */
struct backup_section *backup_add_section(struct pool *pool, struct backup *backup,
					  const char *label);
void backup_comment(struct pool *pool, struct backup_section *section, const char *note);
struct backup_entry *backup_put(struct pool *pool, struct backup_section *section, const char *name,
				const char *value);
void backup_remove(struct backup_section *section, const char *name);

#endif
