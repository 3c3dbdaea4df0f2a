// SPDX-License-Identifier: GPL-2.0-only
/* Printing sikod's messages, and leaving out repeats. */

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../lib/text/quote.h"
#include "log.h"

static __printf(2, 0) void say(struct log_subject *subject, const char *text, va_list args)
{
	SCOPED_POOL pool = TEXT_POOL;
	char line[LOG_SIZE];

	vsnprintf(line, sizeof(line), text, args);
	if (!strcmp(line, subject->last))
		return;

	memcpy(subject->last, line, sizeof(line));
	fprintf(stderr, "sikod: %s\n", printable(&pool, line));
}

void log_line(const char *text, ...)
{
	va_list args;

	va_start(args, text);
	say(&(struct log_subject){ }, text, args);
	va_end(args);
}

void log_news(struct log_subject *subject, const char *text, ...)
{
	va_list args;

	va_start(args, text);
	say(subject, text, args);
	va_end(args);
}

void out_of_memory(void)
{
	fputs("sikod: out of memory\n", stderr);
	_exit(EXIT_FAILED);
}
