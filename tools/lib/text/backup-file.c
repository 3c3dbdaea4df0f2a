// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdio.h>
#include <string.h>

#include "backup-file.h"
#include "lines.h"
#include "names.h"
#include "unicode.h"

/* The names that version 1 does not have, each with the version that has added it */
static const struct {
	const char *name;
	int version;
} added[] = {
	{ BACKUP_PORT, 2 }, { "range_start", 2 }, { "rising_limit", 2 }, { "falling_limit", 2 },
	{ "rising_hysteresis", 2 }, { "falling_hysteresis", 2 },
	{ "nominal_scale", 3 }, { "correction", 3 }, { "range_start_auto", 3 },
};

struct backup_entry *backup_find(const struct backup_section *section, const char *name)
{
	for (int i = 0; i < section->count; i++) {
		if (section->entries[i].name && same_name(section->entries[i].name, name))
			return &section->entries[i];
	}

	return NULL;
}

const char *backup_value(const struct backup_section *section, const char *name)
{
	const struct backup_entry *entry = backup_find(section, name);

	return entry ? entry->value : "";
}

const char *backup_port(const struct backup_section *section)
{
	const struct backup_entry *entry = backup_find(section, BACKUP_PORT);

	return entry ? entry->value : NULL;
}

void backup_prefer_label(struct backup_section *section, const char *label)
{
	if (!section->long_label || strcmp(section->long_label, label))
		return;

	section->label = section->long_label;
	section->note = section->long_label_note;
}

struct backup_section *backup_add_section(struct pool *pool, struct backup *backup,
					  const char *label)
{
	struct backup_section *sections;

	sections = pool_extend(pool, backup->sections, backup->count, sizeof(*sections));
	if (!sections)
		return NULL;
	backup->sections = sections;
	backup->sections[backup->count] = (struct backup_section){ .label = label };

	return &backup->sections[backup->count++];
}

static struct backup_entry *insert(struct pool *pool, struct backup_section *section, int at,
				   struct backup_entry entry)
{
	struct backup_entry *entries;

	entries = pool_extend(pool, section->entries, section->count, sizeof(entry));
	if (!entries)
		return NULL;
	section->entries = entries;
	memmove(&entries[at + 1], &entries[at], (section->count++ - at) * sizeof(entry));
	entries[at] = entry;

	return &entries[at];
}

void backup_append(struct pool *pool, struct backup_section *section, struct backup_entry entry)
{
	insert(pool, section, section->count, entry);
}

void backup_comment(struct pool *pool, struct backup_section *section, const char *note)
{
	backup_append(pool, section, (struct backup_entry){ .note = note });
}

struct backup_entry *backup_put(struct pool *pool, struct backup_section *section, const char *name,
				const char *value)
{
	struct backup_entry *entry = backup_find(section, name);
	int at = section->count;

	if (entry) {
		entry->name = name;
		entry->value = value;
		return entry;
	}

	/*
	 * Insert before any comments at the section's end, which are likely about the next section.
	 */
	while (at && !section->entries[at - 1].name)
		at--;

	return insert(pool, section, at, (struct backup_entry){ .name = name, .value = value });
}

void backup_make_room(struct pool *pool, struct backup_section *section, const char *name,
		      const char *previous)
{
	const struct backup_entry *entry = backup_find(section, previous);

	if (entry && !backup_find(section, name))
		insert(pool, section, entry + 1 - section->entries,
		       (struct backup_entry){ .name = name, .value = "" });
}

void backup_remove(struct backup_section *section, const char *name)
{
	struct backup_entry *entry = backup_find(section, name);

	if (entry)
		memmove(entry, entry + 1,
			(section->entries + --section->count - entry) * sizeof(*entry));
}

/* The file is printed twice: without @text to measure it, and then into @text. */
struct output {
	char *text;
	size_t len;
};

static void print_bytes(struct output *out, const char *bytes, size_t len)
{
	if (out->text)
		memcpy(out->text + out->len, bytes, len);
	out->len += len;
}

static void print_utf8(struct output *out, const char *text)
{
	while (*text) {
		char bytes[4];

		print_bytes(out, bytes, put_utf8(bytes, next_character(&text)) - bytes);
	}
}

/* Print @text with %XX for each byte in @special, and for each byte that parsing would change. */
static void print_escaped(struct output *out, const char *text, const char *special)
{
	size_t inner_len;
	const char *first = trimmed(text, &inner_len), *end = first + inner_len;

	for (const char *at = text; *at;) {
		int len = utf8_length(at);
		char escape[sizeof("%XX")];

		if (!len || (u8)*at < ' ' || strchr(special, *at) || at < first || at >= end) {
			print_bytes(out, escape, sprintf(escape, "%%%02X", (u8)*at++));
		} else {
			print_bytes(out, at, len);
			at += len;
		}
	}
}

static void end_line(struct output *out, const char *mark, const char *note)
{
	if (note) {
		print_utf8(out, mark);
		print_utf8(out, note);
	}
	print_utf8(out, "\n");
}

/* With @spaced, make sure that an empty line follows the entries. */
static void print_entries(struct output *out, const struct backup_section *section, bool spaced)
{
	const struct backup_entry *entry = NULL;

	for (int i = 0; i < section->count; i++) {
		entry = &section->entries[i];
		if (entry->name) {
			print_utf8(out, entry->name);
			print_utf8(out, " = ");
			if (same_name(entry->name, BACKUP_PORT))
				print_escaped(out, entry->value, "%\"'" BACKUP_COMMENT_MARKS);
			else
				print_utf8(out, entry->value);
		}
		end_line(out, entry->name ? "  #" : "#", entry->note);
	}
	if (spaced && (!entry || entry->name || entry->note))
		print_utf8(out, "\n");
}

int backup_version_for(const struct backup_section *section)
{
	int version = 1;

	for (size_t i = 0; i < ARRAY_SIZE(added); i++) {
		if (backup_find(section, added[i].name))
			version = added[i].version;
	}

	return version;
}

static void print_version(struct output *out, const struct backup *backup)
{
	char line[sizeof(BACKUP_MAGIC) + 16];
	int version = 1;

	for (int i = 0; i < backup->count; i++) {
		int needed = backup_version_for(&backup->sections[i]);

		version = needed > version ? needed : version;
	}
	print_bytes(out, line, sprintf(line, BACKUP_MAGIC " %d\n", version));
}

static void print_file(struct output *out, const struct backup *backup)
{
	const struct backup_section *section = &backup->head;

	print_version(out, backup);
	for (int i = 0; i < backup->count; i++) {
		print_entries(out, section, !backup->sections[i].line);
		section = &backup->sections[i];
		print_utf8(out, "[");
		/*
		 * After a ] in the label, a comment mark would seem to end the label, so escape it.
		 */
		print_escaped(out, section->label,
			      strchr(section->label, ']') ? "%" BACKUP_COMMENT_MARKS : "%");
		print_utf8(out, "]");
		end_line(out, "  #", section->note);
	}
	print_entries(out, section, true);
	print_utf8(out, BACKUP_END "\n");
}

char *backup_print(struct pool *pool, const struct backup *backup, size_t *len)
{
	struct output measure = { }, out = { };

	print_file(&measure, backup);
	out.text = pool_alloc(pool, measure.len + 1, 1);
	if (out.text)
		print_file(&out, backup);
	*len = out.len;

	return out.text ?: pool->no_text;
}
