// SPDX-License-Identifier: LGPL-2.1-or-later
/* Parsing a settings file, and telling which of its sections a damaged line spoils. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "backup-file.h"
#include "lines.h"
#include "names.h"
#include "text-index.h"

#define NO_END		"the '" BACKUP_END "' line is missing, so the file may be cut short"
#define AFTER_END	"text after the '" BACKUP_END "' line"
#define NO_MAGIC	"not a settings file, which starts with '" BACKUP_MAGIC "'"

/**
 * struct parser - a file that is being parsed
 * @pool: the memory for the result
 * @backup: the result
 * @line: the number of the present line
 * @first: the first damage that was found
 * @names: the names in the present section
 * @started: a line other than a comment has been seen
 * @has_version: the line with the format's version has been seen
 * @label_broken: the present section starts with a line that is no valid [LABEL]
 * @end_line: the number of the "end" line, or 0
 * @setting_after_end: a setting follows that line
 */
struct parser {
	struct pool *pool;
	struct backup *backup;
	int line;
	struct backup_damage first;
	struct text_index names;
	bool started;
	bool has_version;
	bool label_broken;
	int end_line;
	bool setting_after_end;
};

/* The section that is being parsed. Before the first label, that is the file's head. */
static struct backup_section *present_section(const struct parser *parser)
{
	struct backup *backup = parser->backup;

	return backup->count ? &backup->sections[backup->count - 1] : &backup->head;
}

static void mark_at(struct parser *parser, struct backup_damage *damage, int line,
		    const char *problem)
{
	if (!damage->problem)
		*damage = (struct backup_damage){ problem, line };
	if (!parser->first.problem)
		parser->first = *damage;
}

static void mark_section(struct parser *parser, const char *problem)
{
	mark_at(parser, &present_section(parser)->damage, parser->line, problem);
}

static void mark_file(struct parser *parser, const char *problem)
{
	mark_at(parser, &parser->backup->damage, parser->line, problem);
}

static void mark_loss(struct parser *parser, const char *problem)
{
	mark_file(parser, problem);
	mark_at(parser, &parser->backup->loss, parser->line, problem);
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
	char *mark = strpbrk(text, BACKUP_COMMENT_MARKS);

	if (!mark)
		return NULL;
	*mark = 0;

	return mark + 1;
}

static bool is_comment_or_nothing(const char *text)
{
	return strchr(BACKUP_COMMENT_MARKS, *skip_blanks(text));
}

static bool brackets_are_paired(const char *text)
{
	for (int open = 0; *text; text++) {
		open += (*text == '[') - (*text == ']');
		if (open < 0)
			return false;
	}

	return true;
}

/* Split @line into a label that ends at @bracket, and a comment. Return NULL, or what is wrong. */
static const char *split_label(struct pool *pool, const char *line, const char *bracket,
			       const char **label, const char **note)
{
	char *text;

	if (!bracket || !is_comment_or_nothing(bracket + 1))
		return "the ] after the label is missing, or is not the line's end";
	text = trim(pool_format(pool, "%.*s", (int)(bracket - line - 1), line + 1));
	if (!unescape(text))
		return "a % in a label is written %25";

	*label = text;
	*note = *skip_blanks(bracket + 1) ? skip_blanks(bracket + 1) + 1 : NULL;

	return NULL;
}

/*
 * Both a label and the comment after it may contain brackets and comment marks. The label normally
 * ends at the first ] that a comment follows, so "[table]  # slide [mm]" has the label "table". If
 * that would leave an unpaired ] in the comment, the label ends at the last ] instead, so
 * "[x [mm] #2]" has the label "x [mm] #2".
 */
static const char *parse_label(struct pool *pool, struct backup_section *section, const char *line)
{
	const char *first = strchr(line, ']'), *last = strrchr(line, ']');

	while (first && !is_comment_or_nothing(first + 1))
		first = strchr(first + 1, ']');
	if (!first || first == last)
		return split_label(pool, line, last, &section->label, &section->note);

	if (!split_label(pool, line, last, &section->long_label, &section->long_label_note) &&
	    !brackets_are_paired(first + 1)) {
		backup_prefer_label(section, section->long_label);
		return NULL;
	}

	return split_label(pool, line, first, &section->label, &section->note);
}

/* The first word or words of a broken [LABEL] line */
static const char *guess_label(struct pool *pool, const char *line)
{
	line += strspn(line, "[");

	return trim(pool_format(pool, "%.*s", (int)strcspn(line, "]" BACKUP_COMMENT_MARKS), line));
}

/*
 * Every section names its model. So if the settings under a broken [LABEL] line have no model, they
 * may be the rest of the previous section, cut off by a stray line. Mark that section as damaged
 * too.
 */
static void close_section(struct parser *parser)
{
	struct backup_section *section = present_section(parser);

	if (parser->label_broken && parser->backup->count > 1 && parser->names.count &&
	    !backup_find(section, BACKUP_MODEL))
		mark_at(parser, &section[-1].damage, section->damage.line, section->damage.problem);
	parser->label_broken = false;
	parser->names = (struct text_index){ };
}

static void open_section(struct parser *parser, const char *line)
{
	struct backup_section *section;
	const char *problem;

	close_section(parser);
	section = backup_add_section(parser->pool, parser->backup, NULL);
	if (!section)
		return;
	section->line = parser->line;
	parser->setting_after_end = false;

	problem = *line == '[' ? parse_label(parser->pool, section, line) :
				 "the [ before the label is missing";
	if (problem) {
		section->label = guess_label(parser->pool, line);
		parser->label_broken = true;
		mark_section(parser, problem);
		mark_loss(parser, problem);
	}
}

static const char *parse_port(char **value)
{
	char *port = *value;

	if (strchr("\"'", *port) && port[1] && port[strlen(port) - 1] == *port) {
		port[strlen(port) - 1] = 0;
		*value = ++port;
	}

	return *port && unescape(port) ? NULL : "a port is a path, with %25 for a %";
}

static const char *parse_setting(struct parser *parser, char *line)
{
	struct backup_entry entry = { parser->line, .note = cut_note(line) };
	char *value = strchr(line, '=');
	const char *problem;

	if (!value || value == line)
		return "expected NAME = VALUE or [LABEL]";
	if (!parser->backup->count) {
		problem = "a [LABEL] must come first";
		mark_loss(parser, problem);
		return problem;
	}

	*value = 0;
	value = trim(value + 1);
	entry.name = trim(line);
	if (!*value)
		return "the value is missing";
	if (text_index_add(parser->pool, &parser->names, name_key(parser->pool, entry.name), 0)) {
		problem = "this axis has that setting already";
		/* The label of the next section may have been deleted. */
		if (same_name(entry.name, BACKUP_MODEL))
			mark_loss(parser, problem);
		return problem;
	}

	problem = same_name(entry.name, BACKUP_PORT) ? parse_port(&value) : NULL;
	entry.value = value;
	if (!problem)
		backup_append(parser->pool, present_section(parser), entry);

	return problem;
}

/* What follows "sikoctl-settings" in @line, or NULL if the line starts otherwise */
static const char *version_in(struct pool *pool, const char *line)
{
	char *plain = pool_format(pool, "%s", line);
	size_t len = strlen(BACKUP_MAGIC);

	cut_note(plain);
	plain = plain_text(pool, plain);
	if (strlen(plain) >= len && strchr("_ ", plain[strlen("sikoctl")]))
		plain[strlen("sikoctl")] = '-';

	return strncasecmp(plain, BACKUP_MAGIC, len) ? NULL : plain + len;
}

static bool is_end(const char *line)
{
	size_t len = strlen(BACKUP_END);

	return !strncasecmp(line, BACKUP_END, len) && is_comment_or_nothing(line + len);
}

static bool is_label(const char *line)
{
	return *line == '[' || line[strcspn(line, "]=" BACKUP_COMMENT_MARKS)] == ']';
}

static void parse_after_end(struct parser *parser, const char *line)
{
	mark_file(parser, AFTER_END);
	if (is_label(line)) {
		open_section(parser, line);
		mark_section(parser, AFTER_END);
	} else if (is_end(line) && parser->setting_after_end) {
		mark_at(parser, &present_section(parser)->damage, parser->end_line,
			"an '" BACKUP_END "' line in the middle of this axis's settings");
	} else if (strchr(line, '=')) {
		parser->setting_after_end = true;
	}
}

/* Return false if the rest of the file cannot be understood. */
static bool parse_line(struct parser *parser, char *line)
{
	const char *version = parser->has_version ? NULL : version_in(parser->pool, line);
	const char *problem;

	if (version) {
		parser->has_version = true;
		if (same_text(version, "1") || same_text(version, "2") || same_text(version, "3"))
			return true;
		mark_loss(parser, "this sikoctl reads only versions 1 to 3 of the format");
		return false;
	}
	if (!parser->started)
		mark_file(parser, NO_MAGIC);

	if (parser->end_line) {
		parse_after_end(parser, line);
	} else if (is_end(line)) {
		parser->end_line = parser->line;
	} else if (is_label(line)) {
		open_section(parser, line);
	} else {
		problem = parse_setting(parser, line);
		if (problem && parser->backup->count)
			mark_section(parser, problem);
		else if (problem)
			mark_file(parser, problem);
	}

	return true;
}

/* A power cut can leave zero bytes in place of any number of lines. */
static void mark_zero_byte(struct parser *parser)
{
	const char *problem = "a zero byte; save the file as UTF-8 or UTF-16";

	if (parser->end_line) {
		mark_file(parser, problem);
	} else {
		mark_loss(parser, problem);
		mark_section(parser, problem);
	}
}

static void parse_lines(struct parser *parser, struct lines *lines)
{
	char *line;

	while (!parser->pool->exhausted && (line = lines_next(lines))) {
		parser->line = lines->number;
		if (lines->binary) {
			mark_zero_byte(parser);
		} else if (!is_comment_or_nothing(line)) {
			if (!parse_line(parser, line))
				return;
			parser->started = true;
		} else if (*line || (parser->started && !parser->end_line)) {
			backup_comment(parser->pool, present_section(parser),
				       *line ? line + 1 : NULL);
		}
	}
	close_section(parser);

	if (!parser->started) {
		mark_loss(parser, "the file is empty");
		return;
	}
	if (!parser->has_version)
		mark_at(parser, &parser->backup->loss, parser->backup->damage.line, NO_MAGIC);
	if (!parser->end_line) {
		mark_loss(parser, NO_END);
		mark_section(parser, NO_END);
	}
}

static void mark_repeated_sections(struct parser *parser)
{
	const char *problem = "this axis is in the file already";
	struct backup_section *sections = parser->backup->sections;
	struct text_index seen = { };

	for (int i = 0; i < parser->backup->count; i++) {
		struct backup_section *section = &sections[i];
		const char *label = section->long_label ?: section->label;
		const char *key = pool_format(parser->pool, "%zu %s%s", strlen(label), label,
					      backup_port(section) ?: "");
		const int *earlier = text_index_add(parser->pool, &seen, key, i);

		if (!earlier)
			continue;
		mark_at(parser, &section->damage, section->line, problem);
		mark_at(parser, &sections[*earlier].damage, section->line, problem);
	}
}

const char *backup_parse(struct pool *pool, struct backup *backup, const u8 *bytes, size_t len)
{
	struct parser parser = { pool, backup };
	struct lines lines;

	lines_open(pool, &lines, bytes, len);
	*backup = (struct backup){ lines.rest };
	parse_lines(&parser, &lines);
	mark_repeated_sections(&parser);

	if (pool->exhausted) {
		parser.first = (struct backup_damage){ "out of memory", parser.line };
		*backup = (struct backup){ .damage = parser.first, .loss = parser.first };
	}
	backup->line = parser.first.line;

	return parser.first.problem;
}
