// SPDX-License-Identifier: GPL-2.0-only
/* Parsing and checking each kind of value in sikod.conf. */

#include <arpa/inet.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/text/names.h"
#include "../lib/text/unicode.h"
#include "config-values.h"

/* In hertz. Every bus offers this rate. */
#define HIGHEST_RATE	200
#define SHORTEST_TOKEN	16
#define TOKEN_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~+/="

const char *parse_text(const struct value *value, void *field)
{
	*(const char **)field = value->text;

	return strlen(value->text) < NAME_SIZE ? NULL : "it is longer than 255 bytes";
}

const char *parse_path(const struct value *value, void *field)
{
	return access(value->text, R_OK) ? strerror(errno) : parse_text(value, field);
}

const char *parse_ip_address(const struct value *value, void *field)
{
	struct in6_addr address;

	if (!inet_pton(AF_INET, value->text, &address) &&
	    !inet_pton(AF_INET6, value->text, &address))
		return "give an IP address of this board, or 0.0.0.0 for all of them";

	return parse_text(value, field);
}

/* The token is sent in an HTTP header, so only certain characters are allowed. */
const char *parse_token(const struct value *value, void *field)
{
	size_t len = strlen(value->text);

	if (len < SHORTEST_TOKEN || strspn(value->text, TOKEN_LETTERS) != len)
		return "give 16 or more of the letters a to z, digits and -._~+/=";

	return parse_text(value, field);
}

const char *parse_prefix(const struct value *value, void *field)
{
	const char *text = value->text;

	if (strpbrk(text, "+#") || *text == '$' || text[strlen(text) - 1] == '/' || !is_utf8(text))
		return "a topic is UTF-8, has no + or #, and neither starts with $ nor ends with /";

	return parse_text(value, field);
}

/* The axis may be absent, so learn what it measures from the units that its slot gives. */
static const char *note_dimension(const struct value *value, const char *unit)
{
	struct slot *slot = value->slot;

	for (enum dimension dimension = LENGTH; dimension <= PIECES; dimension++) {
		if (!scale_convert(&(struct scale){ dimension }, unit))
			continue;
		if (slot->dimension != DIMENSIONS && slot->dimension != dimension)
			return "it measures something else than this slot's other units";
		slot->dimension = dimension;
		return NULL;
	}

	return "give the unit of a position, such as mm, um, in, deg or rev";
}

const char *parse_unit(const struct value *value, void *field)
{
	return note_dimension(value, value->text) ?: parse_text(value, field);
}

const char *parse_dead_band(const struct value *value, void *field)
{
	const char *unit, *problem;
	double *amount = field;

	problem = parse_decimal(value->pool, value->text, amount, &unit) ?:
		  note_dimension(value, unit) ?:
		  parse_quantity(value->pool, value->text, value->slot->dimension, amount);

	return problem ?: *amount < 0 ? "it cannot be negative" : NULL;
}

const char *parse_step(const struct value *value, void *field)
{
	return parse_dead_band(value, field) ?: *(double *)field ? NULL : "it cannot be 0";
}

const char *parse_rate(const struct value *value, void *field)
{
	double *rate = field;

	return parse_measure(value->pool, value->text, FREQUENCY, 1, rate) ?:
	       *rate >= 0.1 && *rate <= HIGHEST_RATE ? NULL : "give 0.1 Hz to 200 Hz";
}

const char *parse_age(const struct value *value, void *field)
{
	double *age = field;

	return parse_quantity(value->pool, value->text, DURATION, age) ?:
	       *age >= 0.01 && *age <= 60 ? NULL : "give 10 ms to 60 s";
}

const char *parse_port(const struct value *value, void *field)
{
	char *end;
	long port = strtol(value->text, &end, 10);

	*(int *)field = port;

	return !*end && port >= 1 && port <= UINT16_MAX ? NULL : "give a number from 1 to 65535";
}

const char *parse_switch(const struct value *value, void *field)
{
	*(bool *)field = same_text(value->text, "yes");

	return *(bool *)field || same_text(value->text, "no") ? NULL : "give yes or no";
}
