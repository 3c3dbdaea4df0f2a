/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Reading the numbers in a spreadsheet's cells. "1.5", "1,5", "1.234,5", "1 234.5" and "1.5E-3"
 * each have only one meaning. In "1,234" and "1.234" the mark could be for decimals or for
 * thousands, so the file's other numbers decide.
 */
#ifndef SIKO_SHEET_NUMBER_H
#define SIKO_SHEET_NUMBER_H

#include "sheet.h"
#include "units.h"

/*
 * Work out the sheet's decimal_mark from the columns that have has_numbers set. It is a point or a
 * comma, or 0 if the numbers show both or neither. A file with commas between its cells, and with
 * no comma in any number, has decimal points.
 */
void sheet_settle_decimal_mark(struct sheet *sheet);

/*
 * Read a cell as @counts of @scale, which need not be a whole number. The unit comes from the cell,
 * or else from the column; only 0 needs no unit. Return NULL, or a message with the line and the
 * column.
 */
const char *sheet_counts(const struct sheet *sheet, int row, int column, struct scale scale,
			 double *counts);
/*
 * Read a cell in the display unit of @dimension. Counts are refused, because the number must stay
 * right after a change of scale. Return NULL, or a message without the line and the column.
 */
const char *sheet_quantity(const struct sheet *sheet, int row, int column,
			   enum dimension dimension, double *value);

#endif
