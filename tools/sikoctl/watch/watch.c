// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: a live read-out, which any user may have. */

#include <math.h>
#include <unistd.h>

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/faults.h"
#include "../../lib/stream/skew.h"
#include "../../lib/stream/snapshot.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "../board/board.h"
#include "../board/difference.h"
#include "../board/show.h"
#include "../cli/output.h"
#include "../cli/table.h"
#include "keyboard.h"

#define TREND		16
#define DEFAULT_SECONDS	0.2
/* A shaft's speed takes readings in quick succession for this long. */
#define SPEED_WINDOW	(25 * MS)
#define QUICK_INTERVAL	(500 * US)
/* An axis that stands still may flicker by so many counts. */
#define JITTER		1

enum { RED = 31, GREEN, YELLOW };

/* An axis or a difference */
struct track {
	struct siko_axis *axis;
	const char *json_name;
	struct siko_reading reading;
	const struct limit_state *limits;
	s64 read_at;
	double trend[TREND];	/* NAN where there was no position */
};

/**
 * struct watch - the state of the command
 * @axes: those that are read
 * @axis_count: how many
 * @is_in_snapshot: for each axis, whether this round's snapshot has it
 * @differences: of those axes
 * @tracks: the axes, and then the differences
 * @count: how many tracks
 * @interval: between two rounds
 * @snapshot_at: when the last snapshot ended
 * @status: the exit status so far
 * @was_not_together: a difference has had that fault
 */
struct watch {
	struct siko_axis **axes;
	int axis_count;
	bool *is_in_snapshot;
	struct difference *differences;
	struct track *tracks;
	int count;
	s64 interval, snapshot_at;
	int status;
	bool was_not_together;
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
	static const struct limit_state no_limit = { "none" };

	*track = (struct track){
		axis, quote_json(forever, axis->label), { "none yet" }, &no_limit,
	};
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

static void read_axis(struct track *track, bool is_in_snapshot)
{
	const struct siko_reading *latest = &track->axis->reading;
	bool had_position = !track->reading.fault;

	if (!is_in_snapshot)
		siko_read(track->axis, &latest);
	track->reading = *latest;

	if (had_position && track->axis->tracker.motion.wrap) {
		read_until_speed_is_known(track->axis);
		track->reading.has_speed = latest->has_speed;
		track->reading.speed = latest->speed;
		if (!is_in_snapshot || latest->revision != track->reading.revision)
			track->reading = *latest;
	}
	track->limits = limit_state_of(track->axis);
}

/* Two readings also show one instant if the axis that was read first is still in its place. */
static bool has_stood_still(const struct track *a, const struct track *b)
{
	const struct track *first = a->reading.time < b->reading.time ? a : b;
	struct siko_reading again;

	return !a->reading.fault && !b->reading.fault && !reading_take(first->axis, &again) &&
	       again.revision == first->reading.revision &&
	       llabs(again.counts - first->reading.counts) <= JITTER;
}

static void read_difference(struct watch *watch, int index)
{
	const struct difference *difference = &watch->differences[index - watch->axis_count];
	const int *sides = difference->sides;
	const struct track *a = &watch->tracks[sides[0]], *b = &watch->tracks[sides[1]];
	bool are_together = watch->is_in_snapshot[sides[0]] && watch->is_in_snapshot[sides[1]] &&
			    llabs(a->reading.time - b->reading.time) <= USUAL_SKEW;
	struct siko_reading *reading = &watch->tracks[index].reading;

	*reading = difference_reading(difference, &a->reading, &b->reading,
				      are_together || has_stood_still(a, b));
	watch->was_not_together |= reading->fault && !strcmp(reading->fault, FAULT_NOT_TOGETHER);
}

static void update(struct watch *watch, int index)
{
	struct track *track = &watch->tracks[index];
	const struct siko_reading *reading = &track->reading;

	if (index >= watch->axis_count)
		read_difference(watch, index);
	else if (!is_gone(track))
		read_axis(track, watch->is_in_snapshot[index]);
	track->read_at = now_ns();
	if (reading->fault)
		watch->status = EXIT_FAULTS;

	memmove(track->trend, track->trend + 1, sizeof(double) * (TREND - 1));
	track->trend[TREND - 1] = reading->fault ? NAN :
				  scale_apply(reading->scale, reading->counts);
}

/* A snapshot must not slow the rounds down, unless a difference needs it. */
static void take_snapshot(struct watch *watch)
{
	bool is_needed = watch->count > watch->axis_count;
	struct snapshot_options costs = {
		is_needed ? LONGEST_SNAPSHOT / 2 : watch->interval - SNAPSHOT_PAUSE, is_needed,
	};

	sleep_ns(watch->snapshot_at + SNAPSHOT_PAUSE - now_ns());
	if (snapshot_take(watch->axes, watch->axis_count, &costs, watch->is_in_snapshot))
		watch->snapshot_at = now_ns();
}

static struct scale shown_scale(const struct track *track)
{
	return scale_in(track->reading.scale, options.unit);
}

/* In display units a second, or NAN */
static double speed_of(const struct track *track)
{
	const struct siko_reading *reading = &track->reading;

	return reading->has_speed ? scale_apply(shown_scale(track), reading->speed) : NAN;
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

	return reading->fault ? "-" : format_counts(pool, shown_scale(track), reading->counts);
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

	return pool_format(pool, "%.*f %s/s", decimals, speed, scale_unit(shown_scale(track)));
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
		print_counts_json(shown_scale(track), track->reading.counts);
	printf(isnan(speed_of(track)) ? ", \"speed\": null}\n" : ", \"speed\": %g}\n",
	       speed_of(track));
}

/* By the locale's name, since small boards have no locale files. */
static bool terminal_takes_utf8(void)
{
	const char *name = getenv("LC_ALL") ?: getenv("LC_CTYPE") ?: getenv("LANG") ?: "";

	return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
}

static void start_watch(struct watch *watch, char **names)
{
	struct siko_context *context = board_open(&options.board);

	watch->interval = (options.interval ?: DEFAULT_SECONDS) * SECOND;
	watch->axis_count = board_select(context, names, &watch->axes);
	watch->count = difference_select(context, &watch->axes, &watch->axis_count,
					 &watch->differences);
	watch->count += watch->axis_count;
	watch->is_in_snapshot = grow(NULL, watch->axis_count, sizeof(*watch->is_in_snapshot));
	watch->tracks = grow(NULL, watch->count, sizeof(*watch->tracks));

	for (int i = 0; i < watch->count; i++)
		start_track(&watch->tracks[i], i < watch->axis_count ? watch->axes[i] :
			    &watch->differences[i - watch->axis_count].axis, watch->interval);
}

static bool have_all_gone(const struct watch *watch)
{
	for (int i = 0; i < watch->axis_count; i++) {
		if (!is_gone(&watch->tracks[i]))
			return false;
	}

	return true;
}

static int run_watch(char **args)
{
	bool screen = isatty(STDOUT_FILENO) && !options.json &&
		strcmp(getenv("TERM") ?: "", "dumb");
	bool unicode = terminal_takes_utf8();
	struct watch watch = { };
	s64 start;

	start_watch(&watch, args);
	start = now_ns();
	catch_interrupts(NULL);
	if (screen)
		printf("\033[2J");

	for (s64 round = 1; !interrupted; round++) {
		s64 next = now_ns() + watch.interval;

		take_snapshot(&watch);
		for (int i = 0; i < watch.count && !interrupted; i++) {
			update(&watch, i);
			if (!screen)
				print_line(&watch.tracks[i],
					   (double)(watch.tracks[i].read_at - start) / SECOND);
		}
		if (screen && !interrupted)
			print_screen(watch.tracks, watch.count, unicode);
		if (!output_flush() || round == options.count || interrupted ||
		    have_all_gone(&watch))
			break;
		if (!screen)
			sleep_ns(next - now_ns());
		else if (keyboard_wait_for_quit(next))
			break;
	}
	if (screen)
		printf("\r\033[K");
	output_flush();
	if (have_all_gone(&watch))
		errx(EXIT_FAILED, "%s has gone away",
		     watch.axis_count == 1 ? watch.axes[0]->name : "every axis");
	if (watch.was_not_together)
		warnx(FAULT_NOT_TOGETHER ": %s; %s",
		      "moving axes are read at one instant only on this board, by root or the group siko",
		      "their devices must have no trigger, and their bus no other stream");

	return watch.status;
}

static const struct command_option watch_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_JSON(&options.json),
	OPTION_UNIT(&options.unit),
	OPTION_DIFFERENCE,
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
		"It reads the axes at one instant where it can, and can run beside an\n"
		"application. q ends it.\n",
	.most_arguments = ANY_NUMBER,
	.options = watch_options,
	.run = run_watch,
};
