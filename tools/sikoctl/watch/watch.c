// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: a live read-out, which any user may have. */

#include <math.h>
#include <unistd.h>

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/faults.h"
#include "../../lib/stream/skew.h"
#include "../../lib/stream/snapshot.h"
#include "../../lib/text/quote.h"
#include "../board/board.h"
#include "../board/show.h"
#include "../cli/output.h"
#include "keyboard.h"
#include "watch.h"

#define DEFAULT_SECONDS	0.2
/* The speed of a shaft is measured from quick readings over this time. */
#define SPEED_WINDOW	(25 * MS)
#define QUICK_INTERVAL	(500 * US)
/* The position of a resting axis may flicker by this many counts. */
#define JITTER		1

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

/*
 * Two readings that were taken one after the other are as good as simultaneous if the first axis
 * has not moved meanwhile. Read that axis again to find out.
 */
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
	else
		read_axis(track, watch->is_in_snapshot[index]);
	track->read_at = now_ns();
	if (reading->fault)
		watch->status = EXIT_FAULTS;

	memmove(track->trend, track->trend + 1, sizeof(double) * (TREND - 1));
	track->trend[TREND - 1] = reading->fault ? NAN :
				  scale_apply(reading->scale, reading->counts);
}

/* A snapshot reads all axes at one instant. It may slow the rounds only for a difference. */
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

/* Return how many tracks were read, which is fewer than all after Ctrl-C. */
static int read_round(struct watch *watch)
{
	int done;

	readiness_begin(&watch->readiness);
	take_snapshot(watch);
	for (done = 0; done < watch->count && !interrupted; done++) {
		update(watch, done);
		readiness_see(&watch->readiness, watch->tracks[done].axis,
			      &watch->tracks[done].reading);
	}
	readiness_end(&watch->readiness);

	return done;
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
	watch->unit = options.unit;
	readiness_open(&watch->readiness, context, options.unit);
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
	struct watch watch = { };
	s64 start;

	start_watch(&watch, args);
	start = now_ns();
	catch_interrupts(NULL);
	if (screen)
		printf("\033[2J");

	for (s64 round = 1; !interrupted; round++) {
		s64 next = now_ns() + watch.interval;
		int done = read_round(&watch);

		if (!screen)
			watch_print_lines(&watch, done, start, options.json);
		else if (!interrupted)
			watch_print_screen(&watch);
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
		"application. While a recipe is active, it shows each axis's way to its\n"
		"target. q ends it.\n",
	.most_arguments = ANY_NUMBER,
	.options = watch_options,
	.run = run_watch,
};
