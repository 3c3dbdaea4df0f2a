// SPDX-License-Identifier: GPL-2.0-only
/* Printing the state as JSON, for HTTP and MQTT. */

#include <math.h>

#include "../common/clock.h"
#include "../lib/text/quote.h"
#include "formats.h"
#include "log.h"

static const char *truth(bool value)
{
	return value ? "true" : "false";
}

static void print_text(FILE *out, const char *text)
{
	SCOPED_POOL pool = TEXT_POOL;

	fputs(text ? quote_json(&pool, text) : "null", out);
}

static void print_number(FILE *out, const char *key, int decimals, double value)
{
	fprintf(out, isfinite(value) ? "\"%s\": %.*f, " : "\"%s\": null, ", key, decimals, value);
}

/* @time is on CLOCK_BOOTTIME, and is printed as UTC by the system clock. */
static void print_time(FILE *out, s64 time)
{
	s64 real = time + clock_ns(CLOCK_REALTIME) - clock_ns(CLOCK_BOOTTIME);
	time_t seconds = real / SECOND;
	char text[32];
	struct tm parts;

	if (time && gmtime_r(&seconds, &parts) && strftime(text, sizeof(text), "%FT%T", &parts))
		fprintf(out, "\"time\": \"%s.%03lldZ\"", text, real % SECOND / MS);
	else
		fputs("\"time\": null", out);
}

/* Return @scale in the slot's unit. Pass a step of 1 to convert numbers in display units. */
static struct scale in_slot_unit(const struct slot *slot, struct scale scale)
{
	if (slot->unit)
		scale_convert(&scale, slot->unit);

	return scale;
}

static void print_target(FILE *out, const struct entry *entry, int decimals)
{
	const struct target *target = &entry->target;
	struct scale unit = in_slot_unit(entry->slot, (struct scale){ target->dimension, 1 });

	if (isnan(target->position)) {
		fputs("null", out);
		return;
	}

	fprintf(out, "{\"value\": %.12g, \"tolerance\": %.12g, \"unit\": \"%s\", ",
		scale_apply(unit, target->position), scale_apply(unit, target->tolerance),
		scale_unit(unit));
	/* A target may lie between two counts, so the distance has one more decimal place. */
	print_number(out, "distance", decimals + 1, scale_apply(unit, entry->sample.distance));
	fprintf(out, "\"in_position\": %s}", truth(entry->sample.is_in_position));
}

void json_print_axis(FILE *out, const struct snapshot *snapshot, int index)
{
	const struct entry *entry = &snapshot->entries[index];
	const struct sample *sample = &entry->sample;
	struct scale unit = in_slot_unit(entry->slot, (struct scale){ sample->scale.dimension, 1 });
	struct scale count = in_slot_unit(entry->slot, sample->scale);
	int decimals;

	count.is_brief = !scale_is_short(count);
	decimals = scale_decimals(count);

	fputs("{\"label\": ", out);
	print_text(out, entry->slot->axis);
	fputs(", ", out);
	print_number(out, "slot", 0, index < snapshot->slot_count ? index + 1 : NAN);
	print_number(out, "position", decimals, scale_apply(unit, sample->position));
	fputs("\"unit\": ", out);
	print_text(out, unit.dimension == DIMENSIONS ? NULL : scale_unit(unit));
	fprintf(out, ", \"decimals\": %d, \"fault\": \"%s\", \"advice\": ", decimals,
		sample->fault ?: "none");
	print_text(out, sample->fault ? fault_advice(sample->fault) : NULL);
	fprintf(out, ", \"warning\": %s, \"past_limit\": %s, ", truth(sample->warns),
		truth(sample->is_past_a_limit));
	print_number(out, "speed", decimals, scale_apply(unit, sample->speed));
	fputs("\"target\": ", out);
	print_target(out, entry, decimals);
	fputs(", ", out);
	print_time(out, sample->time);
	fputs("}", out);
}

void json_print_recipe(FILE *out, const struct snapshot *snapshot)
{
	const struct recipe_state *recipe = &snapshot->recipe;

	fputs("{\"name\": ", out);
	print_text(out, recipe->number ? recipe->name : NULL);
	fprintf(out, ", \"number\": %d, \"ready\": %s, \"axes\": %d, \"in_position\": %d, ",
		recipe->number, truth(recipe->is_ready), recipe->target_count, recipe->reached);
	print_time(out, snapshot->time);
	fputs("}", out);
}

void json_print_all(FILE *out, const struct snapshot *snapshot, bool may_choose_recipe)
{
	const char *comma = "";

	fprintf(out, "{\"may_choose_recipe\": %s, \"recipe\": ", truth(may_choose_recipe));
	json_print_recipe(out, snapshot);
	fputs(", \"axes\": [", out);
	for (int i = 0; i < snapshot->count; i++) {
		const struct entry *entry = &snapshot->entries[i];

		if (i < snapshot->slot_count ? !entry->slot->axis : isnan(entry->target.position))
			continue;
		fprintf(out, "%s\n  ", comma);
		json_print_axis(out, snapshot, i);
		comma = ",";
	}
	fputs("\n]}\n", out);
}
