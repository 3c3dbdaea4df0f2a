/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The numbers in a spreadsheet's cells. "1.5", "1,5", "1.234,5", "1 234.5" and "1.5E-3" each
 * have one meaning. "1,234" and "1.234" have two, and take the decimal mark of the whole file.
 */
#ifndef SIKO_SHEET_NUMBER_H
#define SIKO_SHEET_NUMBER_H

#include "sheet.h"
#include "units.h"

/*
 * Set the sheet's decimal_mark to the point or the comma that the columns with has_numbers show,
 * or to 0 if they show both or neither. A file with commas between its cells, and with none
 * in its numbers, has decimal points.
 */
void sheet_settle_decimal_mark(struct sheet *sheet);

/*
 * Read a cell as @counts of @scale, which need not be whole. The unit is in the cell, or else
 * it is the column's; only 0 needs none. Return NULL, or a message with the line and the column.
 */
const char *sheet_counts(const struct sheet *sheet, int row, int column, struct scale scale,
			 double *counts);
/*
 * The same in the display unit of @dimension, for a number that must outlast a change of scale
 * and so cannot be in counts. The message has neither the line nor the column.
 */
const char *sheet_quantity(const struct sheet *sheet, int row, int column,
			   enum dimension dimension, double *value);

#endif
