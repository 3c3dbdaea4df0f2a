/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Quoting a user's text for JSON, CSV, a shell and so on, so that it is never run as code. */
#ifndef SIKO_QUOTE_H
#define SIKO_QUOTE_H

#include "../pool.h"

char *quote_json(struct pool *pool, const char *text);
/* A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands before it. */
const char *guard_formula(struct pool *pool, const char *text);
const char *unguard_formula(const char *cell);
char *quote_csv(struct pool *pool, const char *text);
char *quote_dts(struct pool *pool, const char *text);
char *quote_gnuplot(struct pool *pool, const char *text);
/* Quote @text as one shell word, for a command that a message suggests. */
char *quote_shell(struct pool *pool, const char *text);
/* Replace control characters and malformed bytes with "?", so that @text is safe to print. */
char *printable(struct pool *pool, const char *text);

#endif
