// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>

#include "lines.h"
#include "unicode.h"

#define BYTE_ORDER_MARK	"\ufeff"

static const char * const blanks[] = { " ", "\t", "\u00a0", "\u200b", BYTE_ORDER_MARK };

static char *from_utf16(char *out, const u8 *bytes, size_t len, bool big_endian)
{
	u32 high = 0;

	for (size_t i = 0; i + 1 < len; i += 2) {
		u32 unit = bytes[i + big_endian] | bytes[i + !big_endian] << 8;

		if (high && (unit & 0xfc00) == 0xdc00)
			out = put_utf8(out, 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff)));
		else if ((unit & 0xfc00) != 0xd800)
			out = put_utf8(out, unit);
		high = (unit & 0xfc00) == 0xd800 ? unit : 0;
	}

	return out;
}

void lines_open(struct pool *pool, struct lines *lines, const u8 *bytes, size_t len)
{
	/* The first character is ASCII, so a zero byte reveals UTF-16 without a byte-order mark. */
	bool little = len >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !bytes[1]);
	bool big = len >= 2 && (!memcmp(bytes, "\xfe\xff", 2) || !bytes[0]);
	char *text = pool_alloc(pool, len + 1, 2), *end;

	*lines = (struct lines){ text };
	if (!text)
		return;

	end = little || big ? from_utf16(text, bytes, len, big) : mempcpy(text, bytes, len);
	/* DOS editors end a file with Ctrl-Z. */
	if (end > text && end[-1] == '\x1a')
		end--;
	*end = 0;
	lines->end = end;
	lines->encoding = big ? ENCODING_UTF16_BE : little ? ENCODING_UTF16_LE : ENCODING_UTF8;
}

/* Length of the blank that @text starts with, or 0 */
static size_t blank_length(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++) {
		if (!strncmp(text, blanks[i], strlen(blanks[i])))
			return strlen(blanks[i]);
	}

	/* The no-break space of Windows-1252 */
	return *text == '\xa0';
}

const char *skip_blanks(const char *text)
{
	while (blank_length(text))
		text += blank_length(text);

	return text;
}

const char *trimmed(const char *text, size_t *len)
{
	text = skip_blanks(text);
	*len = 0;
	for (const char *at = text; *at;) {
		bool blank = blank_length(at);

		at += utf8_length(at) ?: 1;
		if (!blank)
			*len = at - text;
	}

	return text;
}

char *trim(char *text)
{
	size_t len;

	text += trimmed(text, &len) - text;
	text[len] = 0;

	return text;
}

char *lines_next(struct lines *lines)
{
	char *line = lines->rest, *end;

	if (!line)
		return NULL;

	end = line;
	while (end < lines->end && *end != '\r' && *end != '\n')
		end++;
	lines->binary = memchr(line, 0, end - line);
	lines->rest = *end ? end + 1 + !strncmp(end, "\r\n", 2) : NULL;
	lines->number++;
	*end = 0;

	return trim(line);
}
