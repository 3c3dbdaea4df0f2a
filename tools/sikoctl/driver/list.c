// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl list and sikoctl get: reporting, once. */

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/unicode.h"
#include "../text/table.h"
#include "axis-limits.h"
#include "faults.h"
#include "list.h"
#include "settings.h"

void print_counts_json(struct scale scale, s64 counts)
{
	printf("{\"counts\": %lld, \"value\": %.*f, \"unit\": \"%s\"}", counts,
	       scale_decimals(scale), scale_apply(scale, counts), scale_unit(scale));
}

static void list_json(const struct axis *axis, const char *fault, struct scale scale, s64 counts)
{
	printf("  {\"label\": %s, \"device\": \"%s\", \"warning\": %s, ",
	       quote_json(forever, axis->label), axis->device->id,
	       !fault && axis_warns(axis) ? "true" : "false");
	printf("\"address\": %s, \"model\": %s, ",
	       axis->address ? format("%d", axis->address) : "null",
	       quote_json(forever, axis->model));
	printf("\"fault\": \"%s\", \"position\": ", fault ?: "none");
	if (fault)
		printf("null");
	else
		print_counts_json(scale, counts);
	printf("}");
}

static void list_row(struct table *table, const struct axis *axis, const char *fault,
		     struct scale scale, s64 counts)
{
	table_add(table, 0, format("%s", axis->name));
	table_add(table, 0, format("%s", axis->device->id));
	table_add(table, 0, axis->address ? format("%d", axis->address) : format("-"));
	table_add(table, 0, format("%s", axis->model));
	table_add(table, 0, fault ? format("-") : format_counts(forever, scale, counts));
	table_add(table, 0, format("%s", fault ?: "none"));
}

int command_list(char **args)
{
	struct table table = {
		{
			{ "AXIS" }, { "DEVICE", .spare = 3 }, { "ADDRESS", true, .spare = 1 },
			{ "MODEL", .spare = 2 }, { "POSITION", true }, { "FAULT" },
		}
	};
	struct axes axes = axes_select(args);
	int status = *devices_gone() ? EXIT_FAULTS : EXIT_OK, columns, rows;
	const char **notes = grow(NULL, axes.count, sizeof(*notes));

	for (int i = 0; i < axes.count; i++) {
		const struct axis *axis = axes.all[i];
		struct scale scale;
		s64 counts = 0;
		const char *fault = axis_read_position(axis, &counts, &scale);

		if (fault)
			status = EXIT_FAULTS;
		if (fault)
			notes[i] = strcmp(fault, UNCALIBRATED) ? NULL : explain_fault(fault);
		else
			notes[i] = axis_warns(axis) ? WARNING_ADVICE : NULL;

		if (options.json) {
			puts(i ? "," : "[");
			list_json(axis, fault, scale, counts);
		} else {
			list_row(&table, axis, fault, scale, counts);
		}
	}

	terminal_size(&columns, &rows);
	if (options.json)
		puts("\n]");
	else
		table_print(&table, columns);

	fflush(stdout);
	for (int i = 0; i < axes.count; i++) {
		if (notes[i])
			warnx("%s: %s", axes.all[i]->name, notes[i]);
	}
	if (options.uri)
		warnx(IIOD_IS_STATIC);

	return status;
}

const char *attribute_name(const struct axis *axis, const char *typed)
{
	const struct setting *setting = setting_named(typed);
	char *name = setting ? format("%s", setting->name) :
			       fold_text(forever, plain_text(forever, typed));
	char *dash;

	while ((dash = strpbrk(name, "- ")))
		*dash = '_';
	if (options.uri && setting && (setting->flags & SETTING_LIMIT))
		errx(EXIT_USAGE, LIMITS_ARE_LOCAL);
	if (strcmp(name, "position") && !axis_has(axis, name))
		errx(EXIT_USAGE, "%s (%s) has no %s; see 'sikoctl get %s'", axis->name, axis->model,
		     printable(forever, typed), quote_shell(forever, axis->name));

	return name;
}

struct reading {
	const char *name;
	const struct setting *setting;
	char text[VALUE_SIZE];
	bool in_counts, missing;
	s64 counts;
	struct scale scale;
};

/* Unless it is wanted @alone, a position or a setting may be missing. */
static void take_reading(const struct axis *axis, struct reading *reading, bool alone)
{
	const struct setting *setting = setting_named(reading->name);
	const char *fault;
	int ret;

	reading->setting = setting;
	reading->in_counts = true;
	if (!strcmp(reading->name, "position")) {
		fault = axis_read_position(axis, &reading->counts, &reading->scale);
		if (fault && alone)
			errx(strcmp(fault, GONE) ? EXIT_FAULTS : EXIT_FAILED, "%s: %s: %s",
			     axis->name, fault, explain_fault(fault));
		reading->missing = fault;
		return;
	}

	reading->scale.dimension = axis->dimension;
	reading->in_counts = !strcmp(reading->name, "target") ||
			     (setting && setting->kind == SETTING_COUNTS);
	ret = axis_read(axis, reading->name, reading->text);
	reading->missing = !alone && (ret == -ENODATA || setting_is_withheld(axis, setting, ret));
	if (!ret && !strcmp(reading->text, LIMIT_OFF))
		reading->in_counts = false;
	if (!ret && (reading->in_counts || (!alone && setting && setting_in_counts(setting)))) {
		reading->counts = atoll(reading->text);
		ret = axis_read_scale(axis, &reading->scale);
	}
	if (ret && !reading->missing)
		axis_fail(axis, reading->name, ret);
}

static void print_json(const struct reading *reading)
{
	printf("%s: ", quote_json(forever, reading->name));
	if (reading->missing || !strcmp(reading->text, LIMIT_OFF))
		printf("null");
	else if (reading->in_counts)
		print_counts_json(reading->scale, reading->counts);
	else
		printf("%s", quote_json(forever, reading->text));
}

/* One value alone is for scripts, which get what sysfs has unless it is a position. */
static void print_text(const struct reading *reading, bool alone)
{
	if (!alone)
		printf("%-24s", reading->name);

	if (reading->missing)
		puts("-");
	else if (reading->in_counts)
		puts(format_counts(forever, reading->scale, reading->counts));
	else if (reading->setting && !alone)
		puts(printable(forever,
			       setting_show(reading->setting, reading->text, reading->scale)));
	else
		puts(printable(forever, reading->text));
}

int command_get(char **args)
{
	static const char * const reports[] = {
		"model", "identity", "position", "fault", "warning", "status", "status_flags",
		"target",
	};
	struct reading readings[ARRAY_SIZE(reports) + SETTINGS] = { };
	const struct axis *axis = axis_named(args[0]);
	int count = 0;

	if (args[1])
		readings[count++].name = attribute_name(axis, args[1]);
	for (size_t i = 0; !args[1] && i < ARRAY_SIZE(reports); i++) {
		if (axis_has(axis, reports[i]) || !strcmp(reports[i], "position"))
			readings[count++].name = reports[i];
	}
	for_each_setting(setting) {
		if (!args[1] && axis_has(axis, setting->name))
			readings[count++].name = setting->name;
	}

	/* All is read first, so that a failure leaves no half of a report. */
	for (int i = 0; i < count; i++)
		take_reading(axis, &readings[i], args[1]);
	for (int i = 0; i < count; i++) {
		if (options.json) {
			printf("%s", i ? ",\n " : "{");
			print_json(&readings[i]);
		} else {
			print_text(&readings[i], args[1]);
		}
	}
	if (options.json)
		puts("}");

	return EXIT_OK;
}
