/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Reading the CSV files that spreadsheets write. The encoding, the separator and the header are
 * detected automatically. sheet-number.h reads the numbers in the cells, and sheet-writer.h changes
 * cells.
 *
 * The functions that load or parse return NULL on success, and otherwise a message that starts with
 * the file's name.
 */
#ifndef SIKO_SHEET_H
#define SIKO_SHEET_H

#include "lines.h"

#define SHEET_MOST_MIB		16
#define SHEET_MOST_CELLS	1000000
/* The header must be within this many rows from the top. */
#define SHEET_HEADER_ROWS	100

struct sheet_row {
	int line;	/* where it starts in the file; a quoted cell may have several lines */
	int first;	/* its first cell's index among the cells of the sheet */
	int count;	/* how many cells it has */
	const char *source;	/* its text in the file, in UTF-8; NULL once it is changed */
	size_t source_len;	/* with the end of its line */
};

/**
 * struct sheet_column - what the header says of a column
 * @name: its heading without the unit
 * @unit: from a heading such as "lift [mm]", "lift (mm)", "lift in mm" or "lift_mm", or from
 *	a row of units below the header; empty if there is none
 * @has_numbers: the user of the sheet sets this before sheet_settle_decimal_mark()
 */
struct sheet_column {
	const char *name;
	const char *unit;
	bool has_numbers;
};

/**
 * struct sheet - a file's cells; start with only the members up to @is_name_data set
 * @pool: holds all of the sheet
 * @path: the file's name
 * @is_name: optional; says whether a whole heading is a name. It keeps a name such as "feed_in"
 *	from being read as "feed" in inches.
 * @is_name_data: its argument
 * @bytes: the file as it was read
 * @len: how many bytes
 * @error: the negative errno if the file cannot be read, and otherwise 0
 * @encoding: of the file. The cells are in UTF-8.
 * @has_byte_order_mark: the file starts with one
 * @has_foreign_bytes: the file is read as Windows-1252, but also has UTF-8 or bytes of another
 *	encoding, so it cannot be written back unchanged
 * @line_end: the line end that the header has, such as "\r\n"
 * @separator: a semicolon, a tab or a comma
 * @decimal_mark: see sheet_settle_decimal_mark()
 * @cells: without their quotes and outer blanks
 * @cell_count: how many
 * @rows: all rows, with the empty ones and those above the header
 * @row_count: how many
 * @header: the index of the header among @rows
 * @body: the index of the first row below the header and its row of units
 * @columns: one for each cell of the header
 * @column_count: how many
 */
struct sheet {
	struct pool *pool;
	const char *path;
	bool (*is_name)(const char *text, void *data);
	void *is_name_data;
	const u8 *bytes;
	size_t len;
	int error;
	enum encoding encoding;
	bool has_byte_order_mark;
	bool has_foreign_bytes;
	const char *line_end;
	char separator;
	char decimal_mark;
	const char **cells;
	int cell_count;
	struct sheet_row *rows;
	int row_count;
	int header;
	int body;
	struct sheet_column *columns;
	int column_count;
};

/*
 * The header is the first row of two or more cells that has a column for each of @names,
 * which end with NULL. Letter case makes no difference. Each name must be there only once.
 */
const char *sheet_parse(struct sheet *sheet, const u8 *bytes, size_t len,
			const char *const *names);
/* The same for the file at the sheet's path */
const char *sheet_load(struct sheet *sheet, const char *const *names);

/* The index of the first column that has @name, or -1 */
int sheet_find_column(const struct sheet *sheet, const char *name);
/* Empty if the row ends before that column */
const char *sheet_cell(const struct sheet *sheet, int row, int column);
/* Format a problem as "FILE:LINE: " followed by @text. */
__printf(3, 4) const char *sheet_problem(const struct sheet *sheet, int row, const char *text,
					 ...);

#endif
