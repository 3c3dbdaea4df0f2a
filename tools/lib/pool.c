// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pool.h"

struct pool_block {
	struct pool_block *next;
	max_align_t memory[];
};

void pool_clear(struct pool *pool)
{
	while (pool->blocks) {
		struct pool_block *block = pool->blocks;

		pool->blocks = block->next;
		free(block);
	}
	pool->exhausted = false;
}

void *pool_alloc(struct pool *pool, size_t count, size_t size)
{
	struct pool_block *block = NULL;

	if (!size || count <= SIZE_MAX / 2 / size)
		block = calloc(1, sizeof(*block) + count * size);
	if (!block) {
		pool->exhausted = true;
		if (pool->when_exhausted)
			pool->when_exhausted();
		return NULL;
	}

	block->next = pool->blocks;
	pool->blocks = block;

	return block->memory;
}

/* The capacity doubles each time, so an array is full only when @count is 0 or a power of two. */
void *pool_extend(struct pool *pool, void *array, size_t count, size_t size)
{
	void *larger;

	if (count & (count - 1))
		return array;

	larger = pool_alloc(pool, count ? 2 * count : 1, size);

	return larger && count ? memcpy(larger, array, count * size) : larger;
}

char *pool_vformat(struct pool *pool, const char *text, va_list args)
{
	va_list again;
	char *result;
	size_t size;

	va_copy(again, args);
	size = vsnprintf(NULL, 0, text, again) + 1;
	va_end(again);

	result = pool_alloc(pool, size ?: SIZE_MAX, 1);
	if (!result)
		return pool->no_text;
	vsnprintf(result, size, text, args);

	return result;
}

char *pool_format(struct pool *pool, const char *text, ...)
{
	va_list args;
	char *result;

	va_start(args, text);
	result = pool_vformat(pool, text, args);
	va_end(args);

	return result;
}
