// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "names.h"
#include "table-text.h"

/* With at most 18 digits, a number cannot overflow. */
#define POINT_FORMAT	"%18lld%*[ ]%18lld %n"

static const char *parse_points(struct pool *pool, char *rest, const char **value)
{
	char *text = pool_alloc(pool, strlen(rest) + 1, 1), *end = text;

	for (int number = 1; text && rest; number++) {
		const char *point = strsep(&rest, ",\n");
		s64 count, error;
		int len = 0;

		if (sscanf(point, POINT_FORMAT, &count, &error, &len) != 2 || point[len])
			return pool_format(pool, "point %d is not COUNT ERROR, in whole counts",
					   number);
		end += sprintf(end, "%s%lld %lld", end > text ? "\n" : "", count, error);
	}
	*value = text ?: "";

	return NULL;
}

const char *table_parse(struct pool *pool, const char *text, const char **value)
{
	char *points = plain_text(pool, text), *last = points + strlen(points) - !!*points;

	if (same_text(points, TABLE_OFF)) {
		*value = TABLE_OFF;
		return NULL;
	}
	if (*points != '(' && strchr(points, ','))
		return "a table is written (COUNT ERROR, COUNT ERROR, ...)";
	if (*points == '(' && *last != ')')
		return "the ) is missing, so the table may be cut short";
	if (*points == '(' || *last == '\n')
		*last = 0;

	return parse_points(pool, points + (*points == '('), value);
}

const char *table_in_one_line(struct pool *pool, const char *value)
{
	char *text, *end;

	if (!strcmp(value, TABLE_OFF))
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

	return pool_format(pool, "%d point%s, with errors from %lld to %lld counts", points,
			   points == 1 ? "" : "s", least, most);
}
