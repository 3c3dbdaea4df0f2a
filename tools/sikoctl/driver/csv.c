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

static void put_counts(const struct trace *trace, bool known, double counts)
{
	next_cell();
	if (known)
		put_number(scale_decimals(trace->scale), scale_apply(trace->scale, counts));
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

static void put_title(const struct trace *trace, const char *what, const char *unit)
{
	next_cell();
	fputs(quote_csv(forever, format("%s%s [%s]", trace->axis->label, what, unit)), stdout);
}

static bool has_speed(const struct trace *trace)
{
	return options.speed && trace->axis->dimension != SPEED &&
	       trace->axis->dimension != ROTATION;
}

static bool has_own_time(const struct trace *trace)
{
	return options.own_time && trace->source->traces[0] == trace;
}

void csv_header(const struct trace *traces, int count)
{
	/* Without the mark, a spreadsheet takes UTF-8 for its own code page. */
	printf("%s\"time [s]\"", options.german ? "\ufeff" : "");
	if (options.absolute_time) {
		next_cell();
		printf("\"date\"");
	}

	for (const struct trace *trace = traces; trace < traces + count; trace++) {
		const char *unit = scale_unit(trace->scale);

		put_title(trace, "", unit);
		if (options.unwrap && trace->motion.wrap)
			put_title(trace, " unwrapped", unit);
		if (has_speed(trace))
			put_title(trace, " speed", format("%s/s", unit));
		if (has_own_time(trace))
			put_title(trace, " time", "s");
	}
	end_row();
}

static void put_speed(const struct trace *trace)
{
	const struct sample *now = &trace->row, *before = &trace->row_before;
	bool known = now->good && before->good && now->breaks == before->breaks &&
		     now->time > before->time;

	put_counts(trace, known, !known ? 0 :
		   (double)(now->travel - before->travel) * SECOND / (now->time - before->time));
}

void csv_row(const struct trace *traces, int count, s64 time, s64 start, s64 epoch)
{
	put_number(TIME_DECIMALS, (double)(time - start) / SECOND);
	if (options.absolute_time) {
		next_cell();
		put_date(time + epoch);
	}

	for (const struct trace *trace = traces; trace < traces + count; trace++) {
		const struct sample *row = &trace->row;

		put_counts(trace, row->good, row->counts);
		if (options.unwrap && trace->motion.wrap)
			put_counts(trace, row->good && !row->breaks, row->travel);
		if (has_speed(trace))
			put_speed(trace);
		if (has_own_time(trace))
			next_cell();
		if (has_own_time(trace) && row->time)
			put_number(TIME_DECIMALS, (double)(row->time - start) / SECOND);
	}
	end_row();
}
