// SPDX-License-Identifier: LGPL-2.1-or-later
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "backup-file.h"
#include "lines.h"
#include "names.h"
#include "unicode.h"

#define MAGIC		"sikoctl-settings"
#define END		"end"
#define COMMENT_MARKS	"#;"
#define NO_MEMORY	"out of memory"

static const char * const added_in_2[] = {
	BACKUP_PORT, "range_start", "rising_limit", "falling_limit", "rising_hysteresis",
	"falling_hysteresis",
};

struct backup_entry *backup_find(const struct backup_section *section, const char *name)
{
	for (int i = 0; i < section->count; i++) {
		if (section->entries[i].name && same_name(section->entries[i].name, name))
			return &section->entries[i];
	}

	return NULL;
}

const char *backup_port(const struct backup_section *section)
{
	const struct backup_entry *entry = backup_find(section, BACKUP_PORT);

	return entry ? entry->value : NULL;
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

void backup_comment(struct pool *pool, struct backup_section *section, const char *note)
{
	insert(pool, section, section->count, (struct backup_entry){ .note = note });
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

	/* The comments at a section's end are likely about the next one. */
	while (at && !section->entries[at - 1].name)
		at--;

	return insert(pool, section, at, (struct backup_entry){ .name = name, .value = value });
}

void backup_remove(struct backup_section *section, const char *name)
{
	struct backup_entry *entry = backup_find(section, name);

	if (entry)
		memmove(entry, entry + 1,
			(section->entries + --section->count - entry) * sizeof(*entry));
}

static bool unescape(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		*out++ = *in;
		if (*in != '%')
			continue;
		if (!isxdigit((u8)in[1]) || !isxdigit((u8)in[2]) || !strncmp(in + 1, "00", 2))
			return false;
		out[-1] = strtol((char[]){ in[1], in[2], 0 }, NULL, 16);
		in += 2;
	}
	*out = 0;

	return true;
}

static const char *cut_note(char *text)
{
	char *mark = strpbrk(text, COMMENT_MARKS);

	if (!mark)
		return NULL;
	*mark = 0;

	return mark + 1;
}

static const char *parse_label(struct pool *pool, struct backup *backup, char *line)
{
	char *end = strrchr(line, ']'), *note = end ? trim(end + 1) : NULL;
	struct backup_section *section;

	if (!end || (*note && !strchr(COMMENT_MARKS, *note)))
		return "the ] after the label is missing, or is not the line's end";
	*end = 0;
	line = trim(line + 1);
	if (!unescape(line))
		return "a % in a label is written %25";

	section = backup_add_section(pool, backup, line);
	if (!section)
		return NO_MEMORY;
	section->line = backup->line;
	section->note = *note ? note + 1 : NULL;

	return NULL;
}

static const char *parse_setting(struct pool *pool, struct backup *backup, char *line)
{
	struct backup_entry entry = { backup->line, .note = cut_note(line) };
	char *value = strchr(line, '=');
	struct backup_section *section;

	if (!value || value == line)
		return "expected NAME = VALUE or [LABEL]";
	if (!backup->count)
		return "a [LABEL] must come first";
	section = &backup->sections[backup->count - 1];

	*value = 0;
	value = trim(value + 1);
	entry.name = trim(line);
	if (!*value)
		return "the value is missing";
	if (backup_find(section, entry.name))
		return "this axis has that setting already";

	if (same_name(entry.name, BACKUP_PORT)) {
		if (strchr("\"'", *value) && value[1] && value[strlen(value) - 1] == *value) {
			value[strlen(value) - 1] = 0;
			value++;
		}
		if (!*value || !unescape(value))
			return "a port is a path, with %25 for a %";
	}
	entry.value = value;
	insert(pool, section, section->count, entry);

	return NULL;
}

static const char *parse_header(struct pool *pool, char *line)
{
	size_t len = strlen(MAGIC);
	char *plain;

	cut_note(line);
	plain = plain_text(pool, line);
	if (strlen(plain) >= len && strchr("_ ", plain[strlen("sikoctl")]))
		plain[strlen("sikoctl")] = '-';

	if (strncasecmp(plain, MAGIC, len))
		return "not a settings file, which starts with '" MAGIC "'";
	if (!same_text(plain + len, "1") && !same_text(plain + len, "2"))
		return "this sikoctl reads only versions 1 and 2 of the format";

	return NULL;
}

static bool is_end(const char *line)
{
	size_t len = strlen(END);

	return !strncasecmp(line, END, len) &&
	       strchr(COMMENT_MARKS, line[len + strspn(line + len, " \t")]);
}

static const char *find_repeated_section(struct backup *backup)
{
	for (int i = 0; i < backup->count; i++) {
		const struct backup_section *later = &backup->sections[i];

		for (const struct backup_section *one = backup->sections; one < later; one++) {
			if (strcmp(one->label, later->label) ||
			    strcmp(backup_port(one) ?: "", backup_port(later) ?: ""))
				continue;
			backup->line = later->line;
			return "this axis is in the file already";
		}
	}

	return NULL;
}

const char *backup_parse(struct pool *pool, struct backup *backup, const u8 *bytes, size_t len)
{
	bool started = false, ended = false;
	const char *problem = NULL;
	struct lines lines;
	char *line;

	lines_open(pool, &lines, bytes, len);
	*backup = (struct backup){ lines.rest };

	while (!problem && (line = lines_next(&lines))) {
		struct backup_section *section = backup->count ?
			&backup->sections[backup->count - 1] : &backup->head;

		backup->line = lines.number;
		if (!lines.rest && lines.binary)
			return "a zero byte; save the file as UTF-8 or UTF-16";
		if (strchr(COMMENT_MARKS, *line)) {
			if (*line || (started && !ended))
				backup_comment(pool, section, *line ? line + 1 : NULL);
			continue;
		}

		if (ended)
			problem = "text after the '" END "' line";
		else if (!started)
			problem = parse_header(pool, line);
		else if (is_end(line))
			ended = true;
		else
			problem = *line == '[' ? parse_label(pool, backup, line) :
						 parse_setting(pool, backup, line);
		started = true;
	}

	if (pool->exhausted)
		return NO_MEMORY;
	if (problem || ended)
		return problem ?: find_repeated_section(backup);
	if (!started)
		return "the file is empty";

	return "the '" END "' line is missing, so the file may be cut short";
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

/* With %XX for each byte that parsing would not give back, and for those in @special */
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

/* With @spaced, an empty line ends them. */
static void print_entries(struct output *out, const struct backup_section *section, bool spaced)
{
	const struct backup_entry *entry = NULL;

	for (int i = 0; i < section->count; i++) {
		entry = &section->entries[i];
		if (entry->name) {
			print_utf8(out, entry->name);
			print_utf8(out, " = ");
			if (same_name(entry->name, BACKUP_PORT))
				print_escaped(out, entry->value, "%\"'" COMMENT_MARKS);
			else
				print_utf8(out, entry->value);
		}
		end_line(out, entry->name ? "  #" : "#", entry->note);
	}
	if (spaced && (!entry || entry->name || entry->note))
		print_utf8(out, "\n");
}

static bool needs_version_2(const struct backup *backup)
{
	for (int i = 0; i < backup->count; i++) {
		for (size_t j = 0; j < ARRAY_SIZE(added_in_2); j++) {
			if (backup_find(&backup->sections[i], added_in_2[j]))
				return true;
		}
	}

	return false;
}

static void print_file(struct output *out, const struct backup *backup)
{
	const struct backup_section *section = &backup->head;

	print_utf8(out, needs_version_2(backup) ? MAGIC " 2\n" : MAGIC " 1\n");
	for (int i = 0; i < backup->count; i++) {
		print_entries(out, section, !backup->sections[i].line);
		section = &backup->sections[i];
		print_utf8(out, "[");
		print_escaped(out, section->label, "%");
		print_utf8(out, "]");
		end_line(out, "  #", section->note);
	}
	print_entries(out, section, true);
	print_utf8(out, END "\n");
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
