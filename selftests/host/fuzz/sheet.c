// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any file is read or refused with a message. The cells of a file that is read come back
 * the same when they are written in quotes, and each cell is a finite number or is refused.
 * A table of errors that is made from the file is one that the driver takes.
 */

#include <math.h>

#include "../../../tools/lib/settings/measurements.h"
#include "../../../tools/lib/text/sheet-number.h"
#include "../../../tools/lib/text/unicode.h"
#include "fuzz.h"

static const struct scale tenths = { ANGLE, 0.1 };

static void check_numbers(struct sheet *sheet)
{
	for (int i = 0; i < sheet->column_count; i++)
		sheet->columns[i].has_numbers = true;
	sheet_settle_decimal_mark(sheet);

	for (int row = sheet->body; row < sheet->row_count; row++) {
		for (int i = 0; i < sheet->column_count; i++) {
			const char *problem;
			double counts;

			problem = sheet_counts(sheet, row, i, tenths, &counts);
			assert(problem ? is_utf8(problem) : isfinite(counts));
		}
	}
}

static void check_table(const struct sheet *sheet, bool repeats)
{
	struct measurements measured = {
		*sheet, tenths, { .inverted = true, .bias = 700, .range = repeats ? 3600 : 0 },
		.table = { -1800, 3600, repeats },
	};
	unsigned int index;

	if (!measurements_convert(&measured))
		assert(measured.table.length && !correction_check(&measured.table, &index));
}

static char *put_quoted(char *out, const char *cell)
{
	for (*out++ = '"'; *cell; *out++ = *cell++) {
		if (*cell == '"')
			*out++ = '"';
	}

	return stpcpy(out, "\"");
}

static void check_copy(const struct sheet *sheet, size_t size)
{
	char *text = pool_alloc(sheet->pool, size + 1, 8), *end = text;
	struct sheet copy = { sheet->pool, "copy" };

	for (int row = sheet->header; row < sheet->row_count; row++) {
		for (int i = 0; i < sheet->rows[row].count; i++) {
			end = put_quoted(end, sheet_cell(sheet, row, i));
			*end++ = ';';
		}
		end[-1] = '\n';
	}

	assert(!sheet_parse(&copy, (const u8 *)text, end - text, measurement_columns));
	assert(copy.row_count == sheet->row_count - sheet->header);
	for (int row = 0; row < copy.row_count; row++) {
		for (int i = 0; i < copy.rows[row].count; i++)
			assert(!strcmp(sheet_cell(&copy, row, i),
				       sheet_cell(sheet, sheet->header + row, i)));
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	SCOPED_POOL pool = { };
	struct sheet sheet = { &pool, "file" };
	const char *problem = sheet_parse(&sheet, data, size, measurement_columns);

	if (problem) {
		assert(!strncmp(problem, "file:", 5));
		return 0;
	}
	check_table(&sheet, size % 2);
	check_numbers(&sheet);
	check_copy(&sheet, size);

	return 0;
}
