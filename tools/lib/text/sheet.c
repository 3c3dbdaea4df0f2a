// SPDX-License-Identifier: LGPL-2.1-or-later
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "names.h"
#include "quote.h"
#include "sheet-heading.h"
#include "unicode.h"

#define MOST_BYTES	(SHEET_MOST_MIB << 20)
#define BYTE_ORDER_MARK	"\ufeff"
/* The comma is tried last, since titles and numbers have commas too. */
#define SEPARATORS	";\t,"

/* Copies the cells of a text from @in to @out, one after another, each ending with a zero byte. */
struct splitter {
	const char *in;
	char *out;
	char separator;
	int line;
	const char *line_end;	/* the last that was seen */
};

static const char *file_problem(const struct sheet *sheet, const char *problem)
{
	return printable(sheet->pool, pool_format(sheet->pool, "%s: %s", sheet->path, problem));
}

static const char *unreadable(struct sheet *sheet, int error)
{
	sheet->error = error;

	return file_problem(sheet, strerror(-error));
}

const char *sheet_problem(const struct sheet *sheet, int row, const char *text, ...)
{
	const char *problem;
	va_list args;

	va_start(args, text);
	problem = pool_vformat(sheet->pool, text, args);
	va_end(args);

	return printable(sheet->pool, pool_format(sheet->pool, "%s:%d: %s", sheet->path,
						  sheet->rows[row].line, problem));
}

static const char *from_windows_1252(struct sheet *sheet, const char *text)
{
	char *converted = pool_alloc(sheet->pool, strlen(text) + 1, 3), *out = converted;

	while (out && *text) {
		const char *start = text;
		u32 code = next_character(&text);

		sheet->has_foreign_bytes |= text > start + 1 || to_windows_1252(code) != (u8)*start;
		out = put_utf8(out, code);
	}

	return converted;
}

/* Give the file's @text in UTF-8. */
static const char *decode(struct sheet *sheet, const u8 *bytes, size_t len, const char **text)
{
	struct lines lines;

	lines_open(sheet->pool, &lines, bytes, len);
	*text = lines.rest;
	if (!*text)
		return unreadable(sheet, -ENOMEM);
	if (*text + strlen(*text) < lines.end)
		return file_problem(sheet, "this is no text; have the spreadsheet save it as CSV");

	sheet->encoding = lines.encoding;
	sheet->has_byte_order_mark = !strncmp(*text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
	if (sheet->has_byte_order_mark)
		*text += strlen(BYTE_ORDER_MARK);
	if (!is_utf8(*text)) {
		sheet->encoding = ENCODING_WINDOWS_1252;
		*text = from_windows_1252(sheet, *text);
	}

	return *text ? NULL : unreadable(sheet, -ENOMEM);
}

/* Copy what stands between quotes, where "" is one quote. Return false if they are not closed. */
static bool copy_quoted(struct splitter *splitter)
{
	const char *in = splitter->in + 1;

	for (; *in != '"' || *++in == '"'; in++) {
		if (!*in)
			return false;
		splitter->line += *in == '\n' || (*in == '\r' && in[1] != '\n');
		*splitter->out++ = *in;
	}
	splitter->in = in;

	return true;
}

static bool may_be_blank(u8 byte)
{
	return byte <= ' ' || byte >= 0x80;
}

/* Stop at the separator or the line's end. Return NULL if a quote is not closed. */
static const char *take_cell(struct splitter *splitter)
{
	char *cell = splitter->out, *out;
	const char *in;

	while (*splitter->in == ' ')
		splitter->in++;
	if (*splitter->in == '"' && !copy_quoted(splitter))
		return NULL;

	in = splitter->in;
	out = splitter->out;
	while (*in && *in != splitter->separator && *in != '\n' && *in != '\r')
		*out++ = *in++;
	*out = 0;
	splitter->in = in;
	splitter->out = out + 1;

	/* Trimming every cell would take longer than all the rest. */
	return out > cell && (may_be_blank(*cell) || may_be_blank(out[-1])) ? trim(cell) : cell;
}

static const char *take_row(struct sheet *sheet, struct splitter *splitter)
{
	int index = sheet->row_count;
	struct sheet_row *row;

	sheet->rows = pool_extend(sheet->pool, sheet->rows, index, sizeof(*row));
	if (!sheet->rows)
		return unreadable(sheet, -ENOMEM);
	row = &sheet->rows[index];
	*row = (struct sheet_row){ splitter->line, sheet->cell_count, .source = splitter->in };

	for (int i = row->first; ; i++, splitter->in++) {
		if (i == SHEET_MOST_CELLS)
			return sheet_problem(sheet, index, "the file has more than %d cells",
					     SHEET_MOST_CELLS);
		sheet->cells = pool_extend(sheet->pool, sheet->cells, i, sizeof(*sheet->cells));
		if (!sheet->cells)
			return unreadable(sheet, -ENOMEM);
		sheet->cells[i] = take_cell(splitter);
		if (!sheet->cells[i])
			return sheet_problem(sheet, index, "a quote in this row is never closed");
		row->count++;
		sheet->cell_count++;
		if (*splitter->in != splitter->separator)
			break;
	}

	if (*splitter->in)
		splitter->line_end = *splitter->in == '\n' ? "\n" :
				     splitter->in[1] == '\n' ? "\r\n" : "\r";
	splitter->in += *splitter->in == '\r';
	splitter->in += *splitter->in == '\n';
	splitter->line++;
	row->source_len = splitter->in - row->source;
	sheet->row_count++;

	return NULL;
}

const char *sheet_cell(const struct sheet *sheet, int row, int column)
{
	return column < sheet->rows[row].count ? sheet->cells[sheet->rows[row].first + column] : "";
}

static int find_column_from(const struct sheet *sheet, int start, const char *name)
{
	for (int i = start; i < sheet->column_count; i++) {
		if (same_text(sheet->columns[i].name, name))
			return i;
	}

	return -1;
}

int sheet_find_column(const struct sheet *sheet, const char *name)
{
	return find_column_from(sheet, 0, name);
}

/* Try the row that was read last as the header, and return whether it has all @names. */
static bool try_header(struct sheet *sheet, const char *const *names)
{
	int count = sheet->rows[sheet->row_count - 1].count, named = 0;

	sheet->header = sheet->row_count - 1;
	sheet->columns = pool_alloc(sheet->pool, count, sizeof(*sheet->columns));
	sheet->column_count = sheet->columns ? count : 0;
	for (int i = 0; i < sheet->column_count; i++) {
		sheet->columns[i] = heading_split(sheet, sheet_cell(sheet, sheet->header, i));
		named += !!*sheet->columns[i].name;
	}
	while (*names && sheet_find_column(sheet, *names) >= 0)
		names++;

	return named >= 2 && !*names;
}

static const char *no_header(const struct sheet *sheet, const char *const *names)
{
	const char *list = *names;

	while (*++names)
		list = pool_format(sheet->pool, "%s and %s", list, *names);

	return file_problem(sheet, pool_format(sheet->pool,
					       "none of the first %d rows is a header with %s",
					       SHEET_HEADER_ROWS, list));
}

/* Try each separator until a header is found. Leave the @splitter just after that header. */
static const char *find_header(struct sheet *sheet, const char *text, const char *const *names,
			       struct splitter *splitter)
{
	char *room = pool_alloc(sheet->pool, strlen(text) + 1, 1);
	const char *problem = NULL;

	for (const char *separator = SEPARATORS; room && *separator; separator++) {
		*splitter = (struct splitter){ text, room, *separator, 1, "\n" };
		sheet->separator = *separator;
		sheet->row_count = 0;
		sheet->cell_count = 0;
		do {
			problem = take_row(sheet, splitter);
			if (!problem && try_header(sheet, names))
				return NULL;
		} while (!problem && *splitter->in && sheet->row_count < SHEET_HEADER_ROWS);
	}

	return problem ?: no_header(sheet, names);
}

static const char *check_header(const struct sheet *sheet, const char *const *names)
{
	for (; *names; names++) {
		if (find_column_from(sheet, sheet_find_column(sheet, *names) + 1, *names) >= 0)
			return sheet_problem(sheet, sheet->header, "two columns are named %s",
					     *names);
	}

	return NULL;
}

/* A row of units has at least one unit, and no digit. */
static bool is_row_of_units(const struct sheet *sheet, int row)
{
	bool has_unit = false;

	for (int i = 0; i < sheet->column_count; i++) {
		const char *cell = sheet_cell(sheet, row, i);

		if (strpbrk(cell, "0123456789"))
			return false;
		has_unit |= !!heading_lone_unit(sheet->pool, cell);
	}

	return has_unit;
}

static const char *find_body(struct sheet *sheet)
{
	int row = sheet->header + 1;

	sheet->body = row;
	if (row == sheet->row_count || !is_row_of_units(sheet, row))
		return NULL;

	sheet->body++;
	for (int i = 0; i < sheet->column_count; i++) {
		const char *unit = heading_lone_unit(sheet->pool, sheet_cell(sheet, row, i));
		struct sheet_column *column = &sheet->columns[i];

		if (unit && *column->unit && !same_text(unit, column->unit))
			return sheet_problem(sheet, row, "%s has two units, %s and %s",
					     column->name, column->unit, unit);
		column->unit = unit ?: column->unit;
	}

	return NULL;
}

/* In a comma-separated file, an unquoted decimal comma shifts the rest of its row to the right. */
static const char *check_widths(const struct sheet *sheet)
{
	for (int row = sheet->body; row < sheet->row_count && sheet->separator == ','; row++) {
		for (int i = sheet->column_count; i < sheet->rows[row].count; i++) {
			if (*sheet_cell(sheet, row, i))
				return sheet_problem(sheet, row,
						     "this row has more cells than the header; a number with a comma needs quotes, or semicolons between the cells");
		}
	}

	return NULL;
}

const char *sheet_parse(struct sheet *sheet, const u8 *bytes, size_t len,
			const char *const *names)
{
	struct splitter splitter = { };
	const char *text, *problem;

	if (len > MOST_BYTES)
		return file_problem(sheet, pool_format(sheet->pool, "it is larger than %d MiB",
						       SHEET_MOST_MIB));

	sheet->bytes = bytes;
	sheet->len = len;
	problem = decode(sheet, bytes, len, &text) ?: find_header(sheet, text, names, &splitter);
	sheet->line_end = splitter.line_end;
	while (!problem && *splitter.in)
		problem = take_row(sheet, &splitter);
	problem = problem ?: check_header(sheet, names) ?: find_body(sheet) ?: check_widths(sheet);

	return sheet->pool->exhausted ? unreadable(sheet, -ENOMEM) : problem;
}

const char *sheet_load(struct sheet *sheet, const char *const *names)
{
	u8 *bytes = pool_alloc(sheet->pool, MOST_BYTES + 1, 1);
	FILE *file = bytes ? fopen(sheet->path, "rbe") : NULL;
	size_t len;
	int error;

	if (!file)
		return unreadable(sheet, bytes ? -errno : -ENOMEM);

	len = fread(bytes, 1, MOST_BYTES + 1, file);
	error = ferror(file) ? -errno : 0;
	fclose(file);

	return error ? unreadable(sheet, error) : sheet_parse(sheet, bytes, len, names);
}
