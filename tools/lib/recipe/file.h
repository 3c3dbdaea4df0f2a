/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Reading recipes.csv, which has all recipes. The heading "recipe" marks version 1 of its format.
 *
 *   recipe,saw-fence [mm],lift [mm]
 *   tolerance,0.2,0.05
 *   Shelf 400,400,18
 *   Door,612.5,
 *
 * Errors are negative errnos, and set the context's message.
 */
#ifndef SIKO_RECIPE_FILE_H
#define SIKO_RECIPE_FILE_H

#include "../settings/store.h"
#include "../text/sheet.h"
#include "recipe.h"

#define RECIPE_FILE		SETTINGS_FOLDER "/recipes.csv"
#define RECIPE_HEADING		"recipe"
#define RECIPE_TOLERANCE	"tolerance"

struct recipe_row {
	const char *name;	/* safe to print */
	int row;		/* in the sheet */
};

/**
 * struct recipe_column - a column of the sheet
 * @has_targets: it holds neither the names nor the user's notes
 * @axis: the axis that its heading names, or NULL
 * @problem: why a column that has targets has no axis
 * @tolerance: in display units, or NAN if there is none
 */
struct recipe_column {
	bool has_targets;
	struct siko_axis *axis;
	const char *problem;
	double tolerance;
};

/**
 * struct recipe_file - the file in memory; start with only @context and @pool set
 * @context: the board; the headings are matched with the axes of its last search
 * @pool: holds all of the file
 * @sheet: the cells
 * @name_column: the column with the names
 * @tolerance_row: the index of the row of tolerances, or 0 if there is none
 * @recipes: in the order of their rows
 * @count: how many
 * @columns: the columns up to the last that has any text; set by recipe_file_check()
 * @column_count: how many
 */
struct recipe_file {
	struct siko_context *context;
	struct pool *pool;
	struct sheet sheet;
	int name_column;
	int tolerance_row;
	struct recipe_row *recipes;
	int count;
	struct recipe_column *columns;
	int column_count;
};

/* Search the board's axes, read RECIPE_FILE, and check the recipes' names. */
int recipe_file_load(struct recipe_file *file);
/* Like recipe_file_load(), but parse @bytes and do not search the board. */
int recipe_file_parse(struct recipe_file *file, const u8 *bytes, size_t len);
/*
 * Find each column's axis, and check all numbers. A column without an axis is not an error here, so
 * that an unplugged axis blocks only the recipes that have a target for it.
 */
int recipe_file_check(struct recipe_file *file);

/* The index of the recipe called @name, or -1 */
int recipe_file_find(const struct recipe_file *file, const char *name);
/* The index of the column of @axis, or -1 */
int recipe_file_column_of(const struct recipe_file *file, const struct siko_axis *axis);
/* The target of @axis in the recipe called @name, in display units, or NAN if there is none */
double recipe_file_target(const struct recipe_file *file, const char *name,
			  const struct siko_axis *axis);
/* Get the recipe at @index, after recipe_file_check(). Fail if one of its axes is unknown. */
int recipe_file_take(const struct recipe_file *file, int index, struct recipe *recipe);

/* Set the context's message to the file, the row, the column and @text. Return -EINVAL. */
__printf(4, 5) int recipe_file_refuse(const struct recipe_file *file, int row, int column,
				      const char *text, ...);

#endif
