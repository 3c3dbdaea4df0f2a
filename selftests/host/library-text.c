// SPDX-License-Identifier: GPL-2.0-only
/* The library's text code in a program that has a decimal comma, or no memory left. */

#include <locale.h>

#include "../../tools/lib/text/backup-file.h"
#include "../../tools/lib/text/number.h"
#include "../../tools/lib/text/sheet-number.h"
#include "../lib/harness.h"

/* Build a locale with a decimal comma. Its own character map spares the package "locales". */
#define MAKE_LOCALE \
	"printf '%s\\n' CHARMAP '<U002C> \\x2c' '<U002E> \\x2e' 'END CHARMAP' >map;" \
	"printf '%s\\n' LC_NUMERIC 'decimal_point \",\"' 'thousands_sep \".\"' 'grouping 3' " \
	"'END LC_NUMERIC' | localedef -c -f ./map ./comma >/dev/null 2>&1"

static const struct scale hundredths = { LENGTH, 0.01 };
static struct pool pool;

void harness_setup(void)
{
}

void harness_teardown(void)
{
	pool_clear(&pool);
}

static void use_decimal_comma(void)
{
	char directory[] = "/tmp/locale.XXXXXX";
	bool loaded;

	CHECK(mkdtemp(directory) && !chdir(directory));
	/* localedef fails for the categories that are left out, but writes LC_NUMERIC. */
	CHECK(system(MAKE_LOCALE) != -1);
	setenv("LOCPATH", directory, true);
	loaded = setlocale(LC_NUMERIC, "comma");
	CHECK(!system(text("rm -r %s", directory)));
	CHECK(loaded);
}

TEST(numbers_keep_their_point_under_a_decimal_comma)
{
	s64 counts;

	use_decimal_comma();
	CHECK(number_parse("0.25") == 0.25);
	CHECK(!parse_counts(&pool, "12.5mm", hundredths, &counts));
	CHECK_EQ(counts, 1250);
	CHECK(!parse_speed(&pool, "0,5 m/s", hundredths, &counts));
	CHECK_EQ(counts, 50000);
	CHECK_TEXT(format_counts(&pool, hundredths, 123450), "1234.50 mm");
	CHECK_TEXT(format_amount(&pool, hundredths, 10), "0.1 mm");

	/* The program's own numbers still have the comma. */
	CHECK_TEXT(text("%.1f", 0.5), "0,5");
}

/* The Makefile has the linker send the pool's calls of calloc() here. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

/* The allocation with this number fails; those before and after it succeed. */
static int failing, allocations;

void *__wrap_calloc(size_t count, size_t size)
{
	return ++allocations == failing ? NULL : __real_calloc(count, size);
}

/* Run @attempt with its first allocation failing, then its second, until none has failed. */
static void fail_each_allocation(void (*attempt)(void))
{
	do {
		pool_clear(&pool);
		allocations = 0;
		failing++;
		attempt();
		CHECK_EQ(pool.exhausted, allocations >= failing);
	} while (pool.exhausted);
	CHECK(failing > 1);
}

static void read_values(void)
{
	s64 counts;

	if (parse_counts(&pool, "-1.5 in", hundredths, &counts))
		CHECK(pool.exhausted);
	else
		CHECK_EQ(counts, -3810);

	if (parse_speed(&pool, "6 m/min", hundredths, &counts))
		CHECK(pool.exhausted);
	else
		CHECK_EQ(counts, 10000);

	CHECK(!strcmp(format_amount(&pool, hundredths, 10), "0.1 mm") || pool.exhausted);
}

TEST(a_value_is_right_or_refused_when_memory_runs_out)
{
	fail_each_allocation(read_values);
}

static void copy_file(void)
{
	static const char file[] =
		"sikoctl-settings 2\n# note\n[a]\nx = 1\ny = 2\nport = /%23\n[b]\nx = 3\n\nend\n";
	struct backup backup;
	const char *problem = backup_parse(&pool, &backup, (const u8 *)file, strlen(file)), *copy;
	size_t len;

	CHECK_TEXT(problem ?: "", pool.exhausted ? "out of memory" : "");
	if (problem)
		return;

	copy = backup_print(&pool, &backup, &len);
	CHECK_TEXT(copy, pool.exhausted ? "" : file);
	CHECK_EQ(len, strlen(copy));
}

TEST(a_settings_file_is_whole_or_refused_when_memory_runs_out)
{
	fail_each_allocation(copy_file);
}

static void read_sheet(void)
{
	static const char file[] = "Ma\xdf\na in mm;b\n1.234\xa0mm;0\n0,5\xa0mm\n";
	struct sheet sheet = { &pool, "file" };
	double counts;

	if (sheet_parse(&sheet, (const u8 *)file, strlen(file), (const char *[]){ "a", NULL })) {
		CHECK_EQ(sheet.error, -ENOMEM);
		return;
	}

	sheet.columns[0].has_numbers = true;
	sheet_settle_decimal_mark(&sheet);
	if (sheet_counts(&sheet, sheet.body, 0, hundredths, &counts))
		CHECK(pool.exhausted);
	else
		CHECK_EQ(counts + 0.5, 123400);
}

TEST(a_spreadsheet_is_right_or_refused_when_memory_runs_out)
{
	fail_each_allocation(read_sheet);
}
