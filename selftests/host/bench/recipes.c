// SPDX-License-Identifier: GPL-2.0-only
/* How long the host takes to read and check 10,000 recipes of 31 axes, and to take the last. */

#include "../../../tools/lib/recipe/file.h"
#include "../../lib/harness.h"
#include "../made-up-board.h"

#define RECIPES	10000
#define RUNS	11

static struct made_up_board board;

void harness_setup(void)
{
	for (int i = 1; i <= MOST_AXES; i++)
		make_up_axis(&board, text("axis-%d", i), LENGTH);
}

void harness_teardown(void)
{
}

static const struct form {
	const char *name;
	char separator, mark;
	const char *cell_unit;
	bool is_utf16;
} forms[] = {
	{ "commas, UTF-8", ',', '.', "" },
	{ "decimal commas, units in the cells", ';', ',', " mm" },
	{ "tabs, UTF-16", '\t', '.', "", true },
};

static void put(FILE *file, const struct form *form, const char *ascii)
{
	for (; *ascii; ascii++)
		fwrite((char[]){ *ascii, 0 }, 1, 1 + form->is_utf16, file);
}

static char *make_file(const struct form *form, size_t *len)
{
	char *bytes;
	FILE *file = open_memstream(&bytes, len);

	put(file, form, "recipe");
	for (int i = 1; i <= MOST_AXES; i++)
		put(file, form, text("%caxis-%d [mm]", form->separator, i));
	for (int row = 0; row <= RECIPES; row++) {
		put(file, form, row ? text("\r\nProduct %d", row) : "\r\ntolerance");
		for (int i = 1; i <= MOST_AXES; i++)
			put(file, form, text("%c%d%c%02d%s", form->separator, row * i % 3000,
					     form->mark, (row + i) % 100, form->cell_unit));
	}
	fclose(file);

	return bytes;
}

static int compare(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

TEST_EACH(recipes, forms)
{
	size_t len;
	char *bytes = make_file(row, &len);
	s64 times[RUNS];

	for (int i = 0; i < RUNS; i++) {
		struct pool pool = { };
		struct recipe_file file = { &board.context, &pool };
		s64 start = now_ns();
		struct recipe last;

		CHECK_EQ(recipe_file_parse(&file, (u8 *)bytes, len) ?: recipe_file_check(&file), 0);
		CHECK(!recipe_file_take(&file, recipe_file_find(&file, "product 10000"), &last));
		CHECK_EQ(last.count, MOST_AXES);
		pool_clear(&pool);
		times[i] = now_ns() - start;
	}
	qsort(times, RUNS, sizeof(*times), compare);
	printf("# %s, %.1f MB: median %lld ms, most %lld ms\n", row->name, len / 1e6,
	       times[RUNS / 2] / MS, times[RUNS - 1] / MS);
}
