// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl list: every axis with its position. */

#include <unistd.h>

#include "../lib/axis/faults.h"
#include "../lib/axis/search.h"
#include "../lib/stream/snapshot.h"
#include "../lib/text/quote.h"
#include "board/board.h"
#include "board/readiness.h"
#include "board/show.h"
#include "cli/table.h"

/*
 * A snapshot may take this long. That is enough for a full bus, unless the bus has to share its
 * ticks with other devices.
 */
#define SNAPSHOT_TIME	(350 * MS)

static struct {
	struct board_options board;
	bool json;
	const char *unit;
} options;

static struct readiness readiness;

static void list_json(const struct siko_axis *axis, const struct siko_reading *reading)
{
	printf("  {\"label\": %s, \"device\": \"%s\", \"warning\": %s, ",
	       quote_json(forever, axis->label), axis->device.id,
	       siko_reading_warns(reading) ? "true" : "false");
	printf("\"limit\": \"%s\", ", limit_state_of(axis)->name);
	readiness_print_keys(&readiness, axis);
	printf("\"address\": %s, \"model\": %s, ",
	       axis->address ? format("%d", axis->address) : "null",
	       quote_json(forever, axis->model));
	printf("\"fault\": \"%s\", \"position\": ", reading->fault ?: "none");
	if (reading->fault)
		printf("null");
	else
		print_counts_json(reading->scale, reading->counts);
	printf("}");
}

/*
 * Return the cell for the column FAULT. On a terminal, which may be narrow, the cell is one word.
 * In a pipe it starts with the fault or "none", as scripts expect, and the limit and the target
 * follow on the same line.
 */
static const char *fault_text(const struct siko_axis *axis, const struct siko_reading *reading)
{
	const char *mark = reading->fault ? NULL : limit_state_of(axis)->mark;

	if (isatty(STDOUT_FILENO))
		return mark ?: reading->fault ?: "none";

	return format("%s%s%s%s", reading->fault ?: "none", mark ? "  " : "", mark ?: "",
		      readiness_suffix(forever, &readiness, axis));
}

static void list_row(struct table *table, const struct siko_axis *axis,
		     const struct siko_reading *reading)
{
	table_add(table, 0, axis->name);
	table_add(table, 0, axis->device.id);
	table_add(table, 0, axis->address ? format("%d", axis->address) : "-");
	table_add(table, 0, axis->model);
	table_add(table, 0,
		  reading->fault ? "-" : format_counts(forever, reading->scale, reading->counts));
	table_add(table, 0, fault_text(axis, reading));
}

/* What to tell the user below the list, or NULL */
static const char *advice_for(const struct siko_reading *reading)
{
	if (reading->fault && !strcmp(reading->fault, FAULT_UNCALIBRATED))
		return siko_fault_advice(reading->fault);

	return siko_reading_warns(reading) ? WARNING_ADVICE : NULL;
}

static void print_json(struct siko_axis **axes, const struct siko_reading *readings, int count)
{
	for (int i = 0; i < count; i++) {
		puts(i ? "," : "[");
		list_json(axes[i], &readings[i]);
	}
	puts("\n]");
}

static void print_table(struct siko_axis **axes, const struct siko_reading *readings, int count)
{
	struct table table = {
		{
			{ "AXIS" }, { "DEVICE", .spare = 3 }, { "ADDRESS", true, .spare = 1 },
			{ "MODEL", .spare = 2 }, { "POSITION", true }, { "FAULT" },
		}
	};
	int columns, rows;

	for (int i = 0; i < count; i++)
		list_row(&table, axes[i], &readings[i]);
	terminal_size(&columns, &rows);
	table_print(&table, columns);

	if (readiness.count && isatty(STDOUT_FILENO)) {
		putchar('\n');
		readiness_print(&readiness, readiness.count, false);
	} else if (readiness.count) {
		puts(readiness_line(forever, &readiness, 0));
	}
}

static int run_list(char **args)
{
	struct siko_context *context = board_open(&options.board);
	struct siko_axis **axes;
	int count = board_select(context, args, &axes);
	int status = context->gone_count ? EXIT_FAULTS : EXIT_OK;
	struct siko_reading *readings = grow(NULL, count, sizeof(*readings));
	bool *is_taken = grow(NULL, count, sizeof(*is_taken));

	readiness_open(&readiness, context, options.unit);
	readiness_begin(&readiness);
	snapshot_take(axes, count, &(struct snapshot_options){ SNAPSHOT_TIME }, is_taken);
	for (int i = 0; i < count; i++) {
		readings[i] = axes[i]->reading;
		if (!is_taken[i] && reading_take(axes[i], &readings[i]))
			status = EXIT_FAULTS;
		readiness_see(&readiness, axes[i], &readings[i]);
		readings[i].scale = scale_in(readings[i].scale, options.unit);
	}
	readiness_end(&readiness);

	if (options.json)
		print_json(axes, readings, count);
	else
		print_table(axes, readings, count);

	fflush(stdout);
	for (int i = 0; i < count; i++) {
		if (advice_for(&readings[i]))
			warnx("%s: %s", axes[i]->name, advice_for(&readings[i]));
	}
	if (options.board.uri)
		warnx(IIOD_IS_STATIC);

	return status;
}

static const struct command_option list_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_JSON(&options.json),
	OPTION_UNIT(&options.unit),
	{ }
};

const struct command list_command = {
	.name = "list",
	.arguments = "",
	.summary = "show every axis with its position",
	.details = "While a recipe is active, it also shows each axis's way to its target.\n",
	.options = list_options,
	.run = run_list,
};
