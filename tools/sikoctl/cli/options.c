// SPDX-License-Identifier: GPL-2.0-only
/* Parsing the value of one option, and printing its line of help. */

#include <math.h>

#include "../../lib/text/quote.h"
#include "options.h"

const struct command_option *find_option(const struct command_option *options, const char *name)
{
	for (const struct command_option *option = options; option->name; option++) {
		if (!strcmp(option->name, name))
			return option;
	}

	return NULL;
}

static double parse_number(const struct command_option *option, const char *text)
{
	struct number_range range = option->range;
	const char *problem, *rest = "";
	bool whole = range.unit < 1;
	double value = 0;

	if (range.unit)
		problem = parse_measure(forever, text, range.dimension, range.unit, &value);
	else
		problem = parse_decimal(forever, text, &value, &rest);

	if (problem || *rest || value <= 0 || value > range.most ||
	    (whole && value != floor(value)))
		errx(EXIT_USAGE, "--%s takes a %snumber above 0 and up to %.0f, not '%s'%s%s",
		     option->name, whole ? "whole " : "", range.most, printable(forever, text),
		     problem ? ": " : "", problem ?: "");

	return value;
}

void store_option(const struct command_option *option, const char *text)
{
	if (option->flag)
		*option->flag = true;
	else if (option->text)
		*option->text = option->convert ? option->convert(text) : text;
	else if (option->number)
		*option->number = parse_number(option, text);
	else if (option->rounded_up)
		*option->rounded_up = ceil(parse_number(option, text));
	else
		option->take(text);
}

void print_option(const struct command_option *option)
{
	const char *synopsis = format("--%s %s", option->name, option->value_name ?: "");

	if (option->letter)
		synopsis = format("-%c, %s", option->letter, synopsis);
	printf("  %-24s %s\n", synopsis, option->help);
}
