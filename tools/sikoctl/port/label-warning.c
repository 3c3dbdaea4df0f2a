// SPDX-License-Identifier: GPL-2.0-only
/* Warning of a label that seems to contain a mistyped key or a comment. */

#include <ctype.h>

#include "../../../drivers/portable/spelling.h"
#include "../../lib/text/lines.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "label-warning.h"
#include "sensor-text.h"

#define DIGITS	"0123456789"

/*
 * Return the key that @text seems to start with, or NULL. After a comma, a word is more readily
 * taken for a key than after a space or a semicolon.
 */
static const char *likely_key(const char *text, bool after_comma)
{
	size_t len = strcspn(text, ",;#=:" DIGITS);
	const char *rest = text + len + (text[len] == ':');
	struct spelling spelling = { trim(pool_format(forever, "%.*s", (int)len, text)) };
	bool has_value = *rest == '=' || (after_comma && isdigit((u8)rest[strspn(rest, " ")]));

	for (enum key key = 0; key < KEYS; key++) {
		if (has_value || key_flags[key])
			spelling_consider(&spelling, key_names[key]);
	}

	/* After a space, a part of a key is just a word, as in "axis calibration". */
	if (spelling.likely && !after_comma && strlen(spelling.typed) + 1 < strlen(spelling.likely))
		return NULL;

	return spelling.likely;
}

static const char *swallowed_key(const char *label)
{
	for (const char *mark = strpbrk(label, ",; "); mark; mark = strpbrk(mark + 1, ",; ")) {
		const char *key = likely_key(mark + 1, *mark == ',');

		if (key)
			return key;
	}

	return NULL;
}

/* Return whether @label seems to contain a comment. In "axis#2", the # only starts a number. */
static bool has_comment(const char *label)
{
	const char *hash = strrchr(label, '#');

	return strchr(label, ';') || strstr(label, "//") || (hash && !isdigit((u8)hash[1]));
}

static bool is_quoted(const char *label, const char *typed)
{
	return strstr(typed, pool_format(forever, "\"%s\"", label)) ||
	       strstr(typed, pool_format(forever, "'%s'", label));
}

const char *label_warning(const char *label, const char *typed)
{
	const char *key = swallowed_key(label), *advice;

	if (key)
		advice = pool_format(forever, "did you mean the key %s, after a comma?", key);
	else if (strchr(strchrnul(label, ','), '='))
		advice = "what follows its comma is no key";
	else if (has_comment(label) && !is_quoted(label, typed))
		advice = "start a comment with a space and #, or put the label in quotes";
	else
		return NULL;

	return pool_format(forever, "all of '%s' is taken as the label; %s",
			   printable(forever, label), advice);
}

void warn_of_label(const char *label, const char *typed)
{
	const char *warning = label_warning(label, typed);

	if (warning)
		warnx("%s", warning);
}
