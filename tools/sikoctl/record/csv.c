// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl record: printing the header and the rows as CSV. */

#include "../../lib/text/quote.h"
#include "csv.h"

#define TIME_DECIMALS	6

static void next_cell(const struct csv_options *options)
{
	putchar(options->german ? ';' : ',');
}

static void end_row(const struct csv_options *options)
{
	fputs(options->german ? "\r\n" : "\n", stdout);
}

static void put_number(const struct csv_options *options, int decimals, double value)
{
	char text[64], *point;

	snprintf(text, sizeof(text), "%.*f", decimals, value);
	point = strchr(text, '.');
	if (point && options->german)
		*point = ',';
	fputs(text, stdout);
}

static void put_counts(const struct csv_options *options, const struct column *column, bool known,
		       double counts)
{
	next_cell(options);
	if (known)
		put_number(options, scale_decimals(column->row.scale),
			   scale_apply(column->row.scale, counts));
}

static void put_date(const struct csv_options *options, s64 ns)
{
	time_t seconds = ns / SECOND;
	char date[32], zone[8];
	struct tm local;

	localtime_r(&seconds, &local);
	strftime(date, sizeof(date), options->german ? "%d.%m.%Y %T," : "%FT%T.", &local);
	strftime(zone, sizeof(zone), "%z", &local);
	printf("%s%06lld", date, ns % SECOND / US);
	if (!options->german)
		printf("%.3s:%s", zone, zone + 3);
}

static void put_title(const struct csv_options *options, const struct column *column,
		      const char *what, const char *unit)
{
	next_cell(options);
	fputs(quote_csv(forever, format("%s%s [%s]", column->axis->label, what, unit)), stdout);
}

static bool has_speed(const struct csv_options *options, const struct column *column)
{
	return options->speed && column->axis->dimension != SPEED &&
	       column->axis->dimension != ROTATION;
}

static bool has_own_time(const struct csv_options *options, const struct column *column)
{
	return options->own_time && column->leads_its_device;
}

void csv_header(const struct csv_options *options, const struct column *columns, int count)
{
	/* Without the byte order mark, a spreadsheet reads UTF-8 as its own code page. */
	printf("%s\"time [s]\"", options->german ? "\ufeff" : "");
	if (options->absolute_time) {
		next_cell(options);
		printf("\"date\"");
	}

	for (const struct column *column = columns; column < columns + count; column++) {
		const char *unit = scale_unit(column->scale);

		put_title(options, column, "", unit);
		if (options->unwrap && column->wraps)
			put_title(options, column, " unwrapped", unit);
		if (has_speed(options, column))
			put_title(options, column, " speed", format("%s/s", unit));
		if (has_own_time(options, column))
			put_title(options, column, " time", "s");
	}
	end_row(options);
}

void csv_row(const struct csv_options *options, const struct column *columns, int count, s64 time,
	     s64 start, s64 epoch)
{
	put_number(options, TIME_DECIMALS, (double)(time - start) / SECOND);
	if (options->absolute_time) {
		next_cell(options);
		put_date(options, time + epoch);
	}

	for (const struct column *column = columns; column < columns + count; column++) {
		const struct siko_reading *row = &column->row;

		put_counts(options, column, !row->fault, row->counts);
		if (options->unwrap && column->wraps)
			put_counts(options, column, !row->fault && !row->breaks, row->travel);
		if (has_speed(options, column))
			put_counts(options, column, !row->fault && row->has_speed, row->speed);
		if (has_own_time(options, column))
			next_cell(options);
		if (has_own_time(options, column) && row->time)
			put_number(options, TIME_DECIMALS, (double)(row->time - start) / SECOND);
	}
	end_row(options);
}
