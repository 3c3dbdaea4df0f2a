// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../text/names.h"
#include "table-text.h"

#define SYNTAX	"a table is 'off', or up to 128 points in whole counts: (COUNT ERROR, COUNT ERROR)"

static const char * const mistakes[] = {
	[CORRECTION_OUTSIDE] = "is at a count that this encoder does not have",
	[CORRECTION_UNORDERED] = "is not at a higher count than the point before",
	[CORRECTION_TOO_LONG] = "is a whole range or more past the first point",
	[CORRECTION_HUGE_ERROR] = "has an error of a whole range or more",
	[CORRECTION_BACKWARDS] = "would make the position run backwards",
	[CORRECTION_BACKWARDS_ROUND] = "would make the position run backwards into the next turn",
};

/* Give @text as lines, the way sysfs has it. Return NULL, or what is wrong. */
static const char *split_into_lines(struct pool *pool, const char *text, char **lines)
{
	char *points = plain_text(pool, text), *end = points + strlen(points), *comma;

	*lines = points;
	if (*points != '(')
		return strchr(points, ',') ? SYNTAX : NULL;
	if (end[-1] != ')')
		return "the ) is missing, so the table may be cut short";

	end[-1] = 0;
	*lines = points + 1;
	while ((comma = strchr(points, ',')))
		*comma = '\n';

	return NULL;
}

const char *table_parse(struct pool *pool, const struct siko_axis *axis, const char *text,
			struct correction *table)
{
	enum correction_mistake mistake;
	const char *problem;
	unsigned int index;
	char *lines;
	int ret;

	ret = encoder_read_counts(axis, &table->first, &table->range);
	if (ret)
		return error_advice(axis->context, ret);
	table->repeats = attribute_integer(axis, NAME_CORRECTION_REPEATS);

	problem = split_into_lines(pool, text, &lines);
	if (problem)
		return problem;
	if (correction_parse(table, same_text(text, CORRECTION_OFF) ? CORRECTION_OFF : lines))
		return SYNTAX;
	mistake = correction_check(table, &index);

	return mistake ? pool_format(pool, "point %u %s", index + 1, mistakes[mistake]) : NULL;
}

const char *table_parse_value(struct pool *pool, const struct siko_axis *axis, const char *text,
			      const char **value)
{
	char lines[CORRECTION_TEXT_SIZE];
	struct correction table;
	const char *problem = table_parse(pool, axis, text, &table);
	int len = problem ? 0 : correction_format(&table, lines);

	if (len <= 0)
		return problem ?: "the table is too long";
	/* A value has no final newline. */
	*value = pool_format(pool, "%.*s", len - 1, lines);

	return NULL;
}

const char *table_in_one_line(struct pool *pool, const char *value)
{
	char *text, *end;

	if (!strcmp(value, CORRECTION_OFF))
		return value;

	text = pool_alloc(pool, strlen(value) + sizeof("()"), 2);
	if (!text)
		return "";
	for (end = stpcpy(text, "("); *value; value++)
		end = *value == '\n' ? stpcpy(end, ", ") : mempcpy(end, value, 1);
	*end = ')';

	return text;
}

const char *table_summary(struct pool *pool, const char *value)
{
	s64 error, least = INT64_MAX, most = INT64_MIN;
	int points = 0, len;

	for (; sscanf(value, "%*s %lld%n", &error, &len) == 1; value += len, points++) {
		least = error < least ? error : least;
		most = error > most ? error : most;
	}
	if (!points)
		return value;

	return pool_format(pool, "%d point%s (errors from %lld to %lld counts)", points,
			   points == 1 ? "" : "s", least, most);
}
