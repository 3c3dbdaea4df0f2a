// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: a live read-out, from single readings so that the buffer stays free. */

#include <math.h>
#include <unistd.h>

#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "../text/table.h"
#include "axes.h"
#include "board.h"
#include "keyboard.h"

#define TREND		16
#define DEFAULT_SECONDS	0.2

enum { RED = 31, GREEN, YELLOW };

struct track {
	const struct axis *axis;
	const char *json_name;
	double wrap;		/* counts after which it repeats, or 0 */
	const char *fault;
	bool warns;
	s64 counts;
	struct scale scale;
	s64 read_at;
	double speed;		/* in display units a second, or NAN */
	double trend[TREND];	/* NAN where there was no position */
};

static void start_track(struct track *track, const struct axis *axis)
{
	s64 first;

	*track = (struct track){ axis, quote_json(forever, axis->label), axis_wrap(axis, &first) };
	track->fault = "none yet";
	for (int i = 0; i < TREND; i++)
		track->trend[i] = NAN;
}

static bool is_gone(const struct track *track)
{
	return track->fault && !strcmp(track->fault, GONE);
}

static void update(struct track *track)
{
	struct track before = *track;
	double step;

	track->read_at = now_ns();
	/* What takes its place may be another axis. */
	if (!is_gone(track))
		track->fault = axis_read_position(track->axis, &track->counts, &track->scale);
	track->warns = !track->fault && axis_warns(track->axis);

	step = track->counts - before.counts;
	if (track->wrap)
		step = remainder(step, track->wrap);
	if (track->fault || before.fault || track->scale.step != before.scale.step)
		track->speed = NAN;
	else
		track->speed = scale_apply(track->scale, step) * SECOND /
			       (track->read_at - before.read_at);

	memmove(track->trend, track->trend + 1, sizeof(double) * (TREND - 1));
	track->trend[TREND - 1] = track->fault ? NAN : scale_apply(track->scale, track->counts);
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
	return track->fault ? "-" : format_counts(pool, track->scale, track->counts);
}

static const char *speed_text(struct pool *pool, const struct track *track)
{
	return isnan(track->speed) ? "-" :
	       pool_format(pool, "%.1f %s/s", track->speed, scale_unit(track->scale));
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
		table_add(&table, 0, track->axis->name);
		table_add(&table, 0, position_text(&pool, track));
		table_add(&table, 0, speed_text(&pool, track));
		table_add(&table, track->fault ? RED : track->warns ? YELLOW : GREEN,
			  track->fault ?: track->warns ? "warning" : "none");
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
	if (!options.json) {
		SCOPED_POOL pool = { .when_exhausted = out_of_memory };
		const char *position = position_text(&pool, track);
		const char *speed = speed_text(&pool, track);
		int padding = fmax(0, 14 - text_width(track->axis->name));

		printf("%9.3f  %s%*s %15s %15s  %s%s\n", seconds, track->axis->name, padding, "",
		       position, speed, track->fault ?: "none", track->warns ? "  warning" : "");
		return;
	}

	printf("{\"time\": %.3f, \"warning\": %s, ", seconds, track->warns ? "true" : "false");
	printf("\"label\": %s, \"fault\": \"%s\", \"position\": ", track->json_name,
	       track->fault ?: "none");
	if (track->fault)
		printf("null");
	else
		print_counts_json(track->scale, track->counts);
	printf(isnan(track->speed) ? ", \"speed\": null}\n" : ", \"speed\": %g}\n", track->speed);
}

/* By the locale's name, since small boards have no locale files. */
static bool terminal_takes_utf8(void)
{
	const char *name = getenv("LC_ALL") ?: getenv("LC_CTYPE") ?: getenv("LANG") ?: "";

	return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
}

int command_watch(char **args)
{
	struct axes axes = axes_select(args);
	struct track *tracks = grow(NULL, axes.count, sizeof(*tracks));
	bool screen = isatty(STDOUT_FILENO) && !options.json &&
		strcmp(getenv("TERM") ?: "", "dumb");
	bool unicode = terminal_takes_utf8();
	s64 interval = (options.interval ?: DEFAULT_SECONDS) * SECOND, start = now_ns();
	int status = EXIT_OK, gone = 0;

	for (int i = 0; i < axes.count; i++)
		start_track(&tracks[i], axes.all[i]);
	catch_interrupts(NULL);
	if (screen)
		printf("\033[2J");

	for (s64 round = 1; !interrupted; round++) {
		s64 next = now_ns() + interval;

		gone = 0;
		for (int i = 0; i < axes.count && !interrupted; i++) {
			update(&tracks[i]);
			gone += is_gone(&tracks[i]);
			if (tracks[i].fault)
				status = EXIT_FAULTS;
			if (!screen)
				print_line(&tracks[i],
					   (double)(tracks[i].read_at - start) / SECOND);
		}
		if (screen && !interrupted)
			print_screen(tracks, axes.count, unicode);
		if (fflush(stdout) || round == options.count || interrupted || gone == axes.count)
			break;
		if (!screen)
			sleep_ns(next - now_ns());
		else if (keyboard_wait_for_quit(next))
			break;
	}
	if (screen)
		printf("\r\033[K");
	fflush(stdout);
	if (gone == axes.count)
		errx(EXIT_FAILED, "%s has gone away",
		     gone == 1 ? axes.all[0]->name : "every axis");

	return status;
}
