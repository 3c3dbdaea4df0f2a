/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Parsing and printing a settings file, which is called a backup here. This does no I/O.
 *
 *   sikoctl-settings 1
 *   [LABEL]
 *   NAME = VALUE  # NOTE
 *   end
 *
 * Versions 2 and 3 add names. A file is written with the lowest version that has all its names.
 */
#ifndef SIKO_BACKUP_FILE_H
#define SIKO_BACKUP_FILE_H

#include "../pool.h"

#define BACKUP_MAGIC		"sikoctl-settings"
#define BACKUP_END		"end"
#define BACKUP_COMMENT_MARKS	"#;"
#define BACKUP_MODEL		"model"
#define BACKUP_PORT		"port"

/*
 * One line of a section. @note is the text after a comment mark, or NULL. @name is NULL if the line
 * is empty or only a comment.
 */
struct backup_entry {
	int line;
	const char *name;
	const char *value;
	const char *note;
};

/* What is wrong with a line. @problem is NULL where nothing is. */
struct backup_damage {
	const char *problem;
	int line;
};

/**
 * struct backup_section - the settings of one axis
 * @line: the number of its [LABEL] line, or 0 if it was not in the file
 * @label: the label, which is only a guess if the [LABEL] line itself is damaged
 * @note: the comment behind the label
 * @long_label: the line's other meaning, or NULL: "[a] # b [c]" may be the label "a] # b [c"
 * @long_label_note: the comment behind @long_label
 * @entries: its lines, without the damaged ones
 * @count: how many entries
 * @damage: the first reason not to trust @entries, if there is any
 */
struct backup_section {
	int line;
	const char *label;
	const char *note;
	const char *long_label;
	const char *long_label_note;
	struct backup_entry *entries;
	int count;
	struct backup_damage damage;
};

/**
 * struct backup - a settings file
 * @text: NULL unless a file was parsed
 * @head: the comments before the first label
 * @sections: the whole and the damaged sections
 * @count: how many sections
 * @damage: the first damage that does not lie within one section
 * @loss: the first such damage that may have removed a section or hidden its label. If there is
 *	any, an axis without a section may once have had a section.
 * @line: the line of the problem that backup_parse() has returned
 */
struct backup {
	const char *text;
	struct backup_section head;
	struct backup_section *sections;
	int count;
	struct backup_damage damage;
	struct backup_damage loss;
	int line;
};

/* Return NULL, or the first problem in the file. Parsing goes on after a problem. */
const char *backup_parse(struct pool *pool, struct backup *backup, const u8 *bytes, size_t len);
/*
 * Print the file as UTF-8. Damaged lines are left out, so a damaged section then looks undamaged.
 */
char *backup_print(struct pool *pool, const struct backup *backup, size_t *len);

/* Find the entry by any spelling of @name, or return NULL. */
struct backup_entry *backup_find(const struct backup_section *section, const char *name);
/* Empty if the section has no such @name */
const char *backup_value(const struct backup_section *section, const char *name);
const char *backup_port(const struct backup_section *section);
/* The lowest version of the format that has all of the section's names */
int backup_version_for(const struct backup_section *section);
/* If an axis's @label is the section's long_label, that becomes the section's label. */
void backup_prefer_label(struct backup_section *section, const char *label);

/*
 * These functions store the string pointers that they are given, and copy no strings. Adding a
 * section may move the other sections. When memory runs out, nothing is added and the result, if
 * there is one, is NULL.
 */
struct backup_section *backup_add_section(struct pool *pool, struct backup *backup,
					  const char *label);
void backup_append(struct pool *pool, struct backup_section *section, struct backup_entry entry);
void backup_comment(struct pool *pool, struct backup_section *section, const char *note);
struct backup_entry *backup_put(struct pool *pool, struct backup_section *section, const char *name,
				const char *value);
/*
 * Reserve a line for @name right after the entry @previous, for backup_put() to fill. This does
 * nothing if @name is there already, or if @previous is not.
 */
void backup_make_room(struct pool *pool, struct backup_section *section, const char *name,
		      const char *previous);
void backup_remove(struct backup_section *section, const char *name);

#endif
