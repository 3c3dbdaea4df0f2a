// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>

#include "sheet-writer.h"
#include "unicode.h"

#define BYTE_ORDER_MARK	0xfeff

/* The file is printed twice: without @bytes to measure it, and then into @bytes. */
struct output {
	enum encoding encoding;
	u8 *bytes;
	size_t len;
	u32 lacking;	/* a character that the encoding does not have, or 0 */
};

void sheet_insert_row(struct sheet *sheet, int index)
{
	struct sheet_row *rows = pool_extend(sheet->pool, sheet->rows, sheet->row_count,
					     sizeof(*rows));

	if (!rows)
		return;

	memmove(rows + index + 1, rows + index, (sheet->row_count++ - index) * sizeof(*rows));
	rows[index] = (struct sheet_row){ };
	sheet->rows = rows;
}

static void append_cell(struct sheet *sheet, const char *text)
{
	const char **cells = pool_extend(sheet->pool, sheet->cells, sheet->cell_count,
					 sizeof(*cells));

	if (!cells)
		return;

	cells[sheet->cell_count++] = text;
	sheet->cells = cells;
}

/* The row may grow, so its cells are copied to the end of the sheet's array of cells. */
void sheet_set_cell(struct sheet *sheet, int row, int column, const char *text)
{
	struct sheet_row changed = { .first = sheet->cell_count };

	if (sheet->pool->exhausted)
		return;

	for (int i = 0; i <= column || i < sheet->rows[row].count || i < sheet->column_count; i++)
		append_cell(sheet, i == column ? text : sheet_cell(sheet, row, i));
	changed.count = sheet->cell_count - changed.first;
	sheet->rows[row] = changed;
}

static void put_byte(struct output *out, u8 byte)
{
	if (out->bytes)
		out->bytes[out->len] = byte;
	out->len++;
}

static void put_utf16(struct output *out, u32 unit)
{
	put_byte(out, out->encoding == ENCODING_UTF16_BE ? unit >> 8 : unit);
	put_byte(out, out->encoding == ENCODING_UTF16_BE ? unit : unit >> 8);
}

static void put_character(struct output *out, u32 code)
{
	char utf8[4];

	if (out->encoding == ENCODING_UTF8) {
		for (char *at = utf8, *end = put_utf8(utf8, code); at < end; at++)
			put_byte(out, *at);
	} else if (out->encoding == ENCODING_WINDOWS_1252) {
		if (!to_windows_1252(code))
			out->lacking = code;
		put_byte(out, to_windows_1252(code));
	} else if (code < 0x10000) {
		put_utf16(out, code);
	} else {
		put_utf16(out, 0xd800 | (code - 0x10000) >> 10);
		put_utf16(out, 0xdc00 | (code & 0x3ff));
	}
}

static void put_text(struct output *out, const char *text, size_t len)
{
	for (const char *end = text + len; text < end;)
		put_character(out, next_character(&text));
}

/* Quote a cell with any semicolon or tab too, so that no reader guesses the wrong separator. */
static void put_cell(struct output *out, const char *cell, char separator)
{
	if (!strpbrk(cell, "\";\t\r\n") && !strchr(cell, separator)) {
		put_text(out, cell, strlen(cell));
		return;
	}

	put_character(out, '"');
	while (*cell) {
		if (*cell == '"')
			put_character(out, '"');
		put_character(out, next_character(&cell));
	}
	put_character(out, '"');
}

/* The last row of a file may have no line end. */
static bool has_line_end(const struct sheet_row *row)
{
	return row->source_len && strchr("\r\n", row->source[row->source_len - 1]);
}

static void put_rows(struct output *out, const struct sheet *sheet)
{
	if (sheet->has_byte_order_mark)
		put_character(out, BYTE_ORDER_MARK);

	for (int i = 0; i < sheet->row_count; i++) {
		const struct sheet_row *row = &sheet->rows[i];

		if (row->source)
			put_text(out, row->source, row->source_len);
		for (int column = 0; !row->source && column < row->count; column++) {
			if (column)
				put_character(out, sheet->separator);
			put_cell(out, sheet_cell(sheet, i, column), sheet->separator);
		}
		if (!has_line_end(row))
			put_text(out, sheet->line_end, strlen(sheet->line_end));
	}
}

const char *sheet_print(const struct sheet *sheet, const u8 **bytes, size_t *len)
{
	struct output out = { sheet->encoding };

	if (sheet->has_foreign_bytes)
		return pool_format(sheet->pool,
				   "%s is neither all UTF-8 nor all Windows-1252; have the spreadsheet save it as UTF-8",
				   sheet->path);

	put_rows(&out, sheet);
	if (out.lacking) {
		char lacking[5] = "";

		put_utf8(lacking, out.lacking);
		return pool_format(sheet->pool,
				   "%s is in Windows-1252, which has no '%s'; have the spreadsheet save it as UTF-8",
				   sheet->path, lacking);
	}

	out.bytes = pool_alloc(sheet->pool, out.len, 1);
	if (sheet->pool->exhausted)
		return "out of memory";

	out.len = 0;
	put_rows(&out, sheet);
	*bytes = out.bytes;
	*len = out.len;

	return NULL;
}
