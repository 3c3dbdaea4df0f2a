// SPDX-License-Identifier: GPL-2.0-only
/* siko_correct() */
#include <fcntl.h>
#include <glob.h>
#include <sys/file.h>

#include "../lib/library.h"

#define SHEET	"/tmp/errors.csv"

static void write_sheet(const char *rows)
{
	FILE *file = fopen(SHEET, "w");

	CHECK(file);
	fprintf(file, "shown [mm];true [mm]\n%s", rows);
	CHECK(!fclose(file));
}

static s64 micrometres(struct siko_axis *axis)
{
	const struct siko_reading *reading;

	CHECK_EQ(siko_read(axis, &reading), 0);

	return micro(reading);
}

/* The axis shows -120 mm, and truly stands at -120.5 mm. */
static struct siko_axis *corrected_table(struct siko_context *context)
{
	struct siko_axis *table;

	ENCODER("position=-12000");
	plug("msa510-ssi");
	table = find(context, "table");
	write_sheet("0;0\n-240;-241\n");
	CHECK_EQ(siko_correct(table, SHEET, 0), 0);
	CHECK_EQ(micrometres(table), -120500);

	return table;
}

TEST(a_table_stays_until_it_is_removed)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *table = corrected_table(context);

	write_sheet("0;0\n1;-1\n");
	CHECK_EQ(siko_correct(table, SHEET, 0), -EINVAL);
	CHECK_HAS(siko_context_error(context), SHEET ":3: this line and line 2");
	CHECK_EQ(siko_correct(table, "/absent", 0), -ENOENT);
	CHECK_EQ(siko_correct(table, NULL, SIKO_DRY_RUN), -EINVAL);
	CHECK_EQ(micrometres(table), -120500);

	CHECK_EQ(siko_correct(table, NULL, 0), 0);
	CHECK_EQ(micrometres(table), -120000);
	PUT("in_distance0_calibrated", "0");
	CHECK_EQ(siko_correct(table, SHEET, 0), -ENODATA);
}

TEST(it_waits_for_its_turn)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_axis *table = corrected_table(context);
	glob_t locks;

	CHECK(!glob("/run/sikoctl/iio*", 0, NULL, &locks));
	for (size_t i = 0; i < locks.gl_pathc; i++)
		CHECK(!flock(open(locks.gl_pathv[i], O_RDONLY), LOCK_EX));
	globfree(&locks);

	siko_context_set_timeout(context, 50);
	write_sheet("0;0\n");
	CHECK_EQ(siko_correct(table, SHEET, 0), -ETIMEDOUT);
	CHECK_EQ(micrometres(table), -120500);
}
