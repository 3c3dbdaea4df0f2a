/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Text beyond ASCII, without the locale files and iconv modules that small boards lack. */
#ifndef SIKO_UNICODE_H
#define SIKO_UNICODE_H

#include "../pool.h"

/* Room for what put_folded() writes, and a zero byte */
#define FOLDED_SIZE	16

/* Length of the UTF-8 character that @text starts with, or 0 if it is malformed */
int utf8_length(const char *text);
bool is_utf8(const char *text);
/* Return the next character and step past it. A byte that is not UTF-8 is read as Windows-1252. */
u32 next_character(const char **text);
/* Return 0 if Windows-1252 lacks the character. */
u8 to_windows_1252(u32 code);
/* Write @code as UTF-8, which takes at most four bytes. Return the end of what was written. */
char *put_utf8(char *out, u32 code);
/*
 * Like put_utf8(), but in the "folded" form that is used for comparing: in lower case, and with
 * each accent as a separate character. This covers Latin, Greek and Cyrillic.
 */
char *put_folded(char *out, u32 code);
/* Return all of @text in the folded form. */
char *fold_text(struct pool *pool, const char *text);
/* The width in columns on a terminal */
int character_width(u32 code);
int text_width(const char *text);

#endif
