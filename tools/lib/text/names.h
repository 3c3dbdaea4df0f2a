/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The one reader of names, labels and words, for the command line and for files. */
#ifndef SIKO_NAMES_H
#define SIKO_NAMES_H

#include "../pool.h"

/*
 * @typed in UTF-8, with plain spaces and dashes, and without the spaces and the
 * pair of quotes around it.
 */
char *plain_text(struct pool *pool, const char *typed);
/* Two texts have equal keys if they are the same_text(), or the same_name(). */
char *text_key(struct pool *pool, const char *typed);
char *name_key(struct pool *pool, const char *typed);

/* The functions below need no memory, so they cannot fail. */

/* Equal as plain text but for letter case, the form of accents, and '-', '_' or ' ' */
bool same_text(const char *typed, const char *text);
/* The same for a setting's name, which may have a second one: scale is resolution. */
bool same_name(const char *typed, const char *name);
/* 1 to 31, or 0 if @typed is no bus address */
int bus_address(const char *typed);

/* How well @typed names an axis; only the best fit counts, and two of those are ambiguous. */
enum fit { FIT_NONE, FIT_ADDRESS, FIT_SPELLING, FIT_EXACT };

/* @address is 0 for an axis that has none. */
enum fit label_fit(const char *typed, const char *label, int address);

#endif
