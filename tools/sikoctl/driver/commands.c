// SPDX-License-Identifier: GPL-2.0-only
/* The commands that use the drivers, and their options. */

#include "../../lib/settings/store.h"
#include "../../lib/text/quote.h"
#include "../cli/command.h"
#include "../sikoctl.h"

#define OPTION_URI	{ "uri", "URI", "reach the board HOST or ip:HOST", 'u', .take = take_uri }
#define OPTION_DEVICE \
	{ "device", "ID", "only this IIO device, by id, name or label", .text = &options.device }

struct options options;

/* A host alone is one on the network. */
static const char *full_uri(const char *uri)
{
	static const char * const schemes[] = { "ip:", "usb:", "serial:", "xml:" };

	for (size_t i = 0; i < ARRAY_SIZE(schemes); i++) {
		if (!strncmp(uri, schemes[i], strlen(schemes[i])))
			return uri;
	}
	if (!*uri || strchr(uri, '/'))
		errx(EXIT_USAGE, "--uri takes HOST or ip:HOST, not '%s'", printable(forever, uri));

	return strcmp(uri, "local:") ? format("ip:%s", uri) : NULL;
}

static void take_uri(const char *text)
{
	options.uri = full_uri(text);
}

static const struct command_option list_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_JSON(&options.json),
	{ }
};

const struct command list_command = {
	.name = "list",
	.arguments = "",
	.summary = "show every axis with its position",
	.details = "",
	.options = list_options,
	.run = command_list,
};

static const struct command_option get_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_JSON(&options.json),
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
	.run = command_get,
};

static const struct command_option set_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ }
};

const struct command set_command = {
	.name = "set",
	.arguments = "AXIS NAME VALUE",
	.summary = "change a setting",
	.details =
		"A position needs a unit: 12.5mm, 12,5 mm, 0.5in, 90deg or 1250counts.\n"
		"'sikoctl get AXIS' shows the names.\n",
	.least_arguments = 3,
	.most_arguments = 4,
	.options = set_options,
	.run = command_set,
};

static const struct command_option calibrate_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_SAVE(&options.save),
	OPTION_FORCE(&options.force),
	{ }
};

const struct command calibrate_command = {
	.name = "calibrate",
	.arguments = "AXIS [VALUE]",
	.summary = "make the present position read VALUE",
	.details = "Without VALUE, the axis's calibration_value is used.\n",
	.least_arguments = 1,
	.most_arguments = 3,
	.options = calibrate_options,
	.run = command_calibrate,
};

static const struct command_option watch_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_JSON(&options.json),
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
		"It leaves the buffer alone, so it can run beside an application. q ends it.\n",
	.most_arguments = ANY_NUMBER,
	.options = watch_options,
	.run = command_watch,
};

static const struct command_option record_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_COUNT(&options.count),
	OPTION_DURATION(&options.seconds),
	{ "rate", "HZ", "sample at this rate meanwhile", 'r', { 1e6, FREQUENCY, 1 },
	  .number = &options.rate },
	{ "speed", NULL, "add each axis's speed", .flag = &options.speed },
	{ "unwrap", NULL, "add angles that go on past the wrap", .flag = &options.unwrap },
	{ "absolute-time", NULL, "add the date and time", .flag = &options.absolute_time },
	{ "own-time", NULL, "add each device's own timestamp", .flag = &options.own_time },
	{ "german", NULL, "with decimal commas and semicolons", .flag = &options.german },
	{ "plot", "FILE.svg", "also draw it, with gnuplot", .text = &options.plot },
	{ "wait", NULL, "go on through a replug, with empty cells", .flag = &options.wait },
	{ }
};

const struct command record_command = {
	.name = "record",
	.arguments = "[AXIS]...",
	.summary = "write the axes' scans as CSV",
	.details =
		"It writes to standard output. A failed reading is an empty cell. Each scan of\n"
		"the slowest device makes a row, and each other device adds its nearest scan.\n",
	.most_arguments = ANY_NUMBER,
	.options = record_options,
	.run = command_record,
};

static const struct command_option save_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	OPTION_FORCE(&options.force),
	{ }
};

const struct command save_command = {
	.name = "save",
	.arguments = "[FILE [AXIS]...]",
	.summary = "store the settings in a file",
	.details =
		"FILE is " SETTINGS_FILE " unless given, and - is standard output.\n"
		"Other axes in it stay, and the file as it was is kept as FILE.bak.\n",
	.most_arguments = ANY_NUMBER,
	.options = save_options,
	.run = command_save,
};

static const struct command_option restore_options[] = {
	OPTION_URI,
	OPTION_DEVICE,
	{ "dry-run", NULL, "only show what would change", 'n', .flag = &options.dry_run },
	OPTION_BOOT(&options.boot),
	{ "keep-zero", NULL, "leave the zero points as they are", .flag = &options.keep_zero },
	OPTION_FORCE(&options.force),
	{ }
};

const struct command restore_command = {
	.name = "restore",
	.arguments = "[FILE] [AXIS]...",
	.summary = "bring back stored settings",
	.details =
		"FILE is " SETTINGS_FILE " unless given, and - is standard input.\n"
		"Nothing is written unless the whole file fits the axes. --boot brings back\n"
		"only what the drivers hold, and writes no sensor.\n",
	.most_arguments = ANY_NUMBER,
	.options = restore_options,
	.run = command_restore,
};

static const struct command_option doctor_options[] = {
	OPTION_URI,
	OPTION_JSON(&options.json),
	{ }
};

const struct command doctor_command = {
	.name = "doctor",
	.arguments = "",
	.summary = "say why there is no data, and what to do",
	.details = "It only reads. It also holds " SETTINGS_FILE " against the axes.\n",
	.options = doctor_options,
	.run = command_doctor,
};
