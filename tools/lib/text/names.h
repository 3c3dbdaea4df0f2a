/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Comparing names, labels and words as people type them, on the command line and in files. */
#ifndef SIKO_NAMES_H
#define SIKO_NAMES_H

#include "../pool.h"

/*
 * Return @typed in UTF-8, with typographic spaces and dashes made plain. Spaces and one pair of
 * quotes around the text are removed.
 */
char *plain_text(struct pool *pool, const char *typed);
/*
 * Keys for a hash table. Two texts have the same text_key() if same_text() is true for them, and
 * the same name_key() if same_name() is.
 */
char *text_key(struct pool *pool, const char *typed);
char *name_key(struct pool *pool, const char *typed);

/* The functions below need no memory, so they cannot fail. */

/*
 * Whether the plain texts are equal, ignoring letter case and the way in which accents are encoded.
 * '-', '_' and ' ' all count as the same character.
 */
bool same_text(const char *typed, const char *text);
/* Like same_text(), but also accept a setting's synonym, such as "resolution" for "scale". */
bool same_name(const char *typed, const char *name);
/* 1 to 31, or 0 if @typed is no bus address */
int bus_address(const char *typed);

/* How well a typed name fits an axis. The best fit wins, and a tie is ambiguous. */
enum fit { FIT_NONE, FIT_ADDRESS, FIT_SPELLING, FIT_EXACT };

/* @address is 0 for an axis that has none. */
enum fit label_fit(const char *typed, const char *label, int address);

#endif
