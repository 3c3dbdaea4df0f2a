// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: a live read-out, from single readings which any user may take. */

#include <math.h>
#include <unistd.h>

#include "../../lib/axis/faults.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "../board/board.h"
#include "../board/show.h"
#include "../cli/output.h"
#include "../cli/table.h"
#include "keyboard.h"

#define TREND		16
#define DEFAULT_SECONDS	0.2
/* A shaft's speed takes readings in quick succession for this long. */
#define SPEED_WINDOW	(25 * MS)
#define QUICK_INTERVAL	(500 * US)

enum { RED = 31, GREEN, YELLOW };

struct track {
	struct siko_axis *axis;
	const char *json_name;
	struct siko_reading reading;
	const struct limit_state *limits;
	s64 read_at;
	double trend[TREND];	/* NAN where there was no position */
};

static struct {
	struct board_options board;
	bool json;
	const char *unit;
	double count;
	double interval;
} options;

static void start_track(struct track *track, struct siko_axis *axis, s64 interval)
{
	*track = (struct track){ axis, quote_json(forever, axis->label), { "none yet" } };
	for (int i = 0; i < TREND; i++)
		track->trend[i] = NAN;
	siko_axis_set_speed_window(axis, fmin(interval / 2, SPEED_WINDOW) / SECOND);
}

static bool is_gone(const struct track *track)
{
	return track->reading.fault && !strcmp(track->reading.fault, FAULT_GONE);
}

/*
 * A shaft can turn many times between two rounds, so the library cannot know its speed.
 * Give the library a window of readings that are too close together to miss a turn.
 */
static void read_until_speed_is_known(struct siko_axis *axis)
{
	const struct siko_reading *reading = &axis->reading;
	s64 deadline = now_ns() + 3 * SPEED_WINDOW;

	while (!reading->fault && !reading->has_speed && now_ns() < deadline) {
		sleep_ns(QUICK_INTERVAL);
		siko_read(axis, &reading);
	}
}

static void read_axis(struct track *track)
{
	const struct siko_reading *reading;
	bool had_position = !track->reading.fault;

	siko_read(track->axis, &reading);
	if (had_position && track->axis->tracker.motion.wrap)
		read_until_speed_is_known(track->axis);

	track->reading = *reading;
	track->reading.scale = scale_in(reading->scale, options.unit);
	track->limits = limit_state_of(track->axis);
}

static void update(struct track *track)
{
	const struct siko_reading *reading = &track->reading;

	if (!is_gone(track))
		read_axis(track);
	track->read_at = now_ns();

	memmove(track->trend, track->trend + 1, sizeof(double) * (TREND - 1));
	track->trend[TREND - 1] = reading->fault ? NAN :
				  scale_apply(reading->scale, reading->counts);
}

/* In display units a second, or NAN */
static double speed_of(const struct track *track)
{
	const struct siko_reading *reading = &track->reading;

	return reading->has_speed ? scale_apply(reading->scale, reading->speed) : NAN;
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

static const char *position_text(struct pool *pool, const struct track *track)
{
	const struct siko_reading *reading = &track->reading;

	return reading->fault ? "-" : format_counts(pool, reading->scale, reading->counts);
}

static const char *speed_text(struct pool *pool, const struct track *track)
{
	double speed = speed_of(track);
	int decimals = 1;

	if (isnan(speed))
		return "-";

	/* A slow movement gets two digits, so that it does not read as 0.0. */
	while (speed && fabs(speed) * pow(10, decimals) < 9.5)
		decimals++;

	return pool_format(pool, "%.*f %s/s", decimals, speed, scale_unit(track->reading.scale));
}

static void print_screen(const struct track *tracks, int count, bool unicode)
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
	int shown = count, columns, rows;

	terminal_size(&columns, &rows);
	if (rows > 2 && count > rows - 2)
		shown = rows - 2;

	for (const struct track *track = tracks; track < tracks + shown; track++) {
		const char *alarm = track->reading.fault ?: track->limits->mark;
		bool warns = siko_reading_warns(&track->reading);

		table_add(&table, 0, track->axis->name);
		table_add(&table, 0, position_text(&pool, track));
		table_add(&table, 0, speed_text(&pool, track));
		table_add(&table, alarm ? RED : warns ? YELLOW : GREEN,
			  alarm ?: warns ? "warning" : "none");
		table_add(&table, 0, trend_text(&pool, track, unicode));
	}

	printf("\033[H");
	table_print(&table, columns);
	if (shown < count)
		printf("%d more do not fit. ", count - shown);
	printf("q or Ctrl-C ends.\033[J");
}

static void print_line(const struct track *track, double seconds)
{
	const char *fault = track->reading.fault;
	bool warns = siko_reading_warns(&track->reading);

	if (!options.json) {
		SCOPED_POOL pool = { .when_exhausted = out_of_memory };
		const char *position = position_text(&pool, track);
		const char *speed = speed_text(&pool, track);
		int padding = fmax(0, 14 - text_width(track->axis->name));

		printf("%9.3f  %s%*s %15s %15s  %s%s", seconds, track->axis->name, padding, "",
		       position, speed, fault ?: "none", warns ? "  warning" : "");
		if (track->limits->mark)
			printf("  %s", track->limits->mark);
		putchar('\n');
		return;
	}

	printf("{\"time\": %.3f, \"warning\": %s, ", seconds, warns ? "true" : "false");
	printf("\"limit\": \"%s\", ", track->limits->name);
	printf("\"label\": %s, \"fault\": \"%s\", \"position\": ", track->json_name,
	       fault ?: "none");
	if (fault)
		printf("null");
	else
		print_counts_json(track->reading.scale, track->reading.counts);
	printf(isnan(speed_of(track)) ? ", \"speed\": null}\n" : ", \"speed\": %g}\n",
	       speed_of(track));
}

/* By the locale's name, since small boards have no locale files. */
static bool terminal_takes_utf8(void)
{
	const char *name = getenv("LC_ALL") ?: getenv("LC_CTYPE") ?: getenv("LANG") ?: "";

	return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
}

static int run_watch(char **args)
{
	struct siko_axis **axes;
	int count = board_select(board_open(&options.board), args, &axes);
	struct track *tracks = grow(NULL, count, sizeof(*tracks));
	bool screen = isatty(STDOUT_FILENO) && !options.json &&
		strcmp(getenv("TERM") ?: "", "dumb");
	bool unicode = terminal_takes_utf8();
	s64 interval = (options.interval ?: DEFAULT_SECONDS) * SECOND, start = now_ns();
	int status = EXIT_OK, gone = 0;

	for (int i = 0; i < count; i++)
		start_track(&tracks[i], axes[i], interval);
	catch_interrupts(NULL);
	if (screen)
		printf("\033[2J");

	for (s64 round = 1; !interrupted; round++) {
		s64 next = now_ns() + interval;

		gone = 0;
		for (int i = 0; i < count && !interrupted; i++) {
			update(&tracks[i]);
			gone += is_gone(&tracks[i]);
			if (tracks[i].reading.fault)
				status = EXIT_FAULTS;
			if (!screen)
				print_line(&tracks[i],
					   (double)(tracks[i].read_at - start) / SECOND);
		}
		if (screen && !interrupted)
			print_screen(tracks, count, unicode);
		if (!output_flush() || round == options.count || interrupted || gone == count)
			break;
		if (!screen)
			sleep_ns(next - now_ns());
		else if (keyboard_wait_for_quit(next))
			break;
	}
	if (screen)
		printf("\r\033[K");
	output_flush();
	if (gone == count)
		errx(EXIT_FAILED, "%s has gone away",
		     gone == 1 ? axes[0]->name : "every axis");

	return status;
}

static const struct command_option watch_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_JSON(&options.json),
	OPTION_UNIT(&options.unit),
	OPTION_COUNT(&options.count),
	{ "interval", "SECONDS", "between readings (0.2)", 'i', { 86400, DURATION, 1 },
	  .number = &options.interval },
	{ }
};

const struct command watch_command = {
	.name = "watch",
	.arguments = "[AXIS]...",
	.summary = "show axes live",
	.details =
		"It leaves the buffer alone, so it can run beside an application. q ends it.\n",
	.most_arguments = ANY_NUMBER,
	.options = watch_options,
	.run = run_watch,
};
