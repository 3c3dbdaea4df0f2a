// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl get: one value of an axis, or a report of all. */

#include "../lib/axis/attribute.h"
#include "../lib/axis/faults.h"
#include "../lib/axis/trigger.h"
#include "../lib/settings/get.h"
#include "../lib/text/quote.h"
#include "board/board.h"
#include "board/show.h"

/* A full report shows each of these values that the axis has, and then the axis's settings. */
static const char * const reported[] = {
	"model", "identity", "position", "fault", "warning", "status", "status_flags", "target",
	NAME_SENSOR_RAW, NAME_TRIGGER,
};

struct row {
	struct attribute_value got;
	bool missing;
};

static struct {
	struct board_options board;
	bool json;
	const char *unit;
} options;

static void print_json(const struct row *rows, int count)
{
	for (int i = 0; i < count; i++) {
		const struct attribute_value *got = &rows[i].got;

		printf("%s%s: ", i ? ",\n " : "{", quote_json(forever, got->name));
		if (rows[i].missing || !strcmp(got->value, LIMIT_OFF))
			printf("null");
		else if (got->is_position)
			print_counts_json(got->scale, got->counts);
		else
			printf("%s", quote_json(forever, got->value));
	}
	puts("}");
}

/* A single value is meant for scripts, so only a position is printed with a unit. */
static void get_one(struct siko_axis *axis, const char *typed)
{
	struct row row = { };
	const char *name;
	int ret;

	board_check(axis->context, attribute_name(forever, axis, typed, &name));
	ret = get_attribute(forever, axis, name, false, &row.got);
	if (row.got.fault && strcmp(row.got.fault, FAULT_GONE))
		errx(EXIT_FAULTS, "%s", siko_context_error(axis->context));
	board_check(axis->context, ret);
	row.got.scale = scale_in(row.got.scale, options.unit);

	if (options.json)
		print_json(&row, 1);
	else if (row.got.is_position)
		puts(get_text(forever, &row.got));
	else if (row.got.setting == &settings[CORRECTION])
		puts(row.got.value);
	else
		puts(printable(forever, row.got.value));
}

static void read_row(struct siko_axis *axis, const char *name, struct row *row)
{
	int ret = get_attribute(forever, axis, name, true, &row->got);

	row->got.scale = scale_in(row->got.scale, options.unit);
	row->missing = row->got.fault || ret == -ENODATA || ret == -EFBIG ||
		       (ret && !strcmp(name, NAME_SENSOR_RAW)) ||
		       setting_is_withheld(axis, row->got.setting, ret);
	if (!row->missing)
		board_check(axis->context, ret);
}

static void get_all(struct siko_axis *axis)
{
	struct row rows[ARRAY_SIZE(reported) + SETTINGS];
	int count = 0;

	/* Everything is read first, so that a failure does not leave half a report. */
	for (size_t i = 0; i < ARRAY_SIZE(reported); i++) {
		if (attribute_exists(axis, reported[i]) || !strcmp(reported[i], "position"))
			read_row(axis, reported[i], &rows[count++]);
	}
	for_each_setting(setting) {
		if (attribute_exists(axis, setting->name))
			read_row(axis, setting->name, &rows[count++]);
	}

	if (options.json) {
		print_json(rows, count);
		return;
	}
	for (const struct row *row = rows; row < rows + count; row++)
		printf("%-24s%s\n", row->got.name,
		       row->missing ? "-" : printable(forever, get_text(forever, &row->got)));
}

static int run_get(char **args)
{
	struct siko_axis *axis = board_find(board_open(&options.board), args[0]);

	if (args[1])
		get_one(axis, args[1]);
	else
		get_all(axis);

	return EXIT_OK;
}

static const struct command_option get_options[] = {
	OPTION_URI(&options.board),
	OPTION_DEVICE(&options.board),
	OPTION_JSON(&options.json),
	OPTION_UNIT(&options.unit),
	{ }
};

const struct command get_command = {
	.name = "get",
	.arguments = "AXIS [NAME]",
	.summary = "show an axis's settings, or one value",
	.details =
		"NAME is position, target, or an attribute such as fault or count_direction.\n",
	.least_arguments = 1,
	.most_arguments = 2,
	.options = get_options,
	.run = run_get,
};
