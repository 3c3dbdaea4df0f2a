// SPDX-License-Identifier: GPL-2.0-only
#include "../../lib/text/quote.h"
#include "csv.h"

#define TIME_DECIMALS	6

static void next_cell(void)
{
	putchar(options.german ? ';' : ',');
}

static void end_row(void)
{
	fputs(options.german ? "\r\n" : "\n", stdout);
}

static void put_number(int decimals, double value)
{
	char text[64], *point;

	snprintf(text, sizeof(text), "%.*f", decimals, value);
	point = strchr(text, '.');
	if (point && options.german)
		*point = ',';
	fputs(text, stdout);
}

static void put_counts(const struct column *column, bool known, double counts)
{
	next_cell();
	if (known)
		put_number(scale_decimals(column->row.scale),
			   scale_apply(column->row.scale, counts));
}

static void put_date(s64 ns)
{
	time_t seconds = ns / SECOND;
	char date[32], zone[8];
	struct tm local;

	localtime_r(&seconds, &local);
	strftime(date, sizeof(date), options.german ? "%d.%m.%Y %T," : "%FT%T.", &local);
	strftime(zone, sizeof(zone), "%z", &local);
	printf("%s%06lld", date, ns % SECOND / US);
	if (!options.german)
		printf("%.3s:%s", zone, zone + 3);
}

static void put_title(const struct column *column, const char *what, const char *unit)
{
	next_cell();
	fputs(quote_csv(forever, format("%s%s [%s]", column->axis->label, what, unit)), stdout);
}

static bool has_speed(const struct column *column)
{
	return options.speed && column->axis->dimension != SPEED &&
	       column->axis->dimension != ROTATION;
}

static bool has_own_time(const struct column *column)
{
	return options.own_time && column->leads_its_device;
}

void csv_header(const struct column *columns, int count)
{
	/* Without the mark, a spreadsheet takes UTF-8 for its own code page. */
	printf("%s\"time [s]\"", options.german ? "\ufeff" : "");
	if (options.absolute_time) {
		next_cell();
		printf("\"date\"");
	}

	for (const struct column *column = columns; column < columns + count; column++) {
		const char *unit = scale_unit(column->scale);

		put_title(column, "", unit);
		if (options.unwrap && column->wraps)
			put_title(column, " unwrapped", unit);
		if (has_speed(column))
			put_title(column, " speed", format("%s/s", unit));
		if (has_own_time(column))
			put_title(column, " time", "s");
	}
	end_row();
}

void csv_row(const struct column *columns, int count, s64 time, s64 start, s64 epoch)
{
	put_number(TIME_DECIMALS, (double)(time - start) / SECOND);
	if (options.absolute_time) {
		next_cell();
		put_date(time + epoch);
	}

	for (const struct column *column = columns; column < columns + count; column++) {
		const struct siko_reading *row = &column->row;

		put_counts(column, !row->fault, row->counts);
		if (options.unwrap && column->wraps)
			put_counts(column, !row->fault && !row->breaks, row->travel);
		if (has_speed(column))
			put_counts(column, !row->fault && row->has_speed, row->speed);
		if (has_own_time(column))
			next_cell();
		if (has_own_time(column) && row->time)
			put_number(TIME_DECIMALS, (double)(row->time - start) / SECOND);
	}
	end_row();
}
