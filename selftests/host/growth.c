// SPDX-License-Identifier: GPL-2.0-only
/* A file four times as long costs about four times the work and memory, whatever is in it. */

#include "../../tools/lib/axis/axis.h"
#include "../../tools/lib/settings/match.h"
#include "../../tools/lib/text/sheet-number.h"
#include "../../tools/sikoctl/port/bus-file.h"
#include "../lib/harness.h"
#include "sanitizers.h"

#define FEW_LINES	128

struct cost {
	s64 branches;
	s64 bytes;
};

static s64 branches;
static struct pool pool;

/* The Makefile has the compiler call this at each branch of the parsers. */
void __sanitizer_cov_trace_pc(void)
{
	branches++;
}

/* sikoctl leaves its memory to exit(). */
const char *__asan_default_options(void)
{
	return "detect_leaks=0";
}

void harness_setup(void)
{
}

void harness_teardown(void)
{
}

static void load_settings(const char *file)
{
	struct siko_axis axis = { .label = "a" }, *axes[] = { &axis };
	struct siko_context context = { .axes = axes, .present = 1 };
	struct call call = { &context, &pool };
	struct store store = { &call, "file" };
	size_t len;

	axis.context = &context;
	backup_parse(&pool, &store.backup, (const u8 *)file, strlen(file));
	CHECK(store.backup.count && !store.backup.damage.problem);
	match_sections(&store);
	backup_print(&pool, &store.backup, &len);
}

static void load_buses(const char *file)
{
	struct buses buses;

	CHECK_TEXT(buses_parse(&buses, (const u8 *)file, strlen(file)) ?: "", "");
	buses_format(&buses);
}

static void load_sheet(const char *file)
{
	struct sheet sheet = { &pool, "file" };

	CHECK_TEXT(sheet_parse(&sheet, (const u8 *)file, strlen(file),
			       (const char *[]){ "a", NULL }) ?: "", "");
	sheet.columns[0].has_numbers = true;
	sheet_settle_decimal_mark(&sheet);
}

#define SETTINGS_FILE_WITH	load_settings, "sikoctl-settings 2\n[first]\n"
#define BUSES_FILE_WITH		load_buses, "sikoctl-buses 1\n[/first]\n1 = ma501\n"

/* In @line, each @ stands for the line's number. */
static const struct file {
	const char *name;
	void (*load)(const char *file);
	const char *start, *line;
} files[] = {
	{ "settings, comments", SETTINGS_FILE_WITH, "# @\n" },
	{ "settings, names", SETTINGS_FILE_WITH, "name@ = 1\n" },
	{ "settings, damaged lines", SETTINGS_FILE_WITH, "name@\nname = 1\n" },
	{ "settings, sections", SETTINGS_FILE_WITH, "[axis@]\nmodel = m\n" },
	{ "settings, one section again", SETTINGS_FILE_WITH, "[a]\n" },
	{ "settings, one label on many ports", SETTINGS_FILE_WITH, "[a]\nport = /absent/@\n" },
	{ "buses, comments at the top", load_buses, "sikoctl-buses 1\n", "# a comment, @\n" },
	{ "buses, comments in a bus", BUSES_FILE_WITH, "# a comment, @\n" },
	{ "buses, ports", BUSES_FILE_WITH, "[/@]\n1 = ma501, label=a@\n" },
	{ "sheet, rows", load_sheet, "a;b\n", "@.5;\"@\"\n" },
	{ "sheet, columns", load_sheet, "a", ";b@ in mm" },
};

static struct cost cost_of(const struct file *file, int lines)
{
	char *text = pool_alloc(&pool, lines, 100), *end = stpcpy(text, file->start);
	struct cost before = { branches, __sanitizer_get_current_allocated_bytes() };

	for (int i = 0; i < lines; i++) {
		for (const char *c = file->line; *c; c++)
			end += *c == '@' ? sprintf(end, "%04d", i) : sprintf(end, "%c", *c);
	}
	stpcpy(end, "end\n");
	file->load(text);

	return (struct cost){
		branches - before.branches,
		__sanitizer_get_current_allocated_bytes() - before.bytes,
	};
}

TEST_EACH(linear, files)
{
	struct cost few = cost_of(row, FEW_LINES), many = cost_of(row, 4 * FEW_LINES);

	CHECK_RANGE(many.branches, 2 * few.branches, 9 * few.branches / 2);
	CHECK_RANGE(many.bytes, 2 * few.bytes, 9 * few.bytes / 2);
}
