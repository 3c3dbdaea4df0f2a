// SPDX-License-Identifier: LGPL-2.1-or-later
#include <math.h>
#include <string.h>
#include <strings.h>

#include "names.h"
#include "number.h"
#include "sheet-number.h"

#define LONGEST_NUMBER	64
/* No unit starts with one of these. */
#define NO_UNIT		"0123456789.,'/-"
/* Far beyond any axis's range, and still exact as a double */
#define MOST_COUNTS	1e15
/* A message shows no more of a cell than this. */
#define SHOWN_BYTES	40
#define AMBIGUOUS \
	"its mark could be for thousands or for decimals, and the file does not settle that; " \
	"give all numbers the same decimal mark, and four decimals"

/* The number that a cell starts with, and which decimal marks it can be read with */
struct numeral {
	const char *end;
	bool fits_point, fits_comma;
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static size_t count_digits(const char *text)
{
	size_t len = 0;

	while (is_digit(text[len]))
		len++;

	return len;
}

/* Step past the groups of three digits that each follow the same mark, as in ",234,567". */
static const char *skip_thousands(const char *text, char decimal_mark)
{
	char mark = *text;

	if (mark == (decimal_mark == '.' ? ',' : '.') || mark == ' ' || mark == '\'') {
		while (*text == mark && count_digits(text + 1) == 3)
			text += 4;
	}

	return text;
}

static const char *skip_exponent(const char *text)
{
	const char *digits;

	if (*text != 'e' && *text != 'E')
		return text;
	digits = text + 1 + (text[1] == '-' || text[1] == '+');

	return is_digit(*digits) ? digits + count_digits(digits) : text;
}

static const char *skip_spaces(const char *text)
{
	while (*text == ' ')
		text++;

	return text;
}

/* Return the end of the number at the start of @cell, read with this @decimal_mark; or NULL. */
static const char *numeral_end(const char *cell, char decimal_mark)
{
	const char *digits = cell + (*cell == '-' || *cell == '+');
	const char *end = digits + count_digits(digits), *unit;

	if (end > digits && end <= digits + 3 && *digits != '0')
		end = skip_thousands(end, decimal_mark);
	if (*end == decimal_mark && is_digit(end[1]))
		end += 1 + count_digits(end + 1);
	if (end == digits)
		return NULL;

	end = skip_exponent(end);
	unit = skip_spaces(end);

	return end - cell > LONGEST_NUMBER || (*unit && strchr(NO_UNIT, *unit)) ? NULL : end;
}

static struct numeral find_numeral(const char *cell)
{
	const char *with_point = numeral_end(cell, '.'), *with_comma = numeral_end(cell, ',');

	return (struct numeral){ with_point ?: with_comma, with_point, with_comma };
}

static double numeral_value(const char *cell, const char *end, char decimal_mark)
{
	char text[LONGEST_NUMBER + 1], *out = text;

	for (; cell < end; cell++) {
		if (*cell == decimal_mark)
			*out++ = '.';
		else if (is_digit(*cell) || strchr("+-eE", *cell))
			*out++ = *cell;
	}
	*out = 0;

	return number_parse(text);
}

/* Return the cell with plain spaces and a plain minus sign. An ASCII cell needs no copy. */
static const char *plain_cell(const struct sheet *sheet, int row, int column)
{
	const char *cell = sheet_cell(sheet, row, column);

	for (const char *at = cell; *at; at++) {
		if (*at & 0x80)
			return plain_text(sheet->pool, cell);
	}

	return cell;
}

void sheet_settle_decimal_mark(struct sheet *sheet)
{
	bool shows_point = false, shows_comma = false, has_comma = false;

	for (int row = sheet->body; row < sheet->row_count; row++) {
		for (int i = 0; i < sheet->column_count && i < sheet->rows[row].count; i++) {
			struct numeral numeral;
			const char *cell;

			if (!sheet->columns[i].has_numbers)
				continue;
			cell = plain_cell(sheet, row, i);
			numeral = find_numeral(cell);
			shows_point |= numeral.fits_point && !numeral.fits_comma;
			shows_comma |= numeral.fits_comma && !numeral.fits_point;
			has_comma = has_comma || (numeral.end && strchr(cell, ','));
		}
	}

	shows_point |= sheet->separator == ',' && !has_comma;
	sheet->decimal_mark = shows_point == shows_comma ? 0 : shows_point ? '.' : ',';
}

static const char *read_number(const struct sheet *sheet, const char *cell, double *value,
			       const char **unit)
{
	struct numeral numeral = find_numeral(cell);
	char decimal_mark = numeral.fits_point ? '.' : ',';

	/* Only a fraction, such as "1 1/2 in", is left to be tried. */
	if (!numeral.end)
		return strchr(cell, '/') ? parse_decimal(sheet->pool, cell, value, unit) :
					   "not a number";

	if (numeral.fits_point && numeral.fits_comma && cell + strcspn(cell, ".,") < numeral.end)
		decimal_mark = sheet->decimal_mark;
	if (!decimal_mark)
		return AMBIGUOUS;

	*value = numeral_value(cell, numeral.end, decimal_mark);
	*unit = skip_spaces(numeral.end);

	return NULL;
}

static const char *to_counts(struct pool *pool, double *value, const char *unit,
			     struct scale scale, bool takes_counts)
{
	if ((takes_counts && !strcasecmp(unit, "counts")) || (!*unit && !*value))
		return NULL;
	if (!scale.step)
		return *unit ? "the scale is not known, so give counts" : NULL;
	if (!*unit)
		return pool_format(pool,
				   "a unit is needed, in the cell or in the header, as in [%s]",
				   scale_unit(scale));
	if (!scale_convert(&scale, unit))
		return pool_format(pool, "'%.*s' is not a unit of this axis, such as %s%s",
				   SHOWN_BYTES, unit, scale_unit(scale),
				   takes_counts ? " or counts" : "");
	*value /= scale.step;

	return NULL;
}

/* Return NULL, or the cell in quotes and what is wrong with it. */
static const char *read_cell(const struct sheet *sheet, int row, int column, struct scale scale,
			     bool takes_counts, double *value)
{
	const char *cell = plain_cell(sheet, row, column), *unit, *problem;

	problem = read_number(sheet, cell, value, &unit) ?:
		  to_counts(sheet->pool, value, *unit ? unit : sheet->columns[column].unit, scale,
			    takes_counts);
	if (!problem && !(fabs(*value) <= MOST_COUNTS))
		problem = "out of range";

	return problem ? pool_format(sheet->pool, "'%.*s': %s", SHOWN_BYTES, cell, problem) : NULL;
}

const char *sheet_counts(const struct sheet *sheet, int row, int column, struct scale scale,
			 double *counts)
{
	const char *name = sheet->columns[column].name, *problem;

	if (!*plain_cell(sheet, row, column))
		return sheet_problem(sheet, row, "%s is empty", name);

	problem = read_cell(sheet, row, column, scale, true, counts);

	return problem ? sheet_problem(sheet, row, "%s %s", name, problem) : NULL;
}

const char *sheet_quantity(const struct sheet *sheet, int row, int column,
			   enum dimension dimension, double *value)
{
	return read_cell(sheet, row, column, (struct scale){ dimension, 1 }, false, value);
}
