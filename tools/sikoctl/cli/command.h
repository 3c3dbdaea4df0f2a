/* SPDX-License-Identifier: GPL-2.0-only */
/* How a command describes itself and its options. */
#ifndef SIKOCTL_COMMAND_H
#define SIKOCTL_COMMAND_H

#include "../../lib/text/units.h"
#include "support.h"

#define ANY_NUMBER	1000

/* A number above 0 and up to @most */
struct number_range {
	double most;
	enum dimension dimension;
	/*
	 * What a 1 without a unit means, in seconds or hertz; 0 for a number that takes no unit. If
	 * @unit is less than 1, the user must give a whole number.
	 */
	double unit;
};

/*
 * An option may stand before the command's name, so it is read before the command is known. Options
 * with the same name must therefore take the same kind of value in every command.
 */
struct command_option {
	const char *name;
	const char *value_name;	/* NULL if it takes no value */
	const char *help;
	char letter;		/* its short form, or 0 */
	struct number_range range;			/* for a number */
	const char *(*convert)(const char *text);	/* for a text; optional */

	/* Where the value goes. Set exactly one of these members. */
	bool *flag;
	const char **text;
	double *number;
	int *rounded_up;
	void (*take)(const char *text);
};

struct command {
	const char *name;
	const char *arguments, *summary, *details;
	int least_arguments, most_arguments;
	const struct command_option *options;	/* the last has no name */
	/* Run the command and return an exit code. @args ends with NULL. */
	int (*run)(char **args);
};

/* The options that several commands have */
#define OPTION_JSON(to)		{ "json", NULL, "report in JSON", .flag = to }
#define OPTION_SAVE(to)		{ "save", NULL, "store the result for the next boot", .flag = to }
#define OPTION_BOOT(to)		{ "boot", NULL, "as udev and systemd run it", .flag = to }
#define OPTION_FORCE(to) \
	{ "force", NULL, "go ahead where a message asks for this", .flag = to }
#define OPTION_COUNT(to) \
	{ "count", "N", "stop after N readings", 'c', { 1e15 }, .number = to }
#define OPTION_DURATION(to) \
	{ "duration", "SECONDS", "stop after that long", 'd', { 1e9, DURATION, 1 }, .number = to }
#define OPTION_TIMEOUT(to) \
	{ "timeout", "MS", "wait this long for each reply", \
	  .range = { 10000, DURATION, 0.001 }, .rounded_up = to }
#define OPTION_REPLY_GAP(to) \
	{ "reply-gap-us", "US", "keep this silence after each reply", \
	  .range = { 100000, DURATION, 0.000001 }, .rounded_up = to }

extern const struct command list_command, get_command, set_command, calibrate_command,
	uncalibrate_command, trim_command, correct_command, watch_command, record_command,
	recipe_command, save_command, restore_command, scan_command, survey_command,
	attach_command, service_command, doctor_command;

#endif
