// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../../../drivers/portable/arithmetic.h"
#include "../text/sheet-number.h"
#include "measurements.h"

enum { SHOWN, TRUE };

const char * const measurement_columns[] = { [SHOWN] = "shown", [TRUE] = "true", NULL };

static const char *position_text(const struct measurements *measured, s64 counts)
{
	return format_counts(measured->sheet.pool, measured->scale, counts);
}

/* Whether one turn of the encoder is one turn of the axis, so that 370° and 10° are one place */
static bool turns_with_axis(const struct measurements *measured)
{
	struct scale scale = measured->scale;

	return measured->table.repeats && scale.dimension == ANGLE &&
	       fabs(scale.step * measured->table.range - 360) < scale.step / 2;
}

/* Fail if the axis cannot have shown that position. */
static const char *check_shown(const struct measurements *measured, const struct measurement *one)
{
	const struct calibration *calibration = &measured->calibration;
	const struct correction *table = &measured->table;
	s64 shown = llround(one->shown), least = calibration->range_start;

	if (measured->counts_turns || turns_with_axis(measured))
		return NULL;

	if (!calibration->range)
		least = calibration_apply(calibration, table->first +
					  (calibration->inverted ? table->range - 1 : 0));
	if (shown >= least && shown < least + table->range)
		return NULL;

	return sheet_problem(&measured->sheet, one->row,
			     "the axis cannot show %s; it shows from %s to %s",
			     position_text(measured, shown), position_text(measured, least),
			     position_text(measured, least + table->range - 1));
}

static const char *read_row(const struct measurements *measured, const int columns[2],
			    struct measurement *one)
{
	const struct sheet *sheet = &measured->sheet;
	const struct correction *table = &measured->table;
	const char *problem;
	double actual;

	problem = sheet_counts(sheet, one->row, columns[SHOWN], measured->scale, &one->shown) ?:
		  sheet_counts(sheet, one->row, columns[TRUE], measured->scale, &actual) ?:
		  check_shown(measured, one);
	if (problem)
		return problem;

	one->error = one->shown - actual;
	if (measured->calibration.range || turns_with_axis(measured))
		one->error = remainder(one->error, table->range);

	one->point.count = calibration_undo(&measured->calibration, llround(one->shown));
	one->point.error = llround(measured->calibration.inverted ? one->error : -one->error);
	if (table->repeats)
		one->point.count = wrap_into(one->point.count, table->first, table->range);

	return NULL;
}

/* Whether the row is a measured point. A row of sums or averages is recognised by its label. */
static bool is_point(const struct sheet *sheet, int row, const int columns[2])
{
	static const char * const labels[] = {
		"total", "sum", "average", "mean", "gesamt", "summe", "ergebnis", "mittelwert",
	};

	for (int column = 0; column < sheet->rows[row].count; column++) {
		const char *cell = sheet_cell(sheet, row, column);

		for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
			size_t len = strlen(labels[i]);

			if (!strncasecmp(cell, labels[i], len) && !cell[len + (cell[len] == ':')])
				return false;
		}
	}

	return *sheet_cell(sheet, row, columns[SHOWN]) || *sheet_cell(sheet, row, columns[TRUE]);
}

static const char *read_rows(struct measurements *measured, int *count)
{
	struct sheet *sheet = &measured->sheet;
	int columns[2];

	for (int i = SHOWN; i <= TRUE; i++) {
		columns[i] = sheet_find_column(sheet, measurement_columns[i]);
		sheet->columns[columns[i]].has_numbers = true;
	}
	sheet_settle_decimal_mark(sheet);

	measured->list = pool_alloc(sheet->pool, sheet->row_count, sizeof(*measured->list));
	if (!measured->list)
		return "out of memory";

	for (int row = sheet->body; row < sheet->row_count; row++) {
		const char *problem;

		if (!is_point(sheet, row, columns))
			continue;
		measured->list[*count].row = row;
		problem = read_row(measured, columns, &measured->list[(*count)++]);
		if (problem)
			return problem;
	}

	if (!*count)
		return sheet_problem(sheet, sheet->header, "there is no row below this header");

	return NULL;
}

/*
 * Format a @problem with two rows as "FILE:LINE: this line and line N ...". LINE is the later row.
 */
static const char *pair_problem(const struct measurements *measured, const struct measurement *a,
				const struct measurement *b, const char *problem)
{
	const struct sheet *sheet = &measured->sheet;

	return sheet_problem(sheet, a->row > b->row ? a->row : b->row, "this line and line %d %s",
			     sheet->rows[a->row > b->row ? b->row : a->row].line, problem);
}

/*
 * Refuse points that span more than the encoder's range. The table would repeat, so errors from
 * different places along a screw would be folded into one turn of the encoder.
 */
static const char *check_span(const struct measurements *measured, int count)
{
	const struct measurement *least = measured->list, *most = least;

	for (const struct measurement *one = least; one < measured->list + count; one++) {
		least = one->shown < least->shown ? one : least;
		most = one->shown > most->shown ? one : most;
	}
	if (turns_with_axis(measured) ||
	    llround(most->shown - least->shown) <= measured->table.range)
		return NULL;

	return pair_problem(measured, least, most,
			    pool_format(measured->sheet.pool,
					"are more than one turn of the encoder apart, and the table repeats with each turn of %s",
					position_text(measured, measured->table.range)));
}

static int compare_counts(const void *left, const void *right)
{
	const struct measurement *a = left, *b = right;

	if (a->point.count != b->point.count)
		return a->point.count < b->point.count ? -1 : 1;

	return a->row - b->row;
}

/* Sort the rows by count, and keep one row for each place. 0° and 360° are the same place. */
static const char *sort_places(struct measurements *measured, int *count)
{
	struct measurement *list = measured->list, *kept = list;

	qsort(list, *count, sizeof(*list), compare_counts);
	for (struct measurement *next = list + 1; next < list + *count; next++) {
		if (next->point.count != kept->point.count)
			*++kept = *next;
		else if (next->point.error != kept->point.error)
			return pair_problem(measured, kept, next,
					    "give two true positions for one place; keep one line, or their average");
	}
	*count = kept - list + 1;

	return NULL;
}

static const char *fill_table(struct measurements *measured, int count)
{
	struct correction *table = &measured->table;
	struct measurement *list = measured->list;
	s64 shift = wrap_into(list->point.count, table->first, table->range) - list->point.count;
	int last_row = 0;

	for (int i = 0; i < count; i++) {
		list[i].point.count += shift;
		last_row = list[i].row > last_row ? list[i].row : last_row;
	}
	if (count > CORRECTION_MAX_POINTS)
		return sheet_problem(&measured->sheet, last_row,
				     "the file has %d points up to this line, and a table holds at most %d",
				     count, CORRECTION_MAX_POINTS);

	for (table->length = 0; (int)table->length < count; table->length++)
		table->points[table->length] = list[table->length].point;

	return NULL;
}

/*
 * Run the driver's own check. The earlier steps have made sure that the counts are valid and in
 * order, so only the errors can be refused.
 */
static const char *check_table(const struct measurements *measured)
{
	const struct measurement *list = measured->list;
	unsigned int index;
	enum correction_mistake mistake = correction_check(&measured->table, &index);

	if (!mistake)
		return NULL;
	if (mistake == CORRECTION_HUGE_ERROR)
		return sheet_problem(&measured->sheet, list[index].row,
				     "shown and true differ by the encoder's whole range or more");

	return pair_problem(measured, &list[mistake == CORRECTION_BACKWARDS_ROUND ? 0 : index - 1],
			    &list[index],
			    "would make the position stand still or run backwards: true must rise where shown rises");
}

const char *measurements_convert(struct measurements *measured)
{
	int count = 0;

	return read_rows(measured, &count) ?: check_span(measured, count) ?:
	       sort_places(measured, &count) ?: fill_table(measured, count) ?:
	       check_table(measured);
}
