// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl service: read and set one device's settings, and run its actions. See models.c. */

#include <math.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/units.h"
#include "../cli/command.h"
#include "link.h"
#include "reply.h"

/* An AEA111/1 that has no position gives 99999998 or 99999999. */
#define NO_POSITION	99999998
/* After this many failed reads in a row, a listing ends unless the device still answers A0. */
#define MAX_FAILURES	4

static struct {
	const char *model;
	int timeout_ms;
	bool json;
	bool yes;
} options;

static struct service_link device;

static bool model_has(const struct service_item *item)
{
	return item->models & BIT(device.model - service_models);
}

static const struct service_item *item_named(const char *name)
{
	for (const struct service_item *item = service_items; item->name; item++) {
		if (model_has(item) && same_name(name, item->name))
			return item;
	}
	errx(EXIT_USAGE, "model %s has no '%s'; see 'sikoctl service %s names'", device.model->name,
	     printable(forever, name), device.port.path);
}

static struct scale count_size(const struct service_item *item)
{
	double mm = item->kind == SERVICE_POSITION ? device.model->count_mm : 0;

	return (struct scale){ LENGTH, mm };
}

/* Return NULL, or why there is no number. */
static const char *try_number(const char *command, bool hex, int *value)
{
	const char *problem, *reply = service_try(&device, command, &problem);

	if (!reply)
		return problem;
	if (!service_parse_number(reply, hex, value))
		return format("the reply to '%s' is '%s', not a number", command, reply);

	return NULL;
}

static int ask_number(const char *command, bool hex)
{
	int value = 0;
	const char *problem = try_number(command, hex, &value);

	if (problem)
		errx(EXIT_FAILED, "%s", problem);

	return value;
}

static const char *read_number(const struct service_item *item, int *value)
{
	const char *problem = try_number(item->read, item->kind == SERVICE_REGISTER, value);

	if (!problem && item->mask)
		*value = !!(*value & item->mask);

	return problem;
}

static const char *read_memory(const struct service_item *item)
{
	const char *dump = "";

	for (int address = 0; address <= item->max; address++)
		dump = format("%s%s%02x", dump, address ? " " : "",
			      ask_number(format(item->read, address), true));

	return dump;
}

static bool is_alias(const struct service_choice *choice, int value)
{
	return choice->alias && atoi(choice->alias) == value;
}

static const struct service_choice *choice_with(const struct service_item *item, int value,
						bool as_alias)
{
	for (const struct service_choice *choice = item->choices; choice->name; choice++) {
		if (as_alias ? is_alias(choice, value) : choice->value == value)
			return choice;
	}

	return NULL;
}

/* Return whether @value is the value of one choice and also the alias of a choice. */
static bool is_ambiguous(const struct service_item *item, int value)
{
	return item->kind == SERVICE_CHOICE && choice_with(item, value, false) &&
	       choice_with(item, value, true);
}

static bool means_no_position(const struct service_item *item, int value)
{
	return value >= NO_POSITION ||
	       (!item->write && device.model->no_position && value == device.model->no_position);
}

static const char *format_value(const struct service_item *item, int value)
{
	const struct service_choice *choice = item->choices;
	const char *text;

	switch (item->kind) {
	case SERVICE_POSITION:
		return means_no_position(item, value) ? "none" :
		       format_counts(forever, count_size(item), value);
	case SERVICE_CHOICE:
		choice = choice_with(item, value, false) ?: choice_with(item, value, true);
		return choice ? choice->name : format("unknown (%d)", value);
	case SERVICE_REGISTER:
		for (text = format("0x%02x", value); choice->name; choice++) {
			if (value & BIT(choice->value))
				text = format("%s %s", text, choice->name);
		}
		return text;
	default:
		return format("%d", value);
	}
}

/* Return the value, or NULL with the reason in @problem. */
static const char *read_item(const struct service_item *item, const char **problem)
{
	int value = 0;

	if (item->kind == SERVICE_TEXT)
		return service_try(&device, item->read, problem);
	if (item->kind == SERVICE_MEMORY)
		return read_memory(item);

	*problem = read_number(item, &value);
	if (*problem)
		return NULL;
	if (is_ambiguous(item, value))
		warnx("%s reads %d, which may also stand for %s; the device's menu tells",
		      item->name, value, choice_with(item, value, true)->name);

	return format_value(item, value);
}

static void report(const char *name, const char *value, bool first)
{
	if (options.json)
		printf("%s\"%s\": %s", first ? "{" : ",\n ", name, quote_json(forever, value));
	else
		printf("%-24s%s\n", name, value);
}

static const char *choice_names(const struct service_item *item)
{
	const char *names = item->choices->name;

	for (const struct service_choice *choice = item->choices + 1; choice->name; choice++)
		names = format("%s %s", names, choice->name);

	return names;
}

static const char *usage_of(const struct service_item *item)
{
	if (item->kind >= SERVICE_ACTION)
		return "do";
	if (item->kind == SERVICE_CHOICE)
		return format("%sset: %s", item->read ? "get, " : "", choice_names(item));
	if (item->write)
		return format("get, set: %d to %d%s", item->min, item->max,
			      item->kind == SERVICE_POSITION ? " counts" : "");

	return "get";
}

static int show_all(bool names)
{
	int status = EXIT_OK, failures = 0;
	const char *value, *problem;

	report("model", device.model->name, true);
	report("line", format("%d baud", device.baud), false);
	for (const struct service_item *item = service_items; item->name; item++) {
		if (!model_has(item) || (!names && (!item->read || item->kind == SERVICE_MEMORY)))
			continue;

		value = names ? usage_of(item) : read_item(item, &problem);
		if (value) {
			report(item->name, value, false);
			failures = 0;
			continue;
		}

		warnx("%s is left out: %s", item->name, problem);
		status = EXIT_FAULTS;
		if (++failures == MAX_FAILURES && !service_try(&device, "A0", &problem)) {
			warnx("the device has stopped answering");
			status = EXIT_FAILED;
			break;
		}
	}
	if (options.json)
		puts("}");

	return status;
}

static int print_value(const struct service_item *item, const char *value)
{
	if (options.json)
		printf("{\"%s\": %s}\n", item->name, quote_json(forever, value));
	else
		puts(value);

	return item->kind == SERVICE_POSITION && !strcmp(value, "none") ? EXIT_FAULTS : EXIT_OK;
}

static int get(const struct service_item *item)
{
	const char *value, *problem;

	if (!item->read)
		errx(EXIT_USAGE, "model %s has no command that reads %s", device.model->name,
		     item->name);

	value = read_item(item, &problem);
	if (!value)
		errx(EXIT_FAILED, "%s", problem);

	return print_value(item, value);
}

/* The command that changes one bit of an AEA111/1's register 0 and keeps the others */
static const char *register_command(const struct service_item *item, bool set)
{
	int bits = (ask_number(item->read, true) & ~item->mask) | (set ? item->mask : 0);
	char *command = format("R0_00000000");

	for (int bit = 0; bit < 8; bit++)
		command[10 - bit] += bits >> bit & 1;

	return command;
}

/* "0,1 mm" and "100 um" name the choice "0.1mm" too. */
static bool same_quantity(const char *typed, const char *name, enum dimension dimension)
{
	double given, wanted;

	return !parse_quantity(forever, typed, dimension, &given) &&
	       !parse_quantity(forever, name, dimension, &wanted) &&
	       fabs(given - wanted) <= wanted / 1e9;
}

static const struct service_choice *choice_named(const struct service_item *item, const char *text)
{
	for (const struct service_choice *choice = item->choices; choice->name; choice++) {
		if (same_text(text, choice->name) || same_quantity(text, choice->name, LENGTH) ||
		    same_quantity(text, choice->name, DURATION))
			return choice;
	}
	errx(EXIT_USAGE, "%s takes only: %s", item->name, choice_names(item));
}

/* Return the command that sets @item to @text, and the value that the device should then read. */
static struct service_choice wish_for(const struct service_item *item, const char *text)
{
	struct service_choice wish;
	const char *problem;
	s64 counts;

	if (item->kind == SERVICE_CHOICE) {
		wish = *choice_named(item, text);
		wish.command = wish.command ?: register_command(item, wish.value);

		return wish;
	}

	if (!item->write || item->kind >= SERVICE_ACTION)
		errx(EXIT_USAGE, "%s cannot be set", item->name);
	problem = parse_nearest(forever, text, count_size(item), &counts);
	if (!problem && (counts < item->min || counts > item->max))
		problem = format("out of the range %d to %d", item->min, item->max);
	if (problem)
		errx(EXIT_USAGE, "%s '%s': %s", item->name, printable(forever, text), problem);
	if (parse_counts(forever, text, count_size(item), &counts))
		warnx("%s %s lies between two counts; the nearest is taken, %s", item->name,
		      printable(forever, text), format_counts(forever, count_size(item), counts));

	return (struct service_choice){ format_value(item, counts), counts,
					format(item->write, (int)counts) };
}

static bool reads_as(const struct service_choice *wish, int value)
{
	return value == wish->value || is_alias(wish, value);
}

static void send_wish(const struct service_item *item, const struct service_choice *wish)
{
	const char *problem;

	if (!service_try(&device, wish->command, &problem) &&
	    (!wish->other_command || !service_try(&device, wish->other_command, &problem)))
		errx(EXIT_FAILED, "%s is not set: %s%s", item->name, problem,
		     device.model->variant ? "; set it in the device's menu" : "");
	if (!strcmp(item->name, "baud"))
		port_set_baud(device.port, wish->value);
}

static int set(const struct service_item *item, const char *text)
{
	struct service_choice wish = wish_for(item, text);
	const char *problem = "the device has no command to read it back";
	int before = 0, after = 0;
	bool known = item->read && !read_number(item, &before);

	if (known && reads_as(&wish, before) && !is_ambiguous(item, before))
		return print_value(item, wish.name);

	send_wish(item, &wish);
	if (item->read)
		problem = read_number(item, &after);
	/* The setting could be read before the write, so this failure is a real error. */
	if (problem && known)
		errx(EXIT_FAILED, "%s is acknowledged, but then %s", item->name, problem);
	if (problem) {
		warnx("%s is acknowledged; %s", item->name, problem);
		return EXIT_OK;
	}

	if (!reads_as(&wish, after))
		errx(EXIT_FAILED, "the device did not keep the value: %s is %s", item->name,
		     format_value(item, after));
	if (is_ambiguous(item, after) && (!known || before == after))
		warnx("%s is acknowledged, but reads %d as before; see the device's menu",
		      item->name, after);

	return print_value(item, wish.name);
}

static void confirm(const struct service_item *item)
{
	char answer[16];

	fprintf(stderr, "%s cannot be undone, and changes what this %s reads. Type yes to go on: ",
		item->name, device.model->name);
	if (!fgets(answer, sizeof(answer), stdin) ||
	    !same_text(strtok(answer, " \r\n") ?: "", "yes"))
		errx(EXIT_FAILED, "not confirmed, so nothing was sent");
}

static int act(const struct service_item *item)
{
	if (item->kind < SERVICE_ACTION)
		errx(EXIT_USAGE, "%s is no action", item->name);
	if (item->kind == SERVICE_DANGER && !options.yes)
		confirm(item);

	if (strcmp(item->name, "reset")) {
		service_ask(&device, item->write);
	} else {
		/* The device restarts without a reply. */
		service_send(&device, item->write);
		port_set_baud(device.port, device.baud);
	}
	if (!strcmp(item->name, "align"))
		warnx("move it towards its cable at up to 3 mm/s while status says aligning");

	return EXIT_OK;
}

static int run_service(char **args)
{
	const char *verb = args[1] ?: "";
	int count = 0;

	while (args[count])
		count++;
	if (!(count == 1 || (count == 2 && same_text(verb, "names")) ||
	      (count == 3 && (same_text(verb, "get") || same_text(verb, "do"))) ||
	      (count >= 4 && same_text(verb, "set"))))
		errx(EXIT_USAGE,
		     "after the port comes get NAME, set NAME VALUE, do ACTION or names");

	device = service_connect(args[0], options.model, options.timeout_ms);
	if (count <= 2)
		return show_all(count == 2);
	if (count >= 4)
		return set(item_named(args[2]), join(args + 3));

	return same_text(verb, "get") ? get(item_named(args[2])) : act(item_named(args[2]));
}

static const struct command_option service_options[] = {
	OPTION_JSON(&options.json),
	{ "model", "MODEL", "for a device whose reply is not known", .text = &options.model },
	{ "yes", NULL, "do not ask for confirmation", 'y', .flag = &options.yes },
	OPTION_TIMEOUT(&options.timeout_ms),
	{ }
};

const struct command service_command = {
	.name = "service",
	.arguments = "TTY [get NAME | set NAME VALUE | do ACTION | names]",
	.summary = "set up one device in its service mode",
	.details =
		"With TTY alone it shows all that can be read; 'names' lists what the model has.\n"
		"Example: sikoctl service /dev/ttyUSB0 set address 7\n",
	.least_arguments = 1,
	.most_arguments = 5,
	.options = service_options,
	.run = run_service,
};
