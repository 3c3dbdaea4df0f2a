/* SPDX-License-Identifier: GPL-2.0-only */
/* A table that fits the terminal. */
#ifndef SIKOCTL_TABLE_H
#define SIKOCTL_TABLE_H

#include "../../lib/pool.h"

#define TABLE_COLUMNS	8
/* A name is never shortened to fewer characters than this. */
#define NARROWEST	4

enum colour { RED = 31, GREEN, YELLOW };

struct column {
	const char *title;
	bool right;	/* align to the right */
	int spare;	/* if not 0, the column may be left out; the highest number goes first */
	int width;	/* the least width; it only grows, so that a live table stands still */
};

struct cell {
	const char *text;
	int colour;	/* an ANSI code, or 0 */
};

/*
 * A table that is too wide first loses its spare columns. If that is not enough, the texts in its
 * first column are shortened.
 */
struct table {
	struct column columns[TABLE_COLUMNS];	/* the last has no title */
	struct cell *cells;
	int count;
	bool live;	/* the table is drawn over the previous table */
};

/* Add the next cell, row by row. @text must last until the table is printed. */
void table_add(struct table *table, int colour, const char *text);
/* Print the table within @width characters, and empty it. A @width of 0 means no limit. */
void table_print(struct table *table, int width);
/* If @text is wider than @width, return it with its middle replaced by "~". */
const char *shorten(struct pool *pool, const char *text, int width);
/* Get the size of the terminal on standard output. Both numbers are 0 if there is no terminal. */
void terminal_size(int *columns, int *rows);

#endif
