// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>

#include "names.h"
#include "unicode.h"

static const char * const synonyms[][2] = {
	{ "scale", "resolution" }, { "count_direction", "direction" }, { "calibbias", "offset" },
};

/* Pairs of an opening and a closing quote */
static const u32 quotes[][2] = {
	{ '"', '"' }, { '\'', '\'' }, { U'“', U'”' }, { U'„', U'“' },
	{ U'„', U'”' }, { U'”', U'”' }, { U'‘', U'’' }, { U'‚', U'‘' },
	{ U'«', U'»' }, { U'»', U'«' },
};

/* A part of a text: where its first and its last character start, and where it ends */
struct span {
	const char *first, *last, *end;
};

/* Reads a text byte by byte, in the form in which texts are compared. */
struct key_reader {
	struct span rest;
	u32 previous;
	char folded[FOLDED_SIZE];
	int used;	/* bytes of @folded that have been returned */
};

static bool is_among(u32 code, const char *set)
{
	while (*set) {
		if (next_character(&set) == code)
			return true;
	}

	return false;
}

/* Step past one character, and return its plain form, or 0 if it is invisible. */
static u32 next_plain(const char **text)
{
	u32 code = next_character(text);

	if (code < 0x80)
		return code == '\t' ? ' ' : code;
	if (is_among(code, "\u00a0\u2007\u2009\u202f\u3000"))
		return ' ';
	if (is_among(code, "\u2010\u2011\u2012\u2013\u2014\u2212"))
		return '-';

	return is_among(code, "\u00ad\u200b\u200e\u200f\u2060\ufeff") ? 0 : code;
}

static struct span without_outer_spaces(const char *text, const char *end)
{
	struct span span = { end, end, end };

	while (text < end) {
		const char *start = text;
		u32 code = next_plain(&text);

		if (!code || code == ' ')
			continue;
		if (span.first == end)
			span.first = start;
		span.last = start;
		span.end = text;
	}

	return span;
}

static struct span without_outer_quotes(const char *text)
{
	struct span span = without_outer_spaces(text, text + strlen(text));
	const char *inner = span.first, *last = span.last;
	u32 opening, closing;

	if (span.first == span.last)
		return span;

	opening = next_character(&inner);
	closing = next_character(&last);
	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
		if (opening == quotes[i][0] && closing == quotes[i][1])
			return without_outer_spaces(inner, span.last);
	}

	return span;
}

/* Take the first visible character off @span; 0 if there is none. */
static u32 take_character(struct span *span)
{
	u32 code = 0;

	while (!code && span->first < span->end)
		code = next_plain(&span->first);

	return code;
}

char *plain_text(struct pool *pool, const char *typed)
{
	char *text = pool_alloc(pool, strlen(typed) + 1, 3), *out = text;
	struct span span = without_outer_quotes(typed);
	u32 code;

	if (!text)
		return pool->no_text;
	while ((code = take_character(&span)))
		out = put_utf8(out, code);

	return text;
}

static char next_key_byte(struct key_reader *reader)
{
	char byte;

	if (!reader->folded[reader->used]) {
		u32 code;

		do {
			code = take_character(&reader->rest);
		} while (code == ' ' && reader->previous == ' ');
		if (!code)
			return 0;
		*put_folded(reader->folded, code) = 0;
		reader->previous = code;
		reader->used = 0;
	}
	byte = reader->folded[reader->used++];

	return byte == '_' || byte == ' ' ? '-' : byte;
}

bool same_text(const char *typed, const char *text)
{
	struct key_reader left = { without_outer_quotes(typed) };
	struct key_reader right = { without_outer_quotes(text) };
	char byte;

	do {
		byte = next_key_byte(&left);
		if (byte != next_key_byte(&right))
			return false;
	} while (byte);

	return true;
}

char *text_key(struct pool *pool, const char *typed)
{
	struct key_reader measure = { without_outer_quotes(typed) }, reader = measure;
	size_t len = 0;
	char *key;

	while (next_key_byte(&measure))
		len++;
	key = pool_alloc(pool, len + 1, 1);
	for (size_t i = 0; key && i < len; i++)
		key[i] = next_key_byte(&reader);

	return key ?: pool->no_text;
}

char *name_key(struct pool *pool, const char *typed)
{
	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++) {
		if (same_text(typed, synonyms[i][1]))
			return text_key(pool, synonyms[i][0]);
	}

	return text_key(pool, typed);
}

bool same_name(const char *typed, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++) {
		for (int side = 0; side < 2; side++) {
			if (same_text(name, synonyms[i][side]) &&
			    same_text(typed, synonyms[i][!side]))
				return true;
		}
	}

	return same_text(typed, name);
}

int bus_address(const char *typed)
{
	struct span span = without_outer_quotes(typed);
	int address = 0, digits = 0;
	u32 code;

	while ((code = take_character(&span))) {
		if (code < '0' || code > '9' || ++digits > 3)
			return 0;
		address = 10 * address + code - '0';
	}

	return address <= 31 ? address : 0;
}

enum fit label_fit(const char *typed, const char *label, int address)
{
	if (!strcmp(typed, label))
		return FIT_EXACT;
	if (same_text(typed, label))
		return FIT_SPELLING;

	return address && bus_address(typed) == address ? FIT_ADDRESS : FIT_NONE;
}
