// SPDX-License-Identifier: GPL-2.0-only
/* From a spreadsheet to a table: with that table, the driver's arithmetic reads each true value. */

#include "../../drivers/portable/arithmetic.h"
#include "../../tools/lib/settings/measurements.h"
#include "../lib/harness.h"

#define MACHINES	300
#define DEGREES		"shown [deg],true [deg]\n"
#define MILLIMETRES	"shown [mm],true [mm]\n"

static struct pool pool;

void harness_setup(void)
{
}

void harness_teardown(void)
{
	pool_clear(&pool);
}

/* A count is 0.1 degrees or 0.01 mm. */
#define TURN	.scale = { ANGLE, 0.1 }, .table = { 0, 3600, true }
#define SCREW	.scale = { LENGTH, 0.01 }, .table = { 0, 100000 }

static const struct measurements one_turn = { TURN, .calibration.range = 3600 };
static const struct measurements spindle = { TURN, .counts_turns = true };
static const struct measurements screw = { SCREW, .calibration.range = 100000 };
static const struct measurements tape = { .scale = { LENGTH, 0.01 }, .table = { -50000, 100000 } };
static const struct measurements counted_screw = {
	.scale = { LENGTH, 0.01 }, .table = { 0, 500, true }, .counts_turns = true,
};

/* The table as sysfs has it, or the message */
static const char *convert(struct measurements *measured, const char *file)
{
	char *table = pool_alloc(&pool, CORRECTION_TEXT_SIZE, 1);
	const char *problem;

	measured->sheet = (struct sheet){ &pool, "f" };
	problem = sheet_parse(&measured->sheet, (const u8 *)file, strlen(file),
			      measurement_columns) ?: measurements_convert(measured);
	if (problem)
		return problem;
	CHECK(correction_format(&measured->table, table) > 0);

	return table;
}

static const struct example {
	const char *name;
	const struct measurements *axis;
	const char *file, *result;
} tables[] = {
	{ "over 360 degrees", &one_turn, DEGREES "359.8,0.1\n90,90\n0.3,0.4\n",
	  "3 1\n900 0\n3598 3\n" },
	{ "back over 0 degrees", &one_turn, DEGREES "0.1,359.8\n-90,270.1\n", "1 -3\n2700 1\n" },
	{ "a closing row", &one_turn, DEGREES "0,0.2\n180,180\n360,360.2\n", "0 2\n1800 0\n" },
	{ "several turns", &spindle, DEGREES "-350,-350.1\n1100,1100.2\n719.8,0.1\n",
	  "100 -1\n200 2\n3598 3\n" },
	{ "one turn of a screw", &counted_screw, MILLIMETRES "102,102.1\n106,106.2\n107,107.1\n",
	  "100 20\n200 10\n" },
	{ "between two counts", &screw, MILLIMETRES "1.004,1.016\n", "100 1\n" },
	{ "a signed count", &tape, MILLIMETRES "499.99,500.5\n-500,-501\n",
	  "-50000 -100\n49999 51\n" },
	{ "a remark", &screw, "n,shown,true\n1,1mm,2mm\nthe end,,\n", "100 100\n" },
	{ "sums", &screw, "n," MILLIMETRES "summit,1,1\nTotal,3,3\nSUMME:,4,4\n", "100 0\n" },
}, refusals[] = {
	{ "no rows", &screw, "x\n" MILLIMETRES ",\n", "f:2: there is no row below this header" },
	{ "backwards", &screw, MILLIMETRES "20,20\n0,0\n10,21\n30,30\n",
	  "f:4: this line and line 2 would make the position stand still or run backwards" },
	{ "standing still", &screw, MILLIMETRES "1,1\n2,1\n", "f:3: this line and line 2 would" },
	{ "backwards round the turn", &one_turn, DEGREES "1,0.5\n180,180\n359,1\n",
	  "f:4: this line and line 2 would make" },
	{ "one place twice", &screw, MILLIMETRES "1,1\n5,5\n1.001,1.2\n",
	  "f:4: this line and line 2 give two true positions for one place" },
	{ "a closing row that differs", &one_turn, DEGREES "0,0\n360,359\n", "two true positions" },
	{ "past the wrap", &screw, MILLIMETRES "1000,1000\n",
	  "f:2: the axis cannot show 1000.00 mm; it shows from 0.00 mm to 999.99 mm" },
	{ "past the count's end", &tape, MILLIMETRES "-500.01,0\n", "from -500.00 mm to 499.99" },
	{ "a huge error", &tape, MILLIMETRES "0,1000\n", "f:2: shown and true differ by the" },
	{ "a screw's length in one turn", &counted_screw, MILLIMETRES "0,0\n2,2\n101,101.1\n",
	  "f:4: this line and line 2 are more than one turn of the encoder apart" },
};

TEST_EACH(table, tables)
{
	struct measurements measured = *row->axis;

	CHECK_TEXT(convert(&measured, row->file), row->result);
}

TEST_EACH(refused, refusals)
{
	struct measurements measured = *row->axis;

	CHECK_HAS(convert(&measured, row->file), row->result);
}

TEST(a_table_holds_128_points)
{
	struct measurements measured = screw;
	const char *file = MILLIMETRES;

	for (int i = 0; i < 128; i++)
		file = pool_format(&pool, "%s%d,%d.5\n", file, i, i);
	CHECK_HAS(convert(&measured, file), "\n12700 50\n");
	CHECK_HAS(convert(&measured, pool_format(&pool, "%s200,200\n", file)),
		  "f:130: the file has 129 points up to this line, and a table holds at most 128");
}

static s64 pick(s64 least, s64 count)
{
	return least + random() % count;
}

static const struct kind {
	const char *name;
	const struct measurements *axis;
} kinds[] = {
	{ "one turn", &one_turn }, { "counted turns", &spindle }, { "a screw", &screw },
	{ "a tape", &tape }, { "a screw with counted turns", &counted_screw },
};

/*
 * The axis is moved over nine tenths of its range. A place is the encoder's own count, continued
 * past the end of its range, as in the driver when it counts turns.
 */
static void check_machine(struct measurements measured)
{
	struct calibration *calibration = &measured.calibration;
	s64 range = measured.table.range, gap = range / 10, places[10], truths[10];
	s64 start = measured.table.first + range / 40;
	const char *file = "";

	calibration->inverted = random() % 2;
	calibration->bias = pick(-3 * range, 6 * range);
	if (calibration->range || measured.counts_turns)
		start += pick(-2 * range, 4 * range);
	if (calibration->range)
		calibration->range_start = pick(-range, 2 * range);

	for (int i = 0; i < 10; i++) {
		const char *line;

		places[i] = start + i * gap;
		truths[i] = calibration_apply(calibration, places[i] + pick(-gap / 3, gap / 3 * 2));
		line = text("%.2f,%.2f\n", truths[i] * measured.scale.step,
			    calibration_apply(calibration, places[i]) * measured.scale.step);
		file = random() % 2 ? pool_format(&pool, "%s%s", file, line) :
				      pool_format(&pool, "%s%s", line, file);
	}

	file = pool_format(&pool, "true/%s,shown/%s\n%s", scale_unit(measured.scale),
			   scale_unit(measured.scale), file);
	if (*convert(&measured, file) == 'f')
		FAIL("%s", convert(&measured, file));

	calibration->correction = &measured.table;
	for (int i = 0; i < 10; i++) {
		s64 own = measured.counts_turns ? places[i] :
						  wrap_into(places[i], measured.table.first, range);

		CHECK_EQ(calibration_apply(calibration, own), truths[i]);
	}
}

TEST_EACH(any_direction_zero_and_wrap, kinds)
{
	srandom(atoi(getenv("SEED") ?: "1"));
	for (int i = 0; i < MACHINES; i++)
		check_machine(*row->axis);
}
