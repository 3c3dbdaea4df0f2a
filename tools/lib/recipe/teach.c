// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../text/names.h"
#include "../text/number.h"
#include "../text/quote.h"
#include "../text/sheet-writer.h"
#include "teach.h"

#define TOLERANCE_DIGITS	12

/* A file whose numbers show no decimal mark gets the mark that goes with its separator. */
static char decimal_mark_of(const struct sheet *sheet)
{
	return sheet->decimal_mark ?: sheet->separator == ';' ? ',' : '.';
}

/*
 * Format a number so that it shows the file's decimal mark, because it may replace the only number
 * that did. So "400" becomes "400.0". "1.234" becomes "1.2340", because a mark before three digits
 * could be taken for a thousands separator.
 */
static const char *cell_text(const struct sheet *sheet, char *number, const char *unit)
{
	char *mark = strchr(number, '.');
	const char *padding = !mark ? pool_format(sheet->pool, "%c0", decimal_mark_of(sheet)) :
			      strlen(mark + 1) == 3 ? "0" : "";

	if (mark)
		*mark = decimal_mark_of(sheet);

	return pool_format(sheet->pool, "%s%s%s%s", number, padding, *unit ? " " : "", unit);
}

static int add_row(struct recipe_file *file, int row, const char *name)
{
	sheet_insert_row(&file->sheet, row);
	sheet_set_cell(&file->sheet, row, file->name_column, guard_formula(file->pool, name));

	return row;
}

/* Add the row of tolerances and the row for @name if they are missing. Return the row for @name. */
static int find_rows(struct recipe_file *file, const char *name)
{
	int index = recipe_file_find(file, name), last = 0, added = 0;

	if (!file->tolerance_row) {
		file->tolerance_row = add_row(file, file->sheet.body, RECIPE_TOLERANCE);
		added = 1;
	}
	if (index >= 0)
		return file->recipes[index].row + added;

	if (file->count)
		last = file->recipes[file->count - 1].row + added;

	return add_row(file, (last ?: file->tolerance_row) + 1, name);
}

static void write_lesson(struct recipe_file *file, int row, int column, const char *column_unit,
			 const struct lesson *lesson)
{
	struct sheet *sheet = &file->sheet;
	struct scale scale = lesson->scale;
	const char *unit = scale_convert(&scale, column_unit) ? "" : scale_unit(scale);
	char *number = number_format(file->pool, scale_decimals(scale),
				     scale_apply(scale, lesson->counts));

	sheet_set_cell(sheet, row, column, cell_text(sheet, number, unit));
	if (isnan(lesson->tolerance))
		return;

	number = number_significant(file->pool, TOLERANCE_DIGITS,
				    lesson->tolerance * scale.step / lesson->scale.step);
	sheet_set_cell(sheet, file->tolerance_row, column, cell_text(sheet, number, unit));
}

static void write_lessons(struct recipe_file *file, int row, const struct lesson *lessons,
			  size_t count)
{
	int free_column = file->column_count;
	struct sheet *sheet = &file->sheet;

	for (const struct lesson *lesson = lessons; lesson < lessons + count; lesson++) {
		int column = recipe_file_column_of(file, lesson->axis);
		const char *unit = column < 0 ? scale_unit(lesson->scale) :
						sheet->columns[column].unit;

		if (column < 0) {
			const char *label = guard_formula(file->pool, lesson->axis->name);

			column = free_column++;
			sheet_set_cell(sheet, sheet->header, column,
				       pool_format(file->pool, "%s [%s]", label, unit));
		}
		write_lesson(file, row, column, unit, lesson);
	}
}

/* Parse the new bytes as a check, because an unusual name or label might not read back. */
static int check_result(const struct recipe_file *file, const char *name,
			const struct lesson *lessons, size_t count, const u8 *bytes, size_t len)
{
	struct recipe_file result = { file->context, file->pool };
	int added_recipes = recipe_file_find(file, name) < 0 ? 1 : 0;
	int ret = recipe_file_parse(&result, bytes, len) ?: recipe_file_check(&result);

	if (ret)
		return context_fail(file->context, ret,
				    "nothing is saved, as the file would be refused: %s",
				    file->context->error);
	if (recipe_file_find(&result, name) < 0)
		return context_fail(file->context, -EINVAL, "a recipe cannot be called '%s'",
				    printable(file->pool, name));
	if (result.count != file->count + added_recipes)
		return context_fail(file->context, -EINVAL,
				    "nothing is saved, as other rows would change their meaning; remove the cells that have no heading");

	for (size_t i = 0; i < count; i++) {
		if (recipe_file_column_of(&result, lessons[i].axis) < 0)
			return context_fail(file->context, -EINVAL,
					    "nothing is saved: no heading can name %s alone; give it another label",
					    lessons[i].axis->name);
	}

	return 0;
}

int recipe_teach(struct recipe_file *file, const char *name, const struct lesson *lessons,
		 size_t count, const u8 **bytes, size_t *len)
{
	const char *problem;

	name = plain_text(file->pool, name);
	if (!*name || same_text(name, RECIPE_TOLERANCE) ||
	    strcmp(name, printable(file->pool, name)))
		return context_fail(file->context, -EINVAL, "a recipe cannot be called '%s'",
				    printable(file->pool, name));

	write_lessons(file, find_rows(file, name), lessons, count);
	problem = sheet_print(&file->sheet, bytes, len);
	if (problem)
		return context_fail(file->context, -EINVAL, "nothing is saved: %s", problem);

	return check_result(file, name, lessons, count, *bytes, *len);
}
