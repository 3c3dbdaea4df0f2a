/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From a spreadsheet of shown and true positions to the driver's table of errors. */
#ifndef SIKO_MEASUREMENTS_H
#define SIKO_MEASUREMENTS_H

#include "../../../drivers/portable/calibration.h"
#include "../text/sheet.h"
#include "../text/units.h"

/**
 * struct measurement - one row of the spreadsheet
 * @row: its index in the sheet
 * @shown: what the axis showed without a table, in counts that need not be whole
 * @error: @shown minus the true position, the short way round if the axis wraps
 * @point: the row as a point of the table, in the encoder's own counts
 */
struct measurement {
	int row;
	double shown, error;
	struct correction_point point;
};

/**
 * struct measurements - a spreadsheet on its way to becoming a table
 * @sheet: read with measurement_columns
 * @scale: the axis's scale
 * @calibration: the axis's direction, bias and wrap, without a table
 * @counts_turns: the axis counts on past its encoder's range
 * @table: the caller describes the encoder in it, and measurements_convert() adds the points
 * @list: the row from which each point of @table was made
 */
struct measurements {
	struct sheet sheet;
	struct scale scale;
	struct calibration calibration;
	bool counts_turns;
	struct correction table;
	struct measurement *list;
};

/* The names for sheet_parse() and sheet_load() */
extern const char * const measurement_columns[];

/* Return NULL, or what is wrong with the sheet, and in which lines. */
const char *measurements_convert(struct measurements *measured);

#endif
