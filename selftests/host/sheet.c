// SPDX-License-Identifier: GPL-2.0-only
/* The reader of spreadsheets' CSV: many spellings of one table, and what it must refuse. */

#include "../../tools/lib/text/sheet-number.h"
#include "../../tools/lib/text/unicode.h"
#include "../lib/harness.h"

#define PLAIN		"shown [mm],true [mm]\n0,-0.25\n1234.5,1235\n"
#define MICROMETRES	"0>-250 1234500>1235000 "

static const char * const names[] = { "shown", "true", NULL };
static const struct scale micrometres = { LENGTH, 0.001 };
static struct pool pool;
static struct sheet sheet;

void harness_setup(void)
{
	sheet = (struct sheet){ &pool, "f.csv" };
}

void harness_teardown(void)
{
	pool_clear(&pool);
}

/* Return "SHOWN>TRUE " in micrometres for each row with a number, or the error message. */
static const char *read_bytes(const void *bytes, size_t len)
{
	const char *problem = sheet_parse(&sheet, bytes, len, names), *result = "";
	int shown, actual;

	if (problem)
		return problem;
	shown = sheet_find_column(&sheet, "shown");
	actual = sheet_find_column(&sheet, "true");
	sheet.columns[shown].has_numbers = true;
	sheet.columns[actual].has_numbers = true;
	sheet_settle_decimal_mark(&sheet);

	for (int row = sheet.body; row < sheet.row_count; row++) {
		double from, to;

		if (!*sheet_cell(&sheet, row, shown) && !*sheet_cell(&sheet, row, actual))
			continue;
		problem = sheet_counts(&sheet, row, shown, micrometres, &from) ?:
			  sheet_counts(&sheet, row, actual, micrometres, &to);
		if (problem)
			return problem;
		result = pool_format(&pool, "%s%.12g>%.12g ", result, from, to);
	}

	return result;
}

static const char *read_text(const char *file)
{
	return read_bytes(file, strlen(file));
}

static const struct {
	const char *name, *file;
	char separator;
} spellings[] = {
	{ "plain", PLAIN, ',' },
	{ "semicolons", "shown [mm];true [mm]\r\n0;-0,25\r\n1234,5;1235\r\n", ';' },
	{ "tabs", "shown [mm]\ttrue [mm]\r0\t-0,25\r1234,5\t1235", '\t' },
	{ "quotes", "\"shown [mm]\", \"true\n[mm]\"\n\"0\",\"-0,25\"\n \"1234,5\" ,1235\n", ',' },
	{ "a title", "Shown, true; \"lift\"\n\n,,\nsep=,\n" PLAIN, ',' },
	{ "a title with the names", "shown, true\nshown/mm;true/mm\n0;-.25\n1234.5;1235\n", ';' },
	{ "empty rows", ";shown (mm);true (mm)\n;;\n;0;-0,25\n\n\t\n;1234,5;+1235\n;;\n\x1a", ';' },
	{ "letter case", " SHOWN (MM) ;True in mm\n0;-0,25\n1234,5;1235\n", ';' },
	{ "other columns", "no.;true_mm;note;shown, mm\n1;-0,25;\"a;\"\"b\"\"\nc\";0\n"
	  "2;1235;24.12.;1234,5;more\n;;the end\n", ';' },
	{ "units in cells", "shown,true\n0,-250 um\n1.2345m,123.5 cm\n", ',' },
	{ "a cell's unit wins", "shown [in],true [counts]\n0,-250\n1234.5 mm,1235000\n", ',' },
	{ "a row of units", "no.;shown;true [mm]\n-;[m];mm\n1;0;-0,25\n2;1,2345;1235\n", ';' },
	{ "thousands after points", "shown [mm];true [mm]\n0;-0,25\n1.234,5;1.235\n", ';' },
	{ "thousands after commas", "shown [mm],true [um]\n0,-250\n\"1,234.5\",\"1,235,000\"",
	  ',' },
	{ "thousands after spaces", "shown [mm];true [mm]\n0;\u22120,25\n1\u202f234,5;1'235\n",
	  ';' },
	{ "exponents", "shown [mm];true [mm]\n0,00E+00;-2,5E-01\n1,2345e3;1,235E+03\n", ';' },
	{ "both marks", "shown [mm];true [mm]\n0;-0,25\n1234.5;1235\n", ';' },
	{ "fractions", "shown,true\n0,-1/4 mm\n1234 1/2 mm,1235mm\n", ',' },
	{ "wide brackets", "shown\uff08mm\uff09,true\uff3bmm\uff3d\n0,-0.25\n1234.5,1235\n", ',' },
};

TEST_EACH(one_result, spellings)
{
	CHECK_TEXT(read_text(row->file), MICROMETRES);
	CHECK_EQ(sheet.separator, row->separator);
}

static const struct {
	const char *name, *mark;
	enum encoding encoding;
} encodings[] = {
	{ "UTF-8", "", ENCODING_UTF8 },
	{ "UTF-8 with a mark", "\ufeff", ENCODING_UTF8 },
	{ "UTF-16", "", ENCODING_UTF16_LE },
	{ "UTF-16 with a mark", "\ufeff", ENCODING_UTF16_LE },
	{ "big-endian UTF-16", "\ufeff", ENCODING_UTF16_BE },
	{ "Windows-1252", "", ENCODING_WINDOWS_1252 },
};

static char *encode(char *out, u32 code, enum encoding encoding)
{
	if (encoding == ENCODING_UTF8)
		return put_utf8(out, code);
	if (encoding == ENCODING_UTF16_BE)
		*out++ = code >> 8;
	*out++ = code;
	if (encoding == ENCODING_UTF16_LE)
		*out++ = code >> 8;

	return out;
}

TEST_EACH(encoding_is_found, encodings)
{
	const char *file = text("%s%s", row->mark,
				"Maß;shown [µm];true\n;0;-250\u00a0µm\n;1234500\u00a0;1235mm\n");
	char bytes[200], *end = bytes;

	while (*file)
		end = encode(end, next_character(&file), row->encoding);

	CHECK_TEXT(read_bytes(bytes, end - bytes), MICROMETRES);
	CHECK_TEXT(sheet.columns[0].name, "Maß");
	CHECK_EQ(sheet.encoding, row->encoding);
	CHECK_EQ(sheet.has_byte_order_mark, !!*row->mark);
}

#define WITH(separator)	"shown [mm]" separator "true [mm]\n"
#define AMBIGUOUS	"its mark could be for thousands or for decimals"

static const struct outcome {
	const char *name, *file, *result;
} marks[] = {
	{ "a comma alone", WITH(";") "1;2\n1,234;2\n", "f.csv:3: shown '1,234': " AMBIGUOUS },
	{ "a point alone", WITH("\t") "1\t1.234\n", "f.csv:2: true '1.234': " AMBIGUOUS },
	{ "a comma in quotes", WITH(",") "\"1,234\",2\n", AMBIGUOUS },
	{ "both marks", WITH(";") "0.5;0,5\n1,234;2\n", AMBIGUOUS },
	{ "another column's mark", "shown [mm];true [mm];heat\n1,234;2;20,5\n", AMBIGUOUS },
	{ "a point between commas", WITH(",") "1.234,2\n", "1234>2000 " },
	{ "a later decimal comma", WITH(";") "1,234;1.234\n0,000;0\n", "1234>1234000 0>0 " },
	{ "a later decimal point", WITH(";") "1,234;1.234\n0;0.5\n", "1234000>1234 0>500 " },
	{ "a decimal comma in quotes", WITH(",") "1.234,\"0,5\"\n", "1234000>500 " },
};

TEST_EACH(three_digits_behind_a_mark, marks)
{
	CHECK_HAS(read_text(row->file), row->result);
}

static const struct outcome refusals[] = {
	{ "an empty file", "", "f.csv: none of the first 100 rows is a header with shown and" },
	{ "no header", "0,1\n2,3\n", "is a header with shown and true" },
	{ "one column of two", "shown [mm],error [mm]\n", "is a header with shown and true" },
	{ "a doubled column", "x\nshown,true,Shown [in]\n", "f.csv:2: two columns are named show" },
	{ "no unit", "shown [mm],true\n1,2\n", "f.csv:2: true '2': a unit is needed" },
	{ "another dimension", "shown [deg],true [deg]\n1,2\n", "'deg' is not a unit of this" },
	{ "two units", WITH(",") "mm,in\n", "f.csv:2: true has two units, mm and in" },
	{ "an empty cell", WITH(";") "1;2\n3\n", "f.csv:3: true is empty" },
	{ "a formula's error", WITH(";") "1;#REF!\n", "f.csv:2: true '#REF!': not a number" },
	{ "infinity", WITH(";") "1;inf\n", "not a number" },
	{ "a date", WITH(";") "1;24.12.2026\n", "not a number" },
	{ "a minus behind", WITH(";") "1;2-\n", "not a number" },
	{ "short thousands", WITH(";") "1;1 23\n", "not a number" },
	{ "a huge number", WITH(";") "1;1e999\n", "out of range" },
	{ "a bare decimal comma", WITH(",") "1,5,1,6\n", "f.csv:2: this row has more cells" },
	{ "an open quote", WITH(";") "1;2\n3;\"4\n5;6\n", "f.csv:3: a quote in this row is never" },
	{ "a line after a long cell", "\"a\r\nb\rc\"\n" WITH(";") "1;x\n", "f.csv:5: true 'x'" },
	{ "a terminal's code", WITH(";") "1;\033[2J\n", "true '?[2J'" },
};

TEST_EACH(refused, refusals)
{
	CHECK_HAS(read_text(row->file), row->result);
}

TEST(a_workbook_is_no_text)
{
	CHECK_HAS(read_bytes("PK\3\4\24\0\6\0", 8), "have the spreadsheet save it as CSV");
}

TEST(a_lone_title_is_no_header)
{
	static const char file[] = "Recipe\nrecipe,lift in mm,saw in\n";

	CHECK(!sheet_parse(&sheet, (const u8 *)file, strlen(file),
			   (const char *[]){ "recipe", NULL }));
	CHECK_EQ(sheet.header, 1);
	CHECK_TEXT(sheet.columns[1].unit, "mm");
	CHECK_TEXT(sheet.columns[2].name, "saw");
}

TEST(a_file_that_cannot_be_read_gives_its_errno)
{
	CHECK_TEXT(sheet_load(&sheet, names), "f.csv: No such file or directory");
	CHECK_EQ(sheet.error, -ENOENT);
	sheet.path = "/";
	CHECK_TEXT(sheet_load(&sheet, names), "/: Is a directory");
}

TEST(size_is_limited)
{
	char *file = pool_alloc(&pool, SHEET_MOST_CELLS + 100, 1);

	memset(stpcpy(file, WITH(";")), '\n', SHEET_MOST_CELLS - 2);
	CHECK_TEXT(read_text(file), "");
	file[strlen(file)] = '\n';
	CHECK_HAS(read_text(file), "the file has more than 1000000 cells");

	sheet.path = "/dev/zero";
	CHECK_TEXT(sheet_load(&sheet, names), "/dev/zero: it is larger than 16 MiB");
}
