/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A hash table of texts, with which a parser finds a repeated name without searching. */
#ifndef SIKO_TEXT_INDEX_H
#define SIKO_TEXT_INDEX_H

#include "../pool.h"

/* Empty when zeroed */
struct text_index {
	struct text_slot *slots;
	size_t size;
	size_t count;
};

/*
 * If @index has @key already, return the number that it was added with. Otherwise keep the
 * pointer @key with @number, and return NULL. When memory runs out, nothing is added.
 */
const int *text_index_add(struct pool *pool, struct text_index *index, const char *key, int number);

#endif
