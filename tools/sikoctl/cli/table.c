// SPDX-License-Identifier: GPL-2.0-only
/* Laying out a table so that it fits the terminal, and printing it. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "../../lib/text/unicode.h"
#include "support.h"
#include "table.h"

#define GAP		2

void table_add(struct table *table, int colour, const char *text)
{
	table->cells = grow(table->cells, table->count + 1, sizeof(*table->cells));
	table->cells[table->count++] = (struct cell){ text, colour };
}

/* Step over as much of @text as fits into @width. */
static const char *advance(const char *text, int width)
{
	for (const char *next = text; *text; text = next) {
		width -= character_width(next_character(&next));
		if (width < 0)
			break;
	}

	return text;
}

/* The middle is cut out, because labels that start alike mostly differ at their end. */
const char *shorten(struct pool *pool, const char *text, int width)
{
	const char *head = advance(text, width / 2), *tail = head;

	if (text_width(text) <= width)
		return text;
	while (text_width(tail) > (width - 1) / 2)
		next_character(&tail);
	tail = advance(tail, 0);

	return pool_format(pool, "%.*s~%s", (int)(head - text), text, tail);
}

static int total_width(const int *widths, int count)
{
	int total = -GAP;

	for (int i = 0; i < count; i++)
		total += widths[i] ? widths[i] + GAP : 0;

	return total;
}

/* Set each column's width, which is 0 for one that is left out. */
static void lay_out(struct table *table, int count, int limit, int *widths)
{
	for (int i = 0; i < count; i++) {
		struct column *column = &table->columns[i];

		for (int j = i - count; j < table->count; j += count) {
			int width = text_width(j < 0 ? column->title : table->cells[j].text);

			if (width > column->width)
				column->width = width;
		}
		widths[i] = column->width;
	}

	for (int spare = count; limit && spare; spare--) {
		for (int i = 0; i < count; i++) {
			if (table->columns[i].spare == spare && total_width(widths, count) > limit)
				widths[i] = 0;
		}
	}
	while (limit && total_width(widths, count) > limit && widths[0] > NARROWEST)
		widths[0]--;
}

static void print_row(const struct table *table, const struct cell *cells, const int *widths,
		      int count)
{
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };
	int owed = 0;

	for (int i = 0; i < count; i++) {
		const char *text;
		int padding;

		if (!widths[i])
			continue;
		text = shorten(&pool, cells[i].text, widths[i]);
		padding = widths[i] - text_width(text);

		printf("%*s", owed + (table->columns[i].right ? padding : 0), "");
		if (cells[i].colour)
			printf("\033[%dm%s\033[0m", cells[i].colour, text);
		else
			fputs(text, stdout);
		owed = GAP + (table->columns[i].right ? 0 : padding);
	}
	puts(table->live ? "\033[K" : "");
}

void table_print(struct table *table, int width)
{
	struct cell titles[TABLE_COLUMNS];
	int widths[TABLE_COLUMNS], count;

	for (count = 0; table->columns[count].title; count++)
		titles[count] = (struct cell){ table->columns[count].title, table->live };
	/*
	 * A live row ends by erasing the rest of its line. In a full line that would erase the last
	 * character too, so keep one place free.
	 */
	lay_out(table, count, width - (table->live && width > 1), widths);

	print_row(table, titles, widths, count);
	for (int i = 0; i < table->count; i += count)
		print_row(table, &table->cells[i], widths, count);

	table->count = 0;
}

void terminal_size(int *columns, int *rows)
{
	struct winsize window = { };

	*columns = 0;
	*rows = 0;
	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window))
		return;

	/* A serial console does not know its size. */
	*columns = window.ws_col ?: abs(atoi(getenv("COLUMNS") ?: "")) ?: 80;
	*rows = window.ws_row;
}
