/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lines of a text file, however an editor has saved it. */
#ifndef SIKO_LINES_H
#define SIKO_LINES_H

#include "../pool.h"

enum encoding { ENCODING_UTF8, ENCODING_UTF16_LE, ENCODING_UTF16_BE, ENCODING_WINDOWS_1252 };

struct lines {
	char *rest;
	char *end;
	int number;	/* of the line that was returned last */
	bool binary;	/* that line has a zero byte, and was returned only up to there */
	enum encoding encoding;	/* ENCODING_UTF8 for any file that is not in UTF-16 */
};

/*
 * Start to read @bytes. UTF-16 is converted to UTF-8, and any other bytes stay as they are. If
 * memory runs out, there are no lines.
 */
void lines_open(struct pool *pool, struct lines *lines, const u8 *bytes, size_t len);
/* The next line without its end and its outer blanks, or NULL after the last */
char *lines_next(struct lines *lines);
const char *skip_blanks(const char *text);
/* Return the start of @text and its @len without outer blanks. No-break spaces count as blanks. */
const char *trimmed(const char *text, size_t *len);
/* Cut the outer blanks off @text, in place. */
char *trim(char *text);

#endif
