// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../axis/search.h"
#include "../text/names.h"
#include "../text/quote.h"
#include "../text/sheet-number.h"
#include "../text/text-index.h"
#include "file.h"

/* A column whose heading starts with this mark holds the user's notes. */
#define NOTES_MARK	'#'
#define LETTERS		26

static const char * const required_headings[] = { RECIPE_HEADING, NULL };

/* As a spreadsheet counts: A to Z, then AA */
static const char *column_letters(struct pool *pool, int column)
{
	return pool_format(pool, "%s%c",
			   column < LETTERS ? "" : column_letters(pool, column / LETTERS - 1),
			   'A' + column % LETTERS);
}

static const char *heading_of(const struct sheet *sheet, int column)
{
	return column < sheet->column_count ? sheet->columns[column].name : "";
}

int recipe_file_refuse(const struct recipe_file *file, int row, int column, const char *text, ...)
{
	const char *heading = heading_of(&file->sheet, column), *problem;
	struct pool *pool = file->pool;
	va_list args;

	va_start(args, text);
	problem = pool_vformat(pool, text, args);
	va_end(args);

	problem = pool_format(pool, "%s: row %d, column %s%s: %s", file->sheet.path, row + 1,
			      column_letters(pool, column),
			      *heading ? pool_format(pool, " (%.80s)", heading) : "", problem);

	return context_fail(file->context, -EINVAL, "%s", printable(pool, problem));
}

static bool holds_targets(const struct recipe_file *file, int column)
{
	return column != file->name_column && *heading_of(&file->sheet, column) != NOTES_MARK;
}

static bool row_has_targets(const struct recipe_file *file, int row)
{
	for (int column = 0; column < file->sheet.rows[row].count; column++) {
		if (holds_targets(file, column) && *sheet_cell(&file->sheet, row, column))
			return true;
	}

	return false;
}

/* Return the row's recipe name as one line. Line breaks and tabs in the cell become spaces. */
static const char *name_in(const struct recipe_file *file, int row)
{
	const char *cell = unguard_formula(sheet_cell(&file->sheet, row, file->name_column));
	char *name = pool_format(file->pool, "%s", cell), *out = name;

	for (const char *in = name; *in; in++) {
		if (strncmp(in, "\r\n", 2))
			*out++ = strchr("\r\n\t", *in) ? ' ' : *in;
	}
	*out = 0;

	return printable(file->pool, trim(name));
}

static int read_name(struct recipe_file *file, struct text_index *seen, int row)
{
	const char *name = name_in(file, row), *key = text_key(file->pool, name);
	const int *earlier;

	if (!*key)
		return row_has_targets(file, row) ?
		       recipe_file_refuse(file, row, file->name_column, "this row has no name") : 0;
	if (strlen(name) >= VALUE_SIZE)
		return recipe_file_refuse(file, row, file->name_column,
					  "the name is longer than %d bytes", VALUE_SIZE - 1);

	earlier = text_index_add(file->pool, seen, key, row);
	if (earlier)
		return recipe_file_refuse(file, row, file->name_column,
					  "'%s' is the name of row %d too", name, *earlier + 1);

	if (strcmp(key, RECIPE_TOLERANCE))
		file->recipes[file->count++] = (struct recipe_row){ name, row };
	else
		file->tolerance_row = row;

	return 0;
}

/* Collect the recipes' names. @problem is the result of sheet_load() or sheet_parse(). */
static int read_names(struct recipe_file *file, const char *problem)
{
	const struct sheet *sheet = &file->sheet;
	struct text_index seen = { };
	int ret = 0;

	if (problem)
		return context_fail(file->context, not_bad_input(sheet->error) ?: -EINVAL, "%s",
				    problem);

	file->name_column = sheet_find_column(sheet, RECIPE_HEADING);
	file->recipes = pool_alloc(file->pool, sheet->row_count, sizeof(*file->recipes));
	for (int row = sheet->body; row < sheet->row_count && file->recipes && !ret; row++)
		ret = read_name(file, &seen, row);

	return file->pool->exhausted ? context_out_of_memory(file->context) : ret;
}

static bool is_axis(const char *text, void *context)
{
	return search_knows(context, text);
}

static void start_sheet(struct recipe_file *file)
{
	file->sheet = (struct sheet){ file->pool, RECIPE_FILE, is_axis, file->context };
}

int recipe_file_load(struct recipe_file *file)
{
	int ret = recipe_check_local(file->context) ?: search_axes(file->context);

	if (ret)
		return ret;
	start_sheet(file);

	return read_names(file, sheet_load(&file->sheet, required_headings));
}

int recipe_file_parse(struct recipe_file *file, const u8 *bytes, size_t len)
{
	start_sheet(file);

	return read_names(file, sheet_parse(&file->sheet, bytes, len, required_headings));
}

static const char *find_axis(const struct recipe_file *file, int column, struct siko_axis **axis)
{
	const char *heading = heading_of(&file->sheet, column);

	if (!*heading)
		return "this column has no heading";
	if (!file->context->present)
		return "there is no axis; 'sikoctl doctor' says why";
	if (search_by_name(file->context, heading, axis))
		return pool_format(file->pool, "%s", file->context->error);
	/* The active recipe knows an axis by its label alone. */
	if (!only_axis_called(file->context, (*axis)->name)) {
		*axis = NULL;
		return "another axis has the same label; give each its own";
	}

	return NULL;
}

int recipe_file_column_of(const struct recipe_file *file, const struct siko_axis *axis)
{
	for (int column = 0; column < file->column_count; column++) {
		if (file->columns[column].axis == axis)
			return column;
	}

	return -1;
}

static int find_axes(struct recipe_file *file)
{
	struct sheet *sheet = &file->sheet;

	for (int i = 0; i < file->column_count; i++) {
		struct recipe_column *column = &file->columns[i];
		struct siko_axis *axis = NULL;
		int earlier;

		*column = (struct recipe_column){ holds_targets(file, i), .tolerance = NAN };
		if (!column->has_targets)
			continue;
		if (i < sheet->column_count)
			sheet->columns[i].has_numbers = true;

		column->problem = find_axis(file, i, &axis);
		earlier = axis ? recipe_file_column_of(file, axis) : -1;
		if (earlier >= 0)
			return recipe_file_refuse(file, sheet->header, i,
						  "column %s is for %s too",
						  column_letters(file->pool, earlier), axis->name);
		column->axis = axis;
	}

	return 0;
}

/* Count up to the last cell that has text, because spreadsheets also write empty columns. */
static int count_columns(const struct sheet *sheet)
{
	int count = 0;

	for (int row = sheet->header; row < sheet->row_count; row++) {
		for (int column = count; column < sheet->rows[row].count; column++) {
			if (*sheet_cell(sheet, row, column))
				count = column + 1;
		}
	}

	return count;
}

static void drop_plus_minus(struct sheet *sheet, int row)
{
	static const char * const signs[] = { "±", "+/-", "+-" };

	for (int column = 0; column < sheet->rows[row].count; column++) {
		const char **cell = &sheet->cells[sheet->rows[row].first + column];

		for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
			if (!strncmp(*cell, signs[i], strlen(signs[i])))
				*cell = skip_blanks(*cell + strlen(signs[i]));
		}
	}
}

/* An empty cell gives a @value of NAN. */
static int read_number(const struct recipe_file *file, int row, int column, double *value)
{
	const char *problem;

	*value = NAN;
	if (!*sheet_cell(&file->sheet, row, column))
		return 0;

	problem = sheet_quantity(&file->sheet, row, column, file->columns[column].axis->dimension,
				 value);

	return problem ? recipe_file_refuse(file, row, column, "%s", problem) : 0;
}

double recipe_file_target(const struct recipe_file *file, const char *name,
			  const struct siko_axis *axis)
{
	int index = recipe_file_find(file, name), column = recipe_file_column_of(file, axis);
	double target;

	if (index < 0 || column < 0 || read_number(file, file->recipes[index].row, column, &target))
		return NAN;

	return target;
}

static int read_tolerances(struct recipe_file *file)
{
	int row = file->tolerance_row, ret = 0;

	for (int i = 0; row && i < file->column_count && !ret; i++) {
		struct recipe_column *column = &file->columns[i];

		if (column->axis)
			ret = read_number(file, row, i, &column->tolerance);
		if (!ret && column->tolerance < 0)
			ret = recipe_file_refuse(file, row, i, "a tolerance cannot be negative");
	}

	return ret;
}

static int check_row(const struct recipe_file *file, int row)
{
	for (int i = 0; i < file->column_count && i < file->sheet.rows[row].count; i++) {
		double position = NAN;
		int ret = file->columns[i].axis ? read_number(file, row, i, &position) : 0;

		if (ret)
			return ret;
		if (!isnan(position) && isnan(file->columns[i].tolerance))
			return recipe_file_refuse(file, file->tolerance_row ?: row, i,
						  "this axis has no tolerance; give one in a row called %s",
						  RECIPE_TOLERANCE);
	}

	return 0;
}

int recipe_file_check(struct recipe_file *file)
{
	int ret;

	file->column_count = count_columns(&file->sheet);
	file->columns = pool_alloc(file->pool, file->column_count, sizeof(*file->columns));
	ret = file->columns ? find_axes(file) : -ENOMEM;
	if (!ret) {
		if (file->tolerance_row)
			drop_plus_minus(&file->sheet, file->tolerance_row);
		sheet_settle_decimal_mark(&file->sheet);
		ret = read_tolerances(file);
	}
	for (int i = 0; i < file->count && !ret; i++)
		ret = check_row(file, file->recipes[i].row);

	return file->pool->exhausted ? context_out_of_memory(file->context) : ret;
}

int recipe_file_find(const struct recipe_file *file, const char *name)
{
	for (int i = 0; i < file->count; i++) {
		if (same_text(name, file->recipes[i].name))
			return i;
	}

	return -1;
}

int recipe_file_take(const struct recipe_file *file, int index, struct recipe *recipe)
{
	int row = file->recipes[index].row;

	*recipe = (struct recipe){
		file->recipes[index].name, index + 1,
		pool_alloc(file->pool, file->context->present, sizeof(*recipe->targets)),
	};
	if (!recipe->targets)
		return context_out_of_memory(file->context);

	for (int i = 0; i < file->column_count; i++) {
		const struct recipe_column *column = &file->columns[i];
		struct siko_axis *axis = column->axis;
		double position;

		if (!column->has_targets || !*sheet_cell(&file->sheet, row, i))
			continue;
		if (!axis)
			return recipe_file_refuse(file, row, i,
						  "%s. The heading over a column of notes starts with %c",
						  column->problem, NOTES_MARK);
		read_number(file, row, i, &position);
		recipe->targets[recipe->count++] = (struct siko_target){
			axis->name, axis->dimension, position, column->tolerance, axis,
		};
	}

	return file->pool->exhausted ? context_out_of_memory(file->context) : 0;
}

int siko_recipe_list(struct siko_context *context,
		     void (*visit)(int number, const char *name, void *data), void *data)
{
	SCOPED_POOL pool = { };
	struct recipe_file file = { context, &pool };
	int ret = recipe_file_load(&file);

	for (int i = 0; i < file.count && visit && !ret; i++)
		visit(i + 1, file.recipes[i].name, data);

	return ret ?: file.count;
}
