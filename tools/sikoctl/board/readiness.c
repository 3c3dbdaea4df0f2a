// SPDX-License-Identifier: GPL-2.0-only
/* Comparing the axes with the active recipe's targets, and printing the result. */

#include <math.h>

#include "../../lib/axis/faults.h"
#include "../../lib/recipe/watch.h"
#include "../../lib/text/number.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "../cli/table.h"
#include "board.h"
#include "readiness.h"
#include "show.h"

#define TARGET_DIGITS	8

/* One target and its axis, in the unit that is shown */
struct progress {
	const char *label, *unit;
	const char *fault;	/* or NULL */
	const char *move;	/* "up", "down" or "ok"; NULL with a fault */
	bool is_reached;
	double target, tolerance, distance;
	int decimals;
};

void readiness_open(struct readiness *readiness, struct siko_context *context, const char *unit)
{
	*readiness = (struct readiness){ .unit = unit };
	if (!context->uri)
		board_check(context, siko_recipe_open(context, &readiness->recipe));
}

void readiness_begin(struct readiness *readiness)
{
	struct siko_recipe *recipe = readiness->recipe;
	bool is_damaged = recipe && siko_recipe_update(recipe) < 0;

	if (is_damaged && !readiness->is_damaged)
		warnx("%s", siko_context_error(recipe->context));
	readiness->is_damaged = is_damaged;
	readiness->count = recipe ? recipe->active.count : 0;
	readiness->readings = grow(readiness->readings, readiness->count + 1,
				   sizeof(*readiness->readings));
	for (int i = 0; i < readiness->count; i++)
		readiness->readings[i] = (struct siko_reading){ FAULT_GONE };
}

/* Return the index of the target of @axis, or -1 if it has none. */
static int index_of(const struct readiness *readiness, const struct siko_axis *axis)
{
	const struct siko_target *target = readiness->count ?
					   siko_recipe_target_of(readiness->recipe, axis) : NULL;

	return target ? target - readiness->recipe->active.targets : -1;
}

void readiness_see(struct readiness *readiness, const struct siko_axis *axis,
		   const struct siko_reading *reading)
{
	int index = index_of(readiness, axis);

	if (index >= 0)
		readiness->readings[index] = *reading;
}

void readiness_end(struct readiness *readiness)
{
	readiness->reached = 0;
	for (int i = 0; i < readiness->count; i++) {
		const struct siko_target *target = siko_recipe_target(readiness->recipe, i);
		const struct siko_reading *reading = &readiness->readings[i];

		/* A reading without a time was not taken in this round, so take it here. */
		if (target->axis && !reading->time) {
			siko_read(target->axis, &reading);
			readiness->readings[i] = *reading;
		}
		readiness->reached += siko_target_reached(target, reading);
	}
}

bool is_ready(const struct readiness *readiness)
{
	return readiness->count && readiness->reached == readiness->count;
}

static struct progress progress_of(const struct readiness *readiness, int index)
{
	const struct siko_target *target = siko_recipe_target(readiness->recipe, index);
	const struct siko_reading *reading = &readiness->readings[index];
	struct scale shown = scale_in((struct scale){ target->dimension, 1 }, readiness->unit);
	struct progress progress = {
		target->label, scale_unit(shown), siko_reading_fault(reading),
		.is_reached = siko_target_reached(target, reading),
		.target = scale_apply(shown, target->position),
		.tolerance = scale_apply(shown, target->tolerance),
	};
	double in_last_decimal;

	if (progress.fault)
		return progress;

	progress.distance = scale_apply(shown, target_distance(target, reading->scale,
							       reading->counts));
	progress.move = progress.is_reached ? "ok" : progress.distance > 0 ? "up" : "down";

	/* A target may lie between two counts, and then needs one more decimal place. */
	in_last_decimal = target->position * pow(10, scale_decimals(reading->scale));
	progress.decimals = scale_decimals(scale_in(reading->scale, readiness->unit)) +
			    (fabs(in_last_decimal - round(in_last_decimal)) > 0.01);

	return progress;
}

static const char *target_cell(struct pool *pool, const struct progress *progress)
{
	if (progress->fault)
		return pool_format(pool, "%s %s",
				   number_significant(pool, TARGET_DIGITS, progress->target),
				   progress->unit);

	return pool_format(pool, "%.*f %s", progress->decimals, progress->target, progress->unit);
}

static const char *distance_cell(struct pool *pool, const struct progress *progress)
{
	return pool_format(pool, "%s%.*f %s", progress->distance > 0 ? "+" : "", progress->decimals,
			   progress->distance, progress->unit);
}

const char *readiness_line(struct pool *pool, const struct readiness *readiness, int width)
{
	const char *name = siko_recipe_name(readiness->recipe);
	const char *state = is_ready(readiness) ? "ready" :
			    pool_format(pool, "not ready (%d of %d ok)", readiness->reached,
					readiness->count);
	int room = width ? width - strlen("recipe : ") - strlen(state) : (size_t)text_width(name);

	name = shorten(pool, name, fmax(room, NARROWEST));

	return pool_format(pool, "recipe %s: %s", name, state);
}

void readiness_print(const struct readiness *readiness, int most_rows, bool live)
{
	static struct table table = {
		{ { "AXIS" }, { "TARGET", true }, { "TO GO", true, .width = 10 }, { "MOVE" } },
	};
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };
	int too_many = readiness->count - most_rows, columns, rows;
	const char *line;

	terminal_size(&columns, &rows);
	line = readiness_line(&pool, readiness, columns ? columns - live : 0);
	if (live)
		printf("\033[1;%dm%s\033[0m\033[K\n", is_ready(readiness) ? GREEN : YELLOW, line);
	else
		puts(line);

	for (int i = 0; i < readiness->count && most_rows > 0; i++) {
		struct progress progress = progress_of(readiness, i);
		int colour = progress.fault ? RED : progress.is_reached ? GREEN : YELLOW;

		/* If not all rows fit, first leave out the axes that are in position. */
		if (progress.is_reached && too_many-- > 0)
			continue;
		most_rows--;
		table_add(&table, 0, progress.label);
		table_add(&table, 0, target_cell(&pool, &progress));
		table_add(&table, live * colour, progress.fault ?: distance_cell(&pool, &progress));
		table_add(&table, live * colour, progress.move ?: "-");
	}
	table.live = live;
	table_print(&table, columns);
}

const char *readiness_suffix(struct pool *pool, const struct readiness *readiness,
			     const struct siko_axis *axis)
{
	int index = index_of(readiness, axis);
	struct progress progress;

	if (index < 0)
		return "";
	progress = progress_of(readiness, index);

	return pool_format(pool, "  target %s  to-go %s  %s", target_cell(pool, &progress),
			   progress.fault ? "-" : distance_cell(pool, &progress),
			   progress.move ?: "-");
}

static void print_target_keys(const struct progress *progress)
{
	printf("\"value\": %.12g, \"tolerance\": %.12g, \"unit\": \"%s\", ", progress->target,
	       progress->tolerance, progress->unit);
	if (progress->fault)
		printf("\"distance\": null, \"move\": null");
	else
		printf("\"distance\": %.*f, \"move\": \"%s\"", progress->decimals,
		       progress->distance, progress->move);
	printf(", \"in_position\": %s", progress->is_reached ? "true" : "false");
}

static void print_recipe_keys(const struct readiness *readiness)
{
	SCOPED_POOL pool = { .when_exhausted = out_of_memory };

	printf("\"name\": %s, \"number\": %d, \"ready\": %s",
	       readiness->count ? quote_json(&pool, siko_recipe_name(readiness->recipe)) : "null",
	       readiness->count ? siko_recipe_number(readiness->recipe) : 0,
	       is_ready(readiness) ? "true" : "false");
}

void readiness_print_keys(const struct readiness *readiness, const struct siko_axis *axis)
{
	int index = index_of(readiness, axis);
	struct progress progress;

	if (!readiness->count)
		return;

	printf("\"recipe\": {");
	print_recipe_keys(readiness);
	if (index < 0) {
		printf("}, \"target\": null, ");
		return;
	}

	progress = progress_of(readiness, index);
	printf("}, \"target\": {");
	print_target_keys(&progress);
	printf("}, ");
}

void readiness_print_json(const struct readiness *readiness)
{
	printf("{");
	print_recipe_keys(readiness);
	printf(", \"targets\": [");
	for (int i = 0; i < readiness->count; i++) {
		struct progress progress = progress_of(readiness, i);

		printf("%s\n  {\"label\": %s, \"fault\": \"%s\", ", i ? "," : "",
		       quote_json(forever, progress.label), progress.fault ?: "none");
		print_target_keys(&progress);
		printf("}");
	}
	puts("\n]}");
}
