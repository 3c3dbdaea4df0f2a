// SPDX-License-Identifier: GPL-2.0-only
/* What sikoctl makes of typed values, service replies and settings files. */

#include "../../tools/lib/axis/faults.h"
#include "../../tools/lib/text/backup-file.h"
#include "../../tools/lib/text/names.h"
#include "../../tools/lib/text/unicode.h"
#include "../../tools/lib/text/units.h"
#include "../../tools/sikoctl/port/label-warning.h"
#include "../../tools/sikoctl/service/reply.h"
#include "../lib/harness.h"

static struct pool pool;

void harness_setup(void)
{
}

void harness_teardown(void)
{
	pool_clear(&pool);
}

static const struct {
	const char *name;
	enum dimension dimension;
	double iio_scale;
	const char *result;
} values[] = {
	{ "12.5mm", LENGTH, 0.00001, "1250" },
	{ "12,5 mm", LENGTH, 0.00001, "1250" },
	{ "-.5 IN", LENGTH, 0.00001, "-1270" },
	{ "0,125mm", LENGTH, 0.000001, "125" },
	{ "8388.607mm", LENGTH, 0.000001, "8388607" },
	{ "1.001in", LENGTH, 0.0000254, "1001" },
	{ "30µm", LENGTH, 0.00001, "3" },
	{ "0", LENGTH, 0.00001, "0" },
	{ "7counts", LENGTH, 0.00001, "7" },
	{ "7", LENGTH, 0, "7" },
	{ "90deg", ANGLE, 0.001745329251994329, "900" },
	{ "90°", ANGLE, 0.000000002925836158, "536870912" },
	{ "1500rpm", ROTATION, 0.104719755119659774, "1500" },
	{ "6m/min", SPEED, 0.001, "100" },
	{ "\u2212250\u00a0mm", LENGTH, 0.00001, "-25000" },
	{ "\"250 MM\"", LENGTH, 0.00001, "25000" },
	{ "90\xb0", ANGLE, 0.001745329251994329, "900" },
	{ "1mm", LENGTH, 0.000000000244140625, "4096000" },
	{ "1mm", LENGTH, 0.000000000333333333, "3000000" },
	{ "90deg", ANGLE, 0.000000001462918079, "1073741824" },
	{ "0.04395deg", ANGLE, 0.000766990393942820, "1" },
	{ "1 1/2in", LENGTH, 0.00001, "3810" },
	{ "-1-1/2 in", LENGTH, 0.00001, "-3810" },
	{ "3/4in", LENGTH, 0.00001, "1905" },
	{ "1/64in", LENGTH, 0.00001, "cannot hold" },
	{ "11/2in", LENGTH, 0.00001, "write the whole part first" },
	{ "1 1/2", LENGTH, 0.00001, "needs a unit" },
	{ "1/0in", LENGTH, 0.00001, "not a number" },
	{ "1/2.5in", LENGTH, 0.00001, "not a number" },
	{ "0.04deg", ANGLE, 0.000766990393942820, "cannot hold" },
	{ "1 000mm", LENGTH, 0.00001, "between its thousands" },
	{ "1.000counts", LENGTH, 0.00001, "could mark thousands" },
	{ "12.501mm", LENGTH, 0.00001, "cannot hold" },
	{ "1rad", ANGLE, 0.001745329251994329, "cannot hold" },
	{ "1.5counts", LENGTH, 0.00001, "cannot hold" },
	{ "1,000mm", LENGTH, 0.00001, "thousands or decimals" },
	{ "1.000,5mm", LENGTH, 0.00001, "not a number" },
	{ "1e3mm", LENGTH, 0.00001, "unknown unit" },
	{ "nan", LENGTH, 0.00001, "not a number" },
	{ "5deg", LENGTH, 0.00001, "unknown unit" },
	{ "5mm", LENGTH, 0, "the scale is not known" },
	{ "99999999999999999999mm", LENGTH, 0.00001, "out of range" },
};

TEST_EACH(value, values)
{
	struct scale scale = scale_from_iio(row->dimension, row->iio_scale);
	s64 counts;
	const char *problem = parse_counts(&pool, row->name, scale, &counts);

	if (problem)
		CHECK_HAS(problem, row->result[0] < 'a' ? "(no problem)" : row->result);
	else
		CHECK_TEXT(text("%lld", counts), row->result);
}

/* The scales of gears and measurements, with a position of each as it is shown */
static const struct {
	const char *name;
	enum dimension dimension;
	double iio_scale;
	s64 counts;
	const char *shown;
} odd_scales[] = {
	{ "123.4mm", LENGTH, 0.0000006103515625, 202179, "123.4003 mm" },
	{ "-123.4mm", LENGTH, 0.0000006103515625, -202179, "-123.4003 mm" },
	{ "1m", LENGTH, 0.00000005900234, 16948480, "999.99998 mm" },
	{ "1in", LENGTH, 0.00010003, 254, "25.41 mm" },
	/* 27378.5 counts a turn */
	{ "100rev", ANGLE, 0.000229493188038697, 2737853, "36000.005 deg" },
};

TEST_EACH(odd_scale, odd_scales)
{
	struct scale scale = scale_from_iio(row->dimension, row->iio_scale);
	s64 counts;

	scale.is_brief = !scale_is_short(scale);
	CHECK(!parse_nearest(&pool, row->name, scale, &counts));
	CHECK_EQ(counts, row->counts);
	CHECK_TEXT(format_counts(&pool, scale, counts), row->shown);

	/* Each shown position stands for one count. */
	for (s64 near = row->counts; near < row->counts + 100; near++) {
		CHECK(!parse_counts(&pool, format_counts(&pool, scale, near), scale, &counts));
		CHECK_EQ(counts, near);
	}
}

static const struct {
	const char *name;
	enum dimension dimension;
	double iio_scale;
	s64 counts;	/* -1 where it is refused */
} speeds[] = {
	{ "2m/s", LENGTH, 0.00001, 200000 },
	{ "120 M/MIN", LENGTH, 0.00001, 200000 },
	{ "100m/min", LENGTH, 0.00001, 166667 },
	{ "20000counts/s", LENGTH, 0, 20000 },
	{ "60rpm", ANGLE, 0.001745329251994329, 3600 },
	{ "0", LENGTH, 0.00001, 0 },
	{ "1 1/2in/s", LENGTH, 0.00001, 3810 },
	{ "6mm/2s", LENGTH, 0.00001, -1 },
	{ "2", LENGTH, 0.00001, -1 },
	{ "2mm", LENGTH, 0.00001, -1 },
	{ "60rpm", LENGTH, 0.00001, -1 },
	{ "-0.001mm/s", LENGTH, 0.00001, -1 },
};

TEST_EACH(speed, speeds)
{
	s64 counts = -1;

	parse_speed(&pool, row->name, scale_from_iio(row->dimension, row->iio_scale), &counts);
	CHECK_EQ(counts, row->counts);
}

static const struct {
	const char *name, *typed, *label;
	enum fit fit;
} labels[] = {
	{ "exact", "Säge", "Säge", FIT_EXACT },
	{ "capitals", "SÄGE", "Säge", FIT_SPELLING },
	{ "Windows-1252", "S\xe4ge", "Säge", FIT_SPELLING },
	{ "decomposed", "SA\u0308GE", "Säge", FIT_SPELLING },
	{ "two accents", "Tru\u0323c e\u0323\u0302", "TRỤC Ệ", FIT_SPELLING },
	{ "Polish", "PIŁA ŻÓŁTA", "piła żółta", FIT_SPELLING },
	{ "Cyrillic", "ПОДЪЕ\u0308М", "подъём", FIT_SPELLING },
	{ "sharp s", "STÖSSEL", "Stößel", FIT_SPELLING },
	{ "wide letters", "Ｌift", "lift", FIT_SPELLING },
	{ "dashes", "saw\u2013fence_2", "saw_fence-2", FIT_SPELLING },
	{ "quotes", " „saw  fence“ ", "saw-fence", FIT_SPELLING },
	{ "address", "08", "lift", FIT_ADDRESS },
	{ "another address", "18", "lift", FIT_NONE },
	{ "an accent counts", "Sage", "Säge", FIT_NONE },
	{ "a part", "saw", "saw-fence", FIT_NONE },
};

TEST_EACH(label, labels)
{
	CHECK_EQ(label_fit(row->typed, row->label, 8), row->fit);
}

static const struct {
	const char *name, *advice;
} typed_labels[] = {
	{ "press, checkstatus", "the key check-status" },
	{ "press,chek_status", "the key check-status" },
	{ "press, calibration-requierd", "the key calibration-required" },
	{ "press check-status", "the key check-status" },
	{ "press; check-status", "the key check-status" },
	{ "press scale=0.1mm", "the key scale" },
	{ "press, scale 0.1mm", "the key scale" },
	{ "table, step:3600", "the key steps" },
	{ "press, colour=red", "is no key" },
	{ "press; hall 2", "start a comment" },
	{ "press# hall 2", "start a comment" },
	{ "press // hall 2", "start a comment" },
	{ "stop,left" }, { "stop, left #1" }, { "feed step 2" }, { "bench, scale" },
	{ "axis calibration" }, { "x=y" },
};

TEST_EACH(typed_label, typed_labels)
{
	const char *warning = label_warning(row->name, row->name);

	CHECK_HAS(warning ?: "quiet", row->advice ?: "quiet");
}

TEST(a_comment_mark_in_quotes_is_meant)
{
	CHECK(!label_warning("a; b", "7 = ma501, label=\"a; b\""));
}

TEST(a_setting_has_the_same_names_in_every_command)
{
	CHECK(same_name("Resolution", "scale"));
	CHECK(same_name("scale", "resolution"));
	CHECK(same_name("count-direction", "direction"));
	CHECK(!same_name("offset", "scale"));
}

TEST(an_errno_is_named_by_the_fault_that_goes_with_it)
{
	CHECK_TEXT(fault_behind(-EBADMSG, "interrupted"), "interrupted");
	CHECK_TEXT(fault_behind(-EBADMSG, "none"), "corrupt");
	CHECK_TEXT(fault_behind(-EAGAIN, "starting"), "starting");
	CHECK_TEXT(fault_behind(-EIO, "no-reply"), "unreadable");
}

TEST(text_is_measured_in_columns)
{
	CHECK_EQ(text_width("Säge"), 4);
	CHECK_EQ(text_width("Sa\u0308ge"), 4);
	CHECK_EQ(text_width("鋸 1"), 4);
}

static const struct {
	const char *name, *bytes;
	enum service_verdict verdict;
	const char *text;
} replies[] = {
	{ "plain", "+0000515>\r", REPLY_GOOD, "+0000515" },
	{ "echo and strays", "\xffZ\xfe-0000001>\r", REPLY_GOOD, "-0000001" },
	{ "no prompt", "004800\r", REPLY_GOOD, "004800" },
	{ "cut short", "+00005", REPLY_INCOMPLETE },
	{ "refused", "?9999999>\r", REPLY_REFUSED },
	{ "noise inside", "+00\2000515>\r", REPLY_GARBLED },
};

TEST_EACH(service_reply, replies)
{
	char reply[SERVICE_REPLY_SIZE];

	CHECK_EQ(service_parse_reply("Z", (const u8 *)row->bytes, strlen(row->bytes), reply),
		 row->verdict);
	if (row->text)
		CHECK_TEXT(reply, row->text);
}

#define HEAD	"sikoctl-settings 1\n"

static const struct {
	const char *name, *file;
	int line;
} bad_files[] = {
	{ "the file is empty", "", 1 },
	{ "not a settings file", "\n[a]\nend\n", 2 },
	{ "a [LABEL] must come first", HEAD "model = x\nend", 2 },
	{ "the ] after the label", HEAD "[a\nend", 2 },
	{ "written %25", HEAD "[50%]\nend", 2 },
	{ "expected NAME = VALUE", HEAD "[a]\r\n\r\nmodel x\r\nend", 4 },
	{ "the value is missing", HEAD "[a]\rmodel = # none\rend", 3 },
	{ "has that setting already", HEAD "[a]\nx = 1\nX = 2\nend", 4 },
	{ "in the file already", HEAD "[a]\nx = 1\n[ a ]\nend", 4 },
	{ "has that setting already", HEAD "[a]\nscale = 1\nResolution = 2\nend", 4 },
	{ "versions 1 to 3", "sikoctl-settings 4\nend", 1 },
	{ "text after", HEAD "end\n[a]\n", 3 },
};

TEST_EACH(bad_file, bad_files)
{
	struct backup backup;

	CHECK_HAS(backup_parse(&pool, &backup, (const u8 *)row->file, strlen(row->file)) ?: "",
		  row->name);
	CHECK_EQ(backup.line, row->line);
}

static const struct {
	const char *name, *label, *note;
} label_lines[] = {
	{ "[table]  # cross slide [mm]", "table", " cross slide [mm]" },
	{ "[table];[old] [50%]", "table", "[old] [50%]" },
	{ "[table] # a] b", "table", " a] b" },
	{ "[x [mm]] # y [in]", "x [mm]", " y [in]" },
	{ "[x [mm] #2]", "x [mm] #2", "-" },
	{ "[x [1]; y [2]]  # z", "x [1]; y [2]", " z" },
	{ "[a]#b]", "a]#b", "-" },
	{ "[a]b #1; c]", "a]b #1; c", "-" },
};

TEST_EACH(label_line, label_lines)
{
	const char *file = text(HEAD "%s\nend", row->name);
	struct backup backup;

	CHECK(!backup_parse(&pool, &backup, (const u8 *)file, strlen(file)));
	CHECK_TEXT(backup.sections[0].label, row->label);
	CHECK_TEXT(backup.sections[0].note ?: "-", row->note);
}

TEST(an_axis_decides_what_an_ambiguous_label_line_means)
{
	static const char file[] = HEAD "[a] # b [c]\nend";
	struct backup backup;
	size_t len;

	CHECK(!backup_parse(&pool, &backup, (const u8 *)file, strlen(file)));
	backup_prefer_label(&backup.sections[0], "another");
	CHECK_TEXT(backup.sections[0].label, "a");
	backup_prefer_label(&backup.sections[0], "a] # b [c");
	CHECK_TEXT(backup_print(&pool, &backup, &len), HEAD "[a] %23 b [c]\n\nend\n");
}

#define BODY	"model = m\nx = 1\n"

/*
 * @sections lists the labels that are found. "a:3" means that section a is damaged at line 3. In
 * @file, a ~ stands for a zero byte.
 */
static const struct {
	const char *name, *file, *sections;
	int damage, loss;
} damaged_files[] = {
	{ "a bad line", HEAD "[a]\nx\n" BODY "[b]\n" BODY "end", "a:3 b" },
	{ "a setting twice", HEAD "[a]\n" BODY "[b]\n" BODY "x = 2\nend", "a b:8" },
	{ "a section twice", HEAD "[a]\n[b]\n[a]\nend", "a:4 b a:4" },
	{ "a line after end", HEAD "[a]\n" BODY "end\nx = 2\n", "a", 6 },
	{ "a section after end", HEAD "[a]\n" BODY "end\n[b]\n" BODY "end", "a b:6", 6 },
	{ "end twice", HEAD "[a]\n" BODY "end\nend", "a", 6 },
	{ "end in a section", HEAD "[a]\nmodel = m\nend\nx = 1\nend", "a:4", 5 },
	{ "no end", HEAD "[a]\n" BODY "[b]\nmodel = m\nx = 1", "a b:7", 7, 7 },
	{ "a title", "Saw 2\n" HEAD "[a]\n" BODY "end", "a", 1 },
	{ "no first line", "[a]\n" BODY "end", "a", 1, 1 },
	{ "a later version", "sikoctl-settings 4\n[a]\n" BODY "end", "", 1, 1 },
	{ "no ]", HEAD "[a]\n" BODY "[b # c\n" BODY "[c]\nend", "a b:5 c", 5, 5 },
	{ "no [", HEAD "[a]\n" BODY "b]\n" BODY "end", "a b:5", 5, 5 },
	{ "a [ in a section", HEAD "[a]\nmodel = m\n[\nx = 1\nend", "a:4 :4", 4, 4 },
	{ "no first label", HEAD BODY "[b]\n" BODY "end", "b", 2, 2 },
	{ "no second label", HEAD "[a]\n" BODY BODY "[c]\nend", "a:5 c", 5, 5 },
	{ "zero bytes", HEAD "[a]\nx = 1~~~2\n[b]\n" BODY "end", "a:3 b", 3, 3 },
	{ "zero bytes after end", HEAD "[a]\n" BODY "end\n~~", "a", 6 },
};

TEST_EACH(damaged_file, damaged_files)
{
	char *file = pool_format(&pool, "%s", row->file);
	const char *found = "";
	struct backup backup;

	for (size_t i = 0; row->file[i]; i++)
		file[i] = file[i] == '~' ? 0 : file[i];
	CHECK(backup_parse(&pool, &backup, (const u8 *)file, strlen(row->file)));

	for (int i = 0; i < backup.count; i++) {
		const struct backup_damage *damage = &backup.sections[i].damage;

		found = pool_format(&pool, "%s%s%s%s", found, i ? " " : "",
				    backup.sections[i].label,
				    damage->problem ? text(":%d", damage->line) : "");
	}
	CHECK_TEXT(found, row->sections);
	CHECK_EQ(backup.damage.line, row->damage);
	CHECK_EQ(backup.loss.line, row->loss);
}

TEST(saving_keeps_comments_and_writes_utf8)
{
	static const char file[] =
		"; Halle 2\r\n" HEAD "[a] ; S\xe4ge\r\nx=1 # one\r\n\r\n# b\r\n[b]\r\nEnd";
	struct backup backup;
	size_t len;

	CHECK(!backup_parse(&pool, &backup, (const u8 *)file, strlen(file)));
	backup_put(&pool, &backup.sections[0], "port", "/dev/#1");
	backup_add_section(&pool, &backup, " 5%");
	CHECK_TEXT(backup_print(&pool, &backup, &len),
		   "sikoctl-settings 2\n# Halle 2\n[a]  # Säge\nx = 1  # one\nport = /dev/%231\n\n# b\n[b]\n\n[%205%25]\n\nend\n");
}

TEST(utf16_in_both_orders_with_and_without_a_mark)
{
	static const unsigned short wide[] = u"\ufeff" HEAD "[S\u00e4ge \U0001f527]\r\nend";

	for (int form = 0; form < 4; form++) {
		struct backup backup;
		u8 bytes[sizeof(wide)];
		size_t len = 0;

		for (const unsigned short *unit = wide + form / 2; *unit; unit++) {
			bytes[len++] = *unit >> (form % 2 ? 8 : 0);
			bytes[len++] = *unit >> (form % 2 ? 0 : 8);
		}
		CHECK(!backup_parse(&pool, &backup, bytes, len));
		CHECK_TEXT(backup.sections[0].label, "Säge 🔧");
	}
}
