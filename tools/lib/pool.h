/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A pool is memory for strings and arrays that is freed all at once.
 *
 * When memory runs out, a function that makes a string returns an empty string, and the other
 * functions return NULL. The pool's flag "exhausted" is then set. Check that flag before you act on
 * a string from the pool, and before you return to the user.
 */
#ifndef SIKO_POOL_H
#define SIKO_POOL_H

#include <stdarg.h>

#include "../common/types.h"

struct pool {
	struct pool_block *blocks;
	bool exhausted;
	char no_text[1];
	void (*when_exhausted)(void);	/* optional, for a program that would rather exit */
};

/* Declares a pool that is cleared at the end of the scope: SCOPED_POOL pool = { }; */
#define SCOPED_POOL	__attribute__((__cleanup__(pool_clear))) struct pool

/* Free all its memory. The pool can be used again. */
void pool_clear(struct pool *pool);
/* Zeroed memory for an array, or NULL */
void *pool_alloc(struct pool *pool, size_t count, size_t size);
/*
 * Make room to append one element to @array, which has @count elements. Return the array, which may
 * have moved, or NULL if memory has run out. @array must be NULL or an earlier result of this
 * function.
 */
void *pool_extend(struct pool *pool, void *array, size_t count, size_t size);
__printf(2, 3) char *pool_format(struct pool *pool, const char *text, ...);
__printf(2, 0) char *pool_vformat(struct pool *pool, const char *text, va_list args);

#endif
