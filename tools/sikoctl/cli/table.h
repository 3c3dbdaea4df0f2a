/* SPDX-License-Identifier: GPL-2.0-only */
/* A table that fits the terminal. */
#ifndef SIKOCTL_TABLE_H
#define SIKOCTL_TABLE_H

#include "../../lib/pool.h"

#define TABLE_COLUMNS	8
/* A name is never shortened to less. */
#define NARROWEST	4

enum colour { RED = 31, GREEN, YELLOW };

struct column {
	const char *title;
	bool right;	/* aligned so */
	int spare;	/* of the columns where this is not 0, the highest is left out first */
	int width;	/* at least; it grows, so that a live table stands still */
};

struct cell {
	const char *text;
	int colour;	/* an ANSI code, or 0 */
};

/* Where leaving columns out is not enough, the first one's texts lose their middle. */
struct table {
	struct column columns[TABLE_COLUMNS];	/* ended by one without a title */
	struct cell *cells;
	int count;
	bool live;	/* it is drawn over the last one */
};

/* Add the next cell, row by row. @text must last until the table is printed. */
void table_add(struct table *table, int colour, const char *text);
/* Print and empty it. A @width of 0 is no limit. */
void table_print(struct table *table, int width);
/* @text without as much of its middle as is too much for @width */
const char *shorten(struct pool *pool, const char *text, int width);
/* Of standard output; both are 0 unless it is a terminal. */
void terminal_size(int *columns, int *rows);

#endif
