// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: a round of readings as a screen, as plain lines or as JSON. */

#include <limits.h>
#include <math.h>

#include "../../lib/text/unicode.h"
#include "../board/board.h"
#include "../board/show.h"
#include "../cli/table.h"
#include "watch.h"

static struct scale shown_scale(const struct track *track, const char *unit)
{
	return scale_in(track->reading.scale, unit);
}

/* Return the speed in the shown unit per second, or NAN. */
static double speed_of(const struct track *track, const char *unit)
{
	const struct siko_reading *reading = &track->reading;

	return reading->has_speed ? scale_apply(shown_scale(track, unit), reading->speed) : NAN;
}

static char *trend_text(struct pool *pool, const struct track *track, bool unicode)
{
	static const char * const blocks[] = {
		"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█",
	};
	static const char * const letters[] = { "_", ".", ",", "-", "~", "=", "*", "#" };
	const char * const *bars = unicode ? blocks : letters;
	double min = INFINITY, max = -INFINITY;
	char *text = pool_alloc(pool, TREND + 1, strlen(blocks[0])), *end = text;

	for (int i = 0; i < TREND; i++) {
		min = fmin(min, track->trend[i]);
		max = fmax(max, track->trend[i]);
	}
	for (int i = 0; i < TREND; i++) {
		double height = max > min ? (track->trend[i] - min) / (max - min) : 0.4;

		end = stpcpy(end, isnan(track->trend[i]) ? " " : bars[lround(height * 7)]);
	}

	return text;
}

static const char *position_text(struct pool *pool, const struct track *track, const char *unit)
{
	const struct siko_reading *reading = &track->reading;

	return reading->fault ? "-" :
				format_counts(pool, shown_scale(track, unit), reading->counts);
}

static const char *speed_text(struct pool *pool, const struct track *track, const char *unit)
{
	double speed = speed_of(track, unit);
	int decimals = 1;

	if (isnan(speed))
		return "-";

	/* A slow movement gets two significant digits, so that it does not read as 0.0. */
	while (speed && fabs(speed) * pow(10, decimals) < 9.5)
		decimals++;

	return pool_format(pool, "%.*f %s/s", decimals, speed,
			   scale_unit(shown_scale(track, unit)));
}

/* Go by the locale's name, since small boards have no locale files. */
static bool terminal_takes_utf8(void)
{
	const char *name = getenv("LC_ALL") ?: getenv("LC_CTYPE") ?: getenv("LANG") ?: "";

	return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
}

static void print_tracks(const struct watch *watch, int count, int columns)
{
	static struct table table = {
		{
			{ "AXIS" }, { "POSITION", true, .width = 11 },
			{ "SPEED", true, .spare = 1, .width = 11 }, { "FAULT" },
			{ "TREND", .spare = 2 },
		},
		.live = true,
	};
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };
	bool unicode = terminal_takes_utf8();

	for (const struct track *track = watch->tracks; track < watch->tracks + count; track++) {
		const char *alarm = track->reading.fault ?: track->limits->mark;
		bool warns = siko_reading_warns(&track->reading);

		table_add(&table, 0, track->axis->name);
		table_add(&table, 0, position_text(&pool, track, watch->unit));
		table_add(&table, 0, speed_text(&pool, track, watch->unit));
		table_add(&table, alarm ? RED : warns ? YELLOW : GREEN,
			  alarm ?: warns ? "warning" : "none");
		table_add(&table, 0, trend_text(&pool, track, unicode));
	}
	table_print(&table, columns);
}

void watch_print_screen(const struct watch *watch)
{
	const struct readiness *readiness = &watch->readiness;
	int columns, rows, room, targets = 0, tracks;

	/*
	 * The heading and the last line take two rows. A recipe takes three rows and one for each
	 * target, and gets its rows before the axes do.
	 */
	terminal_size(&columns, &rows);
	room = rows > 2 ? rows - 2 : INT_MAX;
	if (readiness->count) {
		targets = fmax(0, fmin(readiness->count, room - 3));
		room -= targets + 3;
	}
	tracks = fmax(0, fmin(watch->count, room));

	printf("\033[H");
	print_tracks(watch, tracks, columns);
	if (readiness->count) {
		puts("\033[K");
		readiness_print(readiness, targets, true);
	}
	if (tracks + targets < watch->count + readiness->count)
		printf("%d more do not fit. ", watch->count + readiness->count - tracks - targets);
	printf("q or Ctrl-C ends.\033[J");
}

static void print_plain(const struct watch *watch, const struct track *track, double seconds)
{
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };
	int padding = fmax(0, 14 - text_width(track->axis->name));

	printf("%9.3f  %s%*s %15s %15s  %s%s", seconds, track->axis->name, padding, "",
	       position_text(&pool, track, watch->unit), speed_text(&pool, track, watch->unit),
	       track->reading.fault ?: "none",
	       siko_reading_warns(&track->reading) ? "  warning" : "");
	if (track->limits->mark)
		printf("  %s", track->limits->mark);
	puts(readiness_suffix(&pool, &watch->readiness, track->axis));
}

static void print_json(const struct watch *watch, const struct track *track, double seconds)
{
	const char *fault = track->reading.fault;
	double speed = speed_of(track, watch->unit);

	printf("{\"time\": %.3f, \"warning\": %s, ", seconds,
	       siko_reading_warns(&track->reading) ? "true" : "false");
	printf("\"limit\": \"%s\", ", track->limits->name);
	readiness_print_keys(&watch->readiness, track->axis);
	printf("\"label\": %s, \"fault\": \"%s\", \"position\": ", track->json_name,
	       fault ?: "none");
	if (fault)
		printf("null");
	else
		print_counts_json(shown_scale(track, watch->unit), track->reading.counts);
	printf(isnan(speed) ? ", \"speed\": null}\n" : ", \"speed\": %g}\n", speed);
}

void watch_print_lines(const struct watch *watch, int count, s64 start, bool json)
{
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };
	double seconds = 0;

	for (const struct track *track = watch->tracks; track < watch->tracks + count; track++) {
		seconds = (double)(track->read_at - start) / SECOND;
		if (json)
			print_json(watch, track, seconds);
		else
			print_plain(watch, track, seconds);
	}
	if (watch->readiness.count && !json)
		printf("%9.3f  %s\n", seconds, readiness_line(&pool, &watch->readiness, 0));
}
