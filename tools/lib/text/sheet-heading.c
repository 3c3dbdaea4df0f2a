// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>
#include <strings.h>

#include "names.h"
#include "quote.h"
#include "sheet-heading.h"
#include "units.h"

/* What may stand between a name and a unit that has no brackets */
#define JOINERS		" _/,"

static const char * const brackets[][2] = {
	{ "[", "]" }, { "(", ")" }, { "\uff3b", "\uff3d" }, { "\uff08", "\uff09" },
};

static bool is_unit(const char *text)
{
	for (enum dimension dimension = 0; dimension < FREQUENCY; dimension++) {
		if (scale_convert(&(struct scale){ dimension }, text))
			return true;
	}

	return !strcasecmp(text, "counts");
}

/* Where @end starts, if @text ends with it in any letter case; otherwise NULL */
static char *ending(char *text, const char *end)
{
	size_t len = strlen(text);

	return len >= strlen(end) && !strcasecmp(text + len - strlen(end), end) ?
	       text + len - strlen(end) : NULL;
}

/* These two cut the unit off the end of @text and return it, or return NULL. */
static const char *cut_bracketed_unit(char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(brackets); i++) {
		char *closing = ending(text, brackets[i][1]), *opening = NULL;

		for (char *at = text; closing && (at = strstr(at, brackets[i][0])); at++)
			opening = at;
		if (opening) {
			*closing = 0;
			*opening = 0;
			return trim(opening + strlen(brackets[i][0]));
		}
	}

	return NULL;
}

static const char *cut_joined_unit(char *text)
{
	char *joiner = text;

	while ((joiner = strpbrk(joiner, JOINERS)) && !is_unit(joiner + 1))
		joiner++;
	if (!joiner)
		return NULL;

	*joiner = 0;

	return joiner + 1;
}

/* Cut off what joined the unit to the name, such as the " in " of "lift in mm". */
static void cut_joiners(char *name)
{
	char *end = name + strlen(name);

	while (end > name && strchr(JOINERS, end[-1]))
		*--end = 0;
	end = ending(name, " in") ?: ending(name, "_in");
	if (end)
		*end = 0;
}

static bool is_name(const struct sheet *sheet, const char *text)
{
	return sheet->is_name && sheet->is_name(text, sheet->is_name_data);
}

struct sheet_column heading_split(const struct sheet *sheet, const char *heading)
{
	char *name = plain_text(sheet->pool, unguard_formula(heading));
	const char *unit;

	for (char *end = name; (end = strpbrk(end, "\r\n"));)
		*end = ' ';

	unit = is_name(sheet, name) ? NULL : cut_bracketed_unit(name) ?: cut_joined_unit(name);
	if (unit && !is_name(sheet, trim(name)))
		cut_joiners(name);

	return (struct sheet_column){ name, unit ?: "" };
}

const char *heading_lone_unit(struct pool *pool, const char *cell)
{
	struct sheet_column parts = heading_split(&(struct sheet){ pool }, cell);
	const char *unit = *parts.name ? cell : parts.unit;

	return is_unit(unit) ? unit : NULL;
}
