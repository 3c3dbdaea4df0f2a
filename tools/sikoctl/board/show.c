// SPDX-License-Identifier: GPL-2.0-only
/* The unit and the limit state that are shown with a position. */

#include "../../lib/axis/attribute.h"
#include "../../lib/text/quote.h"
#include "show.h"

const char *checked_unit(const char *name)
{
	for (enum dimension dimension = LENGTH; dimension <= PIECES; dimension++) {
		if (scale_convert(&(struct scale){ dimension }, name))
			return name;
	}

	errx(EXIT_USAGE, "--unit takes the unit of a position, such as in, um or rev, not '%s'",
	     printable(forever, name));
}

struct scale scale_in(struct scale scale, const char *unit)
{
	if (unit)
		scale_convert(&scale, unit);

	return scale;
}

const struct limit_state *limit_state_of(const struct siko_axis *axis)
{
	static const struct limit_state unknown = { "unknown" }, states[] = {
		{ "none" },
		{ "rising", "rising-limit" },
		{ "falling", "falling-limit" },
		{ "rising falling", "both-limits" },
	};
	char value[VALUE_SIZE];

	if (attribute_read(axis, "limit", value))
		return &unknown;

	for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
		if (!strcmp(value, states[i].name))
			return &states[i];
	}

	return &unknown;
}
