// SPDX-License-Identifier: GPL-2.0-only
/* The recipe file and the active recipe as text: reading, refusing, teaching, and the distance. */

#include <iconv.h>
#include <math.h>

#include "../../tools/lib/recipe/active.h"
#include "../../tools/lib/recipe/teach.h"
#include "../lib/harness.h"
#include "made-up-board.h"

#define HEAD	"recipe,saw-fence [mm],lift [mm]\ntolerance,0.2,0.05\n"
#define PLAIN	HEAD "Shelf 400,400,18\nTür,1612.5,\n"
#define MEANING	"1 Shelf 400: saw-fence 400±0.2 lift 18±0.05; 2 Tür: saw-fence 1612.5±0.2; "

static struct made_up_board board;
static struct siko_context *const context = &board.context;
static struct siko_axis *fence, *lift, *table, *drum;
static struct recipe_file file;
static struct pool pool;

void harness_setup(void)
{
	fence = make_up_axis(&board, "saw-fence", LENGTH);
	lift = make_up_axis(&board, "lift", LENGTH);
	table = make_up_axis(&board, "table", ANGLE);
	drum = make_up_axis(&board, "=drum,rear", LENGTH);
	make_up_axis(&board, "feed_in", LENGTH);
	make_up_axis(&board, "feed", LENGTH);
	make_up_axis(&board, "stop (left)", LENGTH);
	make_up_axis(&board, "twin", LENGTH);
	make_up_axis(&board, "twin", LENGTH);
}

void harness_teardown(void)
{
	pool_clear(&pool);
}

struct bytes {
	const u8 *at;
	size_t len;
};

/* Convert the text with iconv(), which shares no code with the reader under test. */
static struct bytes encoded(const char *utf8, const char *encoding)
{
	iconv_t converter = iconv_open(encoding ?: "UTF-8", "UTF-8");
	size_t len = strlen(utf8), size = 2 * len + 1, room = size;
	char *start = pool_alloc(&pool, size, 1), *out = start;

	CHECK_EQ(iconv(converter, (char **)&utf8, &len, &out, &room), 0);
	iconv_close(converter);

	return (struct bytes){ (u8 *)start, size - room };
}

static int parse(struct bytes bytes)
{
	file = (struct recipe_file){ context, &pool };

	return recipe_file_parse(&file, bytes.at, bytes.len) ?: recipe_file_check(&file);
}

/* All recipes of the file as in MEANING, or the message */
static const char *meaning_of(struct bytes bytes)
{
	const char *meaning = "";
	struct recipe recipe;

	if (parse(bytes))
		return context->error;

	for (int i = 0; i < file.count; i++) {
		if (recipe_file_take(&file, i, &recipe))
			return context->error;
		meaning = pool_format(&pool, "%s%d %s:", meaning, recipe.number, recipe.name);
		for (struct siko_target *one = recipe.targets; recipe.count--; one++)
			meaning = pool_format(&pool, "%s %s %.10g±%.10g", meaning, one->label,
					      one->position, one->tolerance);
		meaning = pool_format(&pool, "%s; ", meaning);
	}

	return meaning;
}

static const struct {
	const char *name, *file, *encoding;
} spellings[] = {
	{ "plain", PLAIN },
	{ "a byte-order mark", "\ufeff" PLAIN },
	{ "Windows-1252", PLAIN, "CP1252" },
	{ "UTF-16LE", "\ufeff" PLAIN, "UTF-16LE" },
	{ "UTF-16BE", "\ufeff" PLAIN, "UTF-16BE" },
	{ "German", "Recipe;Saw-Fence [mm];LIFT [MM]\r\nTolerance;0,2;0,05\r\n"
		    "Shelf 400;400;18\r\nTür;1.612,5;\r\n", "CP1252" },
	{ "tabs", "recipe\tsaw fence (mm)\tlift in mm\ntolerance\t0.2\t0.05\n"
		  "Shelf 400\t400\t18\nTür\t1612.5" },
	{ "a title and empty rows", "Saw 2: formats,,\n\n,,\n" HEAD "\nShelf 400,400,18\n,,\n"
				    "Tür,1612.5,\n,,\n" },
	{ "units in the cells", "recipe,saw-fence,lift\ntolerance,200um,0.05 mm\n"
				"Shelf 400,40cm,18 mm\nTür,1.6125 m,\n" },
	{ "a row of units", "recipe;saw-fence;lift\n;m;mm\ntolerance;0,0002;0,05\n"
			    "Shelf 400;0,4;18\nTür;1,6125\n" },
	{ "quoted decimal commas", "recipe,saw-fence [mm],lift [mm]\ntolerance,\"0,2\",\"0,05\"\n"
				   "\"Shelf\r\n400\",400,18\nTür,\"1612,5\",\n" },
	{ "tolerances last, with signs", "recipe,saw-fence [mm],lift [mm]\nShelf 400,400,18\n"
					 "Tür,1612.5,\ntolerance,± 0.2,+/-0.05\n" },
	{ "addresses, notes and empty columns", ",recipe,1 [mm],# why,2 [mm],,\n"
						",tolerance,0.2,,0.05\n,Shelf 400,400,oak,18,,\n"
						",Tür,1612.5,\"1,5\"\n,,,a remark\n" },
	{ "an absent axis that no recipe moves", "recipe,saw-fence [mm],lift [mm],gate\n"
						 "tolerance,0.2,0.05,1\nShelf 400,400,18\n"
						 "Tür,1612.5\n" },
};

TEST_EACH(the_same_recipes, spellings)
{
	CHECK_TEXT(meaning_of(encoded(row->file, row->encoding)), MEANING);
}

TEST(a_label_that_ends_like_a_unit_stays_a_label)
{
	CHECK_TEXT(meaning_of(encoded("recipe,feed_in [mm],stop (left),feed [in]\n"
				      "tolerance,1,1mm,1\nA,5,6mm,2\n", NULL)),
		   "1 A: feed_in 5±1 stop (left) 6±1 feed 50.8±25.4; ");
}

static const struct {
	const char *name, *file, *message;
} refusals[] = {
	{ "an unknown axis", "recipe,lfit [mm]\ntolerance,1\nA,5\n",
	  "recipes.csv: row 3, column B (lfit): no axis is called 'lfit'; there are: saw-fence" },
	{ "a doubled name", HEAD "Shelf 400,1,2\n\nSHELF-400,3,4\n",
	  "row 5, column A (recipe): 'SHELF-400' is the name of row 3 too" },
	{ "two rows of tolerances", HEAD "Tolerance,1,1\n", "row 3, column A" },
	{ "a doubled axis", "recipe,lift [mm],2 [mm]\n",
	  "row 1, column C (2): column B is for lift too" },
	{ "no unit", "recipe,lift\ntolerance,1mm\nA,5\n",
	  "row 3, column B (lift): '5': a unit is needed" },
	{ "another axis's unit", "recipe,table [mm]\ntolerance,1\n",
	  "row 2, column B (table): '1': 'mm' is not a unit of this axis, such as deg" },
	{ "counts", HEAD "A,5 counts\n",
	  "row 3, column B (saw-fence): '5 counts': 'counts' is not" },
	{ "no row of tolerances", "recipe,lift [mm]\nA,5\n",
	  "row 2, column B (lift): this axis has no tolerance" },
	{ "an empty tolerance", "recipe,saw-fence [mm],lift [mm]\ntolerance,1,\nA,5,6\n",
	  "row 2, column C (lift): this axis has no tolerance" },
	{ "a negative tolerance", "recipe,lift [mm]\ntolerance,-1\n", "cannot be negative" },
	{ "a word for a number", HEAD "A,1,2\nB,1,tbd\n", "row 4, column C (lift): 'tbd': not a" },
	{ "a spreadsheet's error", HEAD "A,#REF!,2\n", "row 3, column B (saw-fence): '#REF!'" },
	{ "thousands or decimals", "recipe;lift [mm]\ntolerance;1\nA;1.234\n",
	  "row 3, column B (lift): '1.234': its mark could be" },
	{ "no name", HEAD ",1,2\n", "row 3, column A (recipe): this row has no name" },
	{ "no heading", "recipe;lift [mm]\ntolerance;1\nA;1;5\n",
	  "row 3, column C: this column has no heading" },
	{ "a decimal comma between commas", HEAD "A,612,5,18\n",
	  "recipes.csv:3: this row has more" },
	{ "a shared label", "recipe,8 [mm]\ntolerance,1\nA,1\n",
	  "another axis has the same label" },
	{ "a later version", "recipe 2,lift [mm]\n", "is a header with recipe" },
	{ "a far column",
	  "recipe;x;;;;;;;;;;;;;;;;;;;;;;;;;;lift\ntolerance;;;;;;;;;;;;;;;;;;;;;;;;;;;1",
	  "row 2, column AB (lift)" },
};

TEST_EACH(is_refused, refusals)
{
	CHECK_HAS(meaning_of(encoded(row->file, NULL)), row->message);
}

static int teach(struct bytes *bytes, const char *name, struct siko_axis *axis, double step,
		 s64 counts, double tolerance)
{
	struct lesson lesson = { axis, { axis->dimension, step }, counts, tolerance };

	CHECK_EQ(parse(*bytes), 0);

	return recipe_teach(&file, name, &lesson, 1, &bytes->at, &bytes->len);
}

/* The lift is taught at 1.234 mm. */
static const struct {
	const char *name, *before, *recipe, *after, *encoding;
	double tolerance;
} lessons[] = {
	{ "a new row", PLAIN, "Bar", PLAIN "Bar,,1.2340\n" },
	{ "one cell", HEAD "A,400,18\n \"B\" ,1,2", "a", HEAD "A,400,1.2340\n \"B\" ,1,2\n" },
	{ "German", "Säge;;\r\nrecipe;lift [mm];# €\r\ntolerance;0,5;\r\nTür;1;x\r\n;;\r\n",
	  "Öl;ig",
	  "Säge;;\r\nrecipe;lift [mm];# €\r\ntolerance;0,5;\r\n"
	  "Tür;1;x\r\n\"Öl;ig\";1,2340;\r\n;;\r\n",
	  "CP1252" },
	{ "UTF-16LE", "\ufeffrecipe\tlift [mm]\r\ntolerance\t0.5\r\n", "\U0001f6aa",
	  "\ufeffrecipe\tlift [mm]\r\ntolerance\t0.5\r\n\U0001f6aa\t1.2340\r\n", "UTF-16LE" },
	{ "UTF-16BE", "\ufeff" PLAIN, "Ä", "\ufeff" PLAIN "Ä,,1.2340\n", "UTF-16BE" },
	{ "quoted decimal commas", "recipe,lift [mm]\ntolerance,\"0,5\"\n", "A \"1\"",
	  "recipe,lift [mm]\ntolerance,\"0,5\"\n\"A \"\"1\"\"\",\"1,2340\"\n" },
	{ "the column's unit", "recipe,lift [um]\ntolerance,5\n", "A",
	  "recipe,lift [um]\ntolerance,20.0\nA,1234.0\n", .tolerance = 0.02 },
	{ "no unit in the heading", "recipe;lift\ntolerance;5um\n", "A",
	  "recipe;lift\ntolerance;5um\nA;1,2340 mm\n" },
	{ "a new column and a row of tolerances", "recipe,# notes\nB,oak\n", "B",
	  "recipe,# notes,lift [mm]\ntolerance,,0.1\nB,oak,1.2340\n", .tolerance = 0.1 },
	{ "a formula", HEAD, "=1+1", HEAD "'=1+1,,1.2340\n" },
	{ "an apostrophe and a formula", HEAD, "'@x", HEAD "''@x,,1.2340\n" },
};

TEST_EACH(is_taught, lessons)
{
	struct bytes bytes = encoded(row->before, row->encoding);
	struct bytes after = encoded(row->after, row->encoding);

	if (teach(&bytes, row->recipe, lift, 0.001, 1234, row->tolerance ?: NAN))
		FAIL("%s", context->error);
	if (bytes.len != after.len || memcmp(bytes.at, after.at, after.len))
		FAIL("got %.*s", (int)bytes.len, bytes.at);
	CHECK_HAS(meaning_of(bytes), "lift 1.234±");
	CHECK(recipe_file_find(&file, row->recipe) >= 0);
}

TEST(a_label_like_a_formula_stays_text_and_names_its_axis)
{
	struct bytes bytes = encoded(HEAD, NULL);

	CHECK_EQ(teach(&bytes, "-A", drum, 1, -7, 1), 0);
	CHECK_HAS(text("%.*s", (int)bytes.len, bytes.at), ",\"'=drum,rear [mm]\"\n");
	CHECK_TEXT(meaning_of(bytes), "1 -A: =drum,rear -7±1; ");
}

TEST(what_the_file_cannot_hold_is_refused)
{
	static const char * const names[] = { "", " ", "Tolerance", "a\nb", "\033[2J" };
	struct bytes bytes = encoded(PLAIN, "CP1252");

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		CHECK_EQ(teach(&bytes, names[i], lift, 1, 1, NAN), -EINVAL);
		CHECK_HAS(context->error, "a recipe cannot be called");
	}
	CHECK_EQ(teach(&bytes, "Łoże", lift, 1, 1, NAN), -EINVAL);
	CHECK_HAS(context->error, "is in Windows-1252, which has no 'ż'");
}

TEST(a_file_whose_other_rows_would_change_is_not_written)
{
	static const char * const files[] = { HEAD "T\xc3\x9b\xbc,1\n", HEAD "T\x81r,1\n" };

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		struct bytes bytes = { (const u8 *)files[i], strlen(files[i]) };

		CHECK_EQ(teach(&bytes, "A", lift, 1, 1, NAN), -EINVAL);
		CHECK_HAS(context->error, "is neither all UTF-8 nor all Windows-1252");
	}
}

TEST(a_row_of_units_does_not_become_a_recipe)
{
	struct bytes bytes = encoded("recipe;saw-fence\nmm;;5\n", NULL);

	CHECK_EQ(teach(&bytes, "A", lift, 1, 1, 1), -EINVAL);
	CHECK_HAS(context->error, "other rows would change their meaning");
}

#define RECIPE	"recipe 2 A b\ntarget -612.5 0.2 mm saw fence\nend\n"
#define ACTIVE	"sikoctl-active-recipe 1\n" RECIPE

TEST(the_active_recipe_is_printed_as_it_was_read)
{
	struct recipe recipe;

	CHECK_EQ(active_parse(context, &pool, ACTIVE, &recipe), 0);
	CHECK_TEXT(recipe.targets->label, "saw fence");
	CHECK_TEXT(active_print(&pool, &recipe), ACTIVE);
}

TEST(an_active_recipe_that_is_cut_short_or_newer_is_refused)
{
	struct recipe recipe;

	for (int len = 0; len < (int)strlen(ACTIVE) - 1; len++) {
		const char *cut = text("%.*s", len, ACTIVE);

		CHECK_EQ(active_parse(context, &pool, cut, &recipe), -EBADMSG);
		CHECK_EQ(recipe.count, 0);
	}
	CHECK_EQ(active_parse(context, &pool, "sikoctl-active-recipe 2\n" RECIPE, &recipe),
		 -EBADMSG);
}

/* Over the whole range of a 24-bit sensor, rounding must not move the tolerance's edge. */
TEST(the_edge_of_the_tolerance_is_in_position)
{
	struct scale scale = scale_from_iio(LENGTH, 0.00001);

	for (s64 counts = -8388000; counts < 8388000; counts += 997) {
		struct siko_target target = { "", LENGTH, atof(text("%llde-2", counts)), 0.2 };

		CHECK(target_is_within(&target, scale, counts - 20));
		CHECK(target_is_within(&target, scale, counts + 20));
		CHECK(!target_is_within(&target, scale, counts - 21));
		CHECK(!target_is_within(&target, scale, counts + 21));
		CHECK(target_distance(&target, scale, counts) == 0);
	}
}

static const struct {
	const char *name;
	double target;
	s64 wrap, counts, way;
} ways[] = {
	{ "up over the wrap", 10, 3600, 3500, 200 },
	{ "down over the wrap", 350, 3600, 100, -200 },
	{ "a negative target", -10, 3600, 3400, 100 },
	{ "another turn of a multi-turn encoder", 730, 16 * 3600, 100, 7200 },
	{ "over a multi-turn encoder's wrap", 10, 16 * 3600, 16 * 3600 - 100, 200 },
	{ "an angle that does not wrap", 10, 0, 3500, -3400 },
};

TEST_EACH(the_way_in_tenths_of_a_degree, ways)
{
	struct siko_target target = { "table", ANGLE, row->target, 0.1, table, row->wrap };
	struct siko_reading reading = { .counts = row->counts, .scale = { ANGLE, 0.1 } };
	double distance;

	CHECK(siko_target_distance(&target, &reading, &distance));
	CHECK_EQ(llround(distance * 1800 / M_PI), row->way);
}

TEST(an_axis_without_a_true_position_is_not_in_position)
{
	struct siko_target target = { "saw-fence", LENGTH, 0, 1, fence };
	struct siko_reading good = { .scale = { LENGTH, 1 } };
	double distance;

	CHECK(siko_target_reached(&target, &good));
	CHECK(!siko_target_reached(&target, NULL));
	CHECK(!siko_target_reached(&target, &(struct siko_reading){ .scale = { LENGTH, 0 } }));
	CHECK(!siko_target_reached(&target, &(struct siko_reading){ .scale = { ANGLE, 1 } }));
	good.fault = "uncalibrated";
	CHECK(!siko_target_reached(&target, &good));
	CHECK(!siko_target_distance(&target, &good, &distance) && isnan(distance));
}
