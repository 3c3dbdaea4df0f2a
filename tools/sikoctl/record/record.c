// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl record: the scans of a stream as CSV. */

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/faults.h"
#include "../../lib/axis/trigger.h"
#include "../../lib/stream/skew.h"
#include "../../lib/stream/stream.h"
#include "../../lib/text/quote.h"
#include "../../lib/wait.h"
#include "../board/board.h"
#include "../board/difference.h"
#include "../board/show.h"
#include "../cli/output.h"
#include "csv.h"
#include "plot.h"

/* Rows are written in bursts this far apart, which takes far less of the CPU than one by one. */
#define BURST_INTERVAL	(50 * MS)
/* How long the last scans may take to arrive once --duration is over */
#define LAST_SCANS_TIME	(500 * MS)
/* Scans are taken to have stopped if the next one is overdue by this much. */
#define OVERDUE_TIME	SECOND

/**
 * struct recording - the state of the command
 * @context: the board
 * @stream: has a reading for each axis
 * @columns: the axes in the order that the user gave, and then the differences
 * @count: how many columns
 * @axis_count: how many of them are axes
 * @differences: one for each column after the axes
 * @plot: with --plot
 * @start: the first row's time
 * @latest: the latest scan's time
 * @longest_gap: the longest time without a scan
 * @epoch: what to add to a time to get the date
 * @rows: written so far
 * @failed: how many readings had a fault of the sensor or its wire
 * @unmatched: how often a device had no scan for a row
 * @not_together: how often the axes of a difference had positions of different instants
 */
struct recording {
	struct siko_context *context;
	struct siko_stream *stream;
	struct column *columns;
	int count, axis_count;
	struct difference *differences;
	struct plot plot;
	s64 start, latest, longest_gap, epoch;
	s64 rows, failed, unmatched, not_together;
};

static struct {
	struct board_options board;
	struct csv_options csv;
	double count;
	double seconds;
	double rate;
	const char *trigger;
	const char *plot;
	const char *unit;
	bool wait;
} options;

static void add_column(struct recording *recording, struct siko_axis *axis)
{
	struct column *column = &recording->columns[recording->count];
	int ret = options.rate ? pace_check_rate(axis, "--rate", options.rate) : 0;

	if (ret)
		board_fail(recording->context, ret);

	*column = (struct column){ axis, .wraps = attribute_integer(axis, "range") };
	if (attribute_read_scale(axis, &column->scale))
		warnx("%s gives no scale now, so its column is in counts", axis->name);
	column->scale = scale_in(column->scale, options.unit);
	siko_axis_set_speed_window(axis, 0);

	column->leads_its_device = true;
	for (int i = 0; i < recording->count; i++)
		column->leads_its_device &= !same_device(recording->columns[i].axis, axis);
	recording->count++;
}

/* Give the column the scale of axis A. The plot takes its least height from a column's scale. */
static void add_difference(struct recording *recording, struct difference *difference)
{
	struct scale scale = recording->columns[difference->sides[0]].scale;

	if (!scale.step)
		scale = scale_in((struct scale){ difference->axis.dimension, 1 }, options.unit);
	recording->columns[recording->count++] = (struct column){ &difference->axis, scale };
}

static void announce_trigger(const struct source *leader)
{
	if (!leader->feed.has_trigger)
		return;

	if (!strcmp(leader->trigger, TRIGGER_PIN))
		warnx("waiting for edges on the pin of %s", leader->feed.axes[0]->name);
	else
		warnx("waiting for the trigger %s", printable(forever, leader->trigger));
	if (options.rate)
		warnx("a trigger paces the rows, so --rate does not; --trigger clock would let it");
}

static void start(struct recording *recording, char **names)
{
	struct stream_options stream_options = { options.rate, options.trigger };
	struct siko_axis **axes;
	int count = board_select(recording->context, names, &axes);
	int differences = difference_select(recording->context, &axes, &count,
					    &recording->differences);
	bool wraps = false;
	int ret;

	if (options.board.uri && options.csv.absolute_time)
		errx(EXIT_USAGE, "--absolute-time needs that board's clock, so record there");

	recording->axis_count = count;
	recording->columns = grow(NULL, count + differences, sizeof(*recording->columns));
	for (int i = 0; i < count; i++) {
		add_column(recording, axes[i]);
		wraps |= recording->columns[i].wraps;
	}
	for (int i = 0; i < differences; i++)
		add_difference(recording, &recording->differences[i]);
	if (options.csv.unwrap && !wraps)
		warnx("none of these axes wraps, so --unwrap adds no column");
	if (options.plot)
		plot_begin(&recording->plot, options.plot, recording->columns, recording->count);

	/*
	 * From here on a signal must not kill sikoctl. The stream may change a trigger or a rate,
	 * and only closing the stream puts them back.
	 */
	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
	recording->epoch = clock_ns(CLOCK_REALTIME) - clock_ns(CLOCK_BOOTTIME);
	ret = stream_open(axes, count, &stream_options, &recording->stream);
	if (ret)
		errx(ret == -EINVAL && options.trigger ? EXIT_USAGE : EXIT_FAILED, "%s",
		     siko_context_error(recording->context));
	announce_trigger(recording->stream->leader);
}

static bool has_fault(const struct siko_reading *reading, const char *fault)
{
	return reading->fault && !strcmp(reading->fault, fault);
}

/* Say when a device goes away or comes back. Without --wait, its cells then stay empty. */
static void follow_device(struct column *column, const struct siko_reading *reading)
{
	bool is_gone = has_fault(reading, FAULT_GONE);

	if (column->leads_its_device && is_gone != has_fault(&column->row, FAULT_GONE)) {
		if (options.wait)
			warnx(is_gone ? "%s has gone away; waiting for it" : "%s is back",
			      column->axis->name);
		else
			warnx("the stream of %s has ended, and its cells stay empty: %s",
			      column->axis->name, strerror(ENODEV));
	}
	column->has_ended = is_gone && !options.wait;
	column->row = *reading;
	column->row.scale = scale_in(reading->scale, options.unit);
}

static void fill_column(struct recording *recording, int index)
{
	struct column *column = &recording->columns[index];
	struct siko_reading *row = &column->row;

	if (!column->has_ended)
		follow_device(column, siko_stream_reading(recording->stream, index));

	if (has_fault(row, FAULT_GONE) || has_fault(row, FAULT_NO_SCAN)) {
		recording->unmatched += column->leads_its_device;
		row->time = 0;
		return;
	}

	/* A device that comes back may have gained or lost its scale, but the header stays. */
	if (!column->scale.step)
		row->scale = column->scale;
	else if (!row->scale.step)
		row->fault = row->fault ?: FAULT_NO_SCALE;
	recording->failed += !!row->fault;
}

/*
 * Return the reading of A or B. Without --wait, a device that has come back still counts as gone.
 */
static const struct siko_reading *side_reading(const struct recording *recording, int index)
{
	const struct column *column = &recording->columns[index];

	return column->has_ended ? &column->row : siko_stream_reading(recording->stream, index);
}

static void fill_difference(struct recording *recording, int number)
{
	const struct difference *difference = &recording->differences[number];
	struct siko_reading *row = &recording->columns[recording->axis_count + number].row;
	int a = difference->sides[0], b = difference->sides[1];

	*row = difference_reading(difference, side_reading(recording, a),
				  side_reading(recording, b),
				  skew_is_one_instant(recording->stream, a, b));
	row->scale = scale_in(row->scale, options.unit);
	recording->not_together += has_fault(row, FAULT_NOT_TOGETHER);
}

static void note_gap(struct recording *recording, s64 until)
{
	if (recording->rows && until - recording->latest > recording->longest_gap)
		recording->longest_gap = until - recording->latest;
	recording->latest = until;
}

/* Return whether more rows are wanted. */
static bool write_row(struct recording *recording)
{
	s64 time = siko_stream_time(recording->stream);

	note_gap(recording, time);
	if (!recording->rows)
		recording->start = time;
	if (options.seconds && time - recording->start >= options.seconds * SECOND)
		return false;

	for (int i = 0; i < recording->axis_count; i++)
		fill_column(recording, i);
	for (int i = 0; i < recording->count - recording->axis_count; i++)
		fill_difference(recording, i);
	csv_row(&options.csv, recording->columns, recording->count, time, recording->start,
		recording->epoch);
	if (options.plot)
		plot_row(&recording->plot, (double)(time - recording->start) / SECOND);

	return ++recording->rows != options.count && output_end_line();
}

/*
 * Return false if the recording ended because its leader went away. The leader is the device whose
 * scans give the rows their time.
 */
static bool write_rows(struct recording *recording)
{
	s64 due = clock_ns(CLOCK_BOOTTIME) + options.seconds * SECOND, give_up = NEVER;

	csv_header(&options.csv, recording->columns, recording->count);
	while (!interrupted) {
		if (!siko_stream_next(recording->stream, 0)) {
			if (recording->stream->leader->gone_at && !options.wait)
				return false;
			if (!write_row(recording))
				return true;
			continue;
		}

		/*
		 * Usually the first scan after --duration ends the rows, but scans may have
		 * stopped.
		 */
		if (options.seconds && give_up == NEVER && clock_ns(CLOCK_BOOTTIME) >= due)
			give_up = now_ns() + LAST_SCANS_TIME;
		if (now_ns() >= give_up || !output_flush())
			break;
		sleep_ns(BURST_INTERVAL);
	}
	note_gap(recording, source_now(recording->stream->leader));

	return true;
}

/* Return whether there is a fault to report. */
static bool report_missed_turns(const struct recording *recording)
{
	bool any = false;

	for (int i = 0; i < recording->axis_count; i++) {
		const struct column *column = &recording->columns[i];

		if (!column->wraps || !recording->stream->traces[i].tracker.motion.last.breaks)
			continue;
		warnx("%s could have made a turn unseen, so its unwrapped column ends; %s",
		      column->axis->name, "a lower speed_limit bridges longer gaps");
		any = true;
	}

	return any;
}

/*
 * Return whether there is a fault to report. With a trigger, a pause between scans is normal, and
 * only a recording without any scan is a fault.
 */
static bool report_silence(const struct recording *recording)
{
	const struct source *leader = recording->stream->leader;
	const char *name = source_trace_from(leader, leader->traces)->axis->name;
	bool has_stopped = recording->longest_gap > leader->period + OVERDUE_TIME;

	if (!recording->rows)
		warnx("%s took no scan%s", name,
		      leader->feed.has_trigger ? "; check its trigger" : "");
	else if (has_stopped && !leader->feed.has_trigger)
		warnx("%s has no rows for %.1f s", name, (double)recording->longest_gap / SECOND);
	else
		return false;

	return true;
}

/* Return whether there is a fault to report. */
static bool report_pairing(const struct recording *recording)
{
	const struct siko_stream *stream = recording->stream;

	if (stream->is_on_a_pin && stream->leader->missed)
		warnx("the pin has chattered, so some of its edges may have no row");
	if (recording->unmatched)
		warnx("%lld times a device had no scan for a row", recording->unmatched);
	if (stream->skewed_rows)
		warnx("positions in one row were latched up to %.1f ms apart; %s",
		      (double)stream->worst_skew / MS, "--own-time shows each device's time");
	if (recording->not_together)
		warnx("%lld times a difference is empty, as its axes were not latched together",
		      recording->not_together);

	return recording->unmatched || recording->not_together;
}

static int sum_up(const struct recording *recording)
{
	u64 missed = 0, dropped = siko_stream_lost(recording->stream);
	bool faults = recording->failed || dropped;

	for_each_source(recording->stream, source) {
		missed += source->missed;
		/*
		 * Missed ticks are a fault only with a trigger, or at a rate that the stream has
		 * asked for. At its own sampling_frequency, a bus may simply run flat out.
		 */
		faults |= source->missed && (source->feed.has_own_rate || source->feed.has_trigger);
	}
	warnx("%lld scans, %lld failed readings; lost: %llu on a full buffer, %llu on a busy wire",
	      recording->rows, recording->failed, dropped, missed);
	faults |= report_pairing(recording);
	faults |= report_silence(recording);
	faults |= options.csv.unwrap && report_missed_turns(recording);

	for (int i = 0; i < recording->count; i++) {
		if (recording->columns[i].has_ended && !interrupted)
			return EXIT_FAILED;
	}

	return faults ? EXIT_FAULTS : EXIT_OK;
}

static int run_record(char **args)
{
	struct recording recording = { board_open(&options.board) };
	int status = EXIT_FAILED;
	bool has_its_leader;

	start(&recording, args);
	has_its_leader = write_rows(&recording);
	output_flush();
	if (has_its_leader)
		status = sum_up(&recording);
	else
		warnx("the stream ended after %lld scans: %s", recording.rows, strerror(ENODEV));
	siko_stream_close(recording.stream);

	if (options.plot && recording.rows)
		plot_end(&recording.plot);

	return status;
}

static const struct command_option record_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_COUNT(&options.count),
	OPTION_DURATION(&options.seconds),
	{ "rate", "HZ", "sample at this rate meanwhile", 'r', { 1e6, FREQUENCY, 1 },
	  .number = &options.rate },
	{ "trigger", "NAME", "meanwhile use clock, pin or this IIO trigger",
	  .text = &options.trigger },
	OPTION_DIFFERENCE,
	OPTION_UNIT(&options.unit),
	{ "speed", NULL, "add each axis's speed", .flag = &options.csv.speed },
	{ "unwrap", NULL, "add angles that go on past the wrap", .flag = &options.csv.unwrap },
	{ "absolute-time", NULL, "add the date and time", .flag = &options.csv.absolute_time },
	{ "own-time", NULL, "add each device's own timestamp", .flag = &options.csv.own_time },
	{ "german", NULL, "with decimal commas and semicolons", .flag = &options.csv.german },
	{ "plot", "FILE.svg", "also draw it, with gnuplot", .text = &options.plot },
	{ "wait", NULL, "go on through a replug, with empty cells", .flag = &options.wait },
	{ }
};

const struct command record_command = {
	.name = "record",
	.arguments = "[AXIS]...",
	.summary = "write the axes' scans as CSV",
	.details =
		"It writes to standard output. Each tick or trigger makes a row. A failed\n"
		"reading is an empty cell, and so is a scan that a device has missed.\n",
	.most_arguments = ANY_NUMBER,
	.options = record_options,
	.run = run_record,
};
