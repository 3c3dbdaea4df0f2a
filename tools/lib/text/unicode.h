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
/* Step past one character. A byte that is no UTF-8 is taken for Windows-1252. */
u32 next_character(const char **text);
/* 0 if that code page lacks the character */
u8 to_windows_1252(u32 code);
/* Return the end of what was written, at most four bytes. */
char *put_utf8(char *out, u32 code);
/* The same in lower case and with its accents apart, for Latin, Greek and Cyrillic */
char *put_folded(char *out, u32 code);
/* All of @text in that form */
char *fold_text(struct pool *pool, const char *text);
/* Columns on a terminal */
int character_width(u32 code);
int text_width(const char *text);

#endif
