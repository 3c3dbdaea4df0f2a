// SPDX-License-Identifier: GPL-2.0-only
/* Printing the state in the text format of Prometheus. A number that is not known is left out. */

#include <math.h>

#include "../common/clock.h"
#include "../lib/text/quote.h"
#include "formats.h"
#include "log.h"

enum { POSITION, SPEED_A_SECOND, DISTANCE, FAULT, WARNING, PAST_LIMIT, IN_POSITION, AGE, METRICS };

static const struct {
	const char *name, *help;
} metrics[METRICS] = {
	[POSITION] = { "position", "The position, in the unit of its label" },
	[SPEED_A_SECOND] = { "speed", "The change of the position in a second" },
	[DISTANCE] = { "target_distance", "The active recipe's target minus the position" },
	[FAULT] = { "fault_code", "0 if there is a position, and otherwise why there is none" },
	[WARNING] = { "warning", "1 if the encoder warns" },
	[PAST_LIMIT] = { "past_limit", "1 if the axis is past a limit" },
	[IN_POSITION] = { "in_position", "1 if the axis is within the tolerance of its target" },
	[AGE] = { "age_seconds", "How old the reading is" },
};

static double value_of(const struct snapshot *snapshot, const struct entry *entry, int metric)
{
	const struct sample *sample = &entry->sample;
	double factor = sample->fault ? NAN : display_units_per_si_unit(sample->scale.dimension);
	double values[METRICS] = {
		[POSITION] = sample->position / factor,
		[SPEED_A_SECOND] = sample->speed / factor,
		[DISTANCE] = sample->distance / factor,
		[FAULT] = fault_code(sample->fault),
		[WARNING] = sample->fault ? NAN : sample->warns,
		[PAST_LIMIT] = sample->fault ? NAN : sample->is_past_a_limit,
		[IN_POSITION] = isnan(entry->target.position) ? NAN : sample->is_in_position,
		[AGE] = sample->time ? (double)(snapshot->time - sample->time) / SECOND : NAN,
	};

	return values[metric];
}

/* Once printable() has removed control characters, JSON's quoting suits Prometheus too. */
static void print_label(FILE *out, const char *name, const char *value)
{
	SCOPED_POOL pool = TEXT_POOL;

	fprintf(out, "%s=%s", name, quote_json(&pool, printable(&pool, value)));
}

static void print_head(FILE *out, const char *name, const char *help)
{
	fprintf(out, "# HELP siko_%s %s\n# TYPE siko_%s gauge\n", name, help, name);
}

static void print_axes(FILE *out, const struct snapshot *snapshot, int metric)
{
	print_head(out, metrics[metric].name, metrics[metric].help);
	for (int i = 0; i < snapshot->slot_count; i++) {
		const struct entry *entry = &snapshot->entries[i];
		double value = value_of(snapshot, entry, metric);

		if (!entry->slot->axis || !isfinite(value))
			continue;
		fprintf(out, "siko_%s{slot=\"%d\",", metrics[metric].name, i + 1);
		print_label(out, "axis", entry->slot->axis);
		if (metric <= DISTANCE)
			fprintf(out, ",unit=\"%s\"", si_unit(entry->sample.scale.dimension));
		fprintf(out, "} %.15g\n", value);
	}
}

void metrics_print(FILE *out, const struct snapshot *snapshot)
{
	const struct recipe_state *recipe = &snapshot->recipe;

	for (int metric = 0; metric < METRICS; metric++)
		print_axes(out, snapshot, metric);

	print_head(out, "recipe_number", "The active recipe's number, or 0");
	fprintf(out, "siko_recipe_number %d\n", recipe->number);
	print_head(out, "recipe_ready", "1 if all axes of the active recipe are in position");
	fputs("siko_recipe_ready{", out);
	print_label(out, "recipe", recipe->name);
	fprintf(out, "} %d\n", recipe->is_ready);
}
