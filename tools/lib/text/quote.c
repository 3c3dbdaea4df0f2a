// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdio.h>
#include <string.h>

#include "quote.h"
#include "unicode.h"

static bool is_control(const u8 *text)
{
	return text[0] < ' ' || text[0] == 0x7f || (text[0] == 0xc2 && text[1] < 0xa0);
}

/*
 * Copy @text between @start and @end. A control character or a malformed byte is printed with the
 * format @escape. @prefix is put before each character that is in @special.
 */
static char *quote(struct pool *pool, const char *text, const char *start, const char *end,
		   const char *special, char prefix, const char *escape)
{
	char *result = pool_alloc(pool, strlen(text) + 1, 6), *out;

	if (!result)
		return pool->no_text;

	out = stpcpy(result, start);
	for (const u8 *in = (const u8 *)text; *in;) {
		int len = utf8_length((const char *)in);

		if (!len || is_control(in)) {
			out += sprintf(out, escape, *in++);
			continue;
		}
		if (strchr(special, *in))
			*out++ = prefix;
		out = mempcpy(out, in, len);
		in += len;
	}
	stpcpy(out, end);

	return result;
}

char *quote_json(struct pool *pool, const char *text)
{
	return quote(pool, text, "\"", "\"", "\"\\", '\\', "\\u%04x");
}

/* Skip apostrophes, so that unguard_formula() also restores a text such as "'=1" exactly. */
static bool looks_like_formula(const char *text)
{
	text += strspn(text, "'");

	return *text && strchr("=+-@", *text);
}

const char *guard_formula(struct pool *pool, const char *text)
{
	return looks_like_formula(text) ? pool_format(pool, "'%s", text) : text;
}

const char *unguard_formula(const char *cell)
{
	return cell + (*cell == '\'' && looks_like_formula(cell));
}

char *quote_csv(struct pool *pool, const char *text)
{
	return quote(pool, guard_formula(pool, text), "\"", "\"", "\"", '"', "?");
}

char *quote_dts(struct pool *pool, const char *text)
{
	return quote(pool, text, "\"", "\"", "\"\\", '\\', "\\%03o");
}

/* Between double quotes, gnuplot would run what stands in backquotes. */
char *quote_gnuplot(struct pool *pool, const char *text)
{
	return quote(pool, text, "'", "'", "'", '\'', "?");
}

char *quote_shell(struct pool *pool, const char *text)
{
	return quote(pool, text, "", "", " !\"#$&'()*;<>?[\\]^`{|}~", '\\', "\\?");
}

char *printable(struct pool *pool, const char *text)
{
	return quote(pool, text, "", "", "", 0, "?");
}
