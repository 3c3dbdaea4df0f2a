// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>

#include "text-index.h"

#define FIRST_SIZE	4

struct text_slot {
	const char *key;
	u32 hash;
	int number;
};

/* FNV-1a */
static u32 hash_of(const char *text)
{
	u32 hash = 2166136261;

	while (*text)
		hash = (hash ^ (u8)*text++) * 16777619;

	return hash;
}

/* The slot that has the key of @wanted, or the free slot where that key belongs */
static struct text_slot *find_slot(const struct text_index *index, const struct text_slot *wanted)
{
	for (size_t i = wanted->hash;; i++) {
		struct text_slot *slot = &index->slots[i % index->size];

		if (!slot->key || (slot->hash == wanted->hash && !strcmp(slot->key, wanted->key)))
			return slot;
	}
}

static bool double_size(struct pool *pool, struct text_index *index)
{
	struct text_index larger = { NULL, 2 * index->size ?: FIRST_SIZE, index->count };

	larger.slots = pool_alloc(pool, larger.size, sizeof(*larger.slots));
	if (!larger.slots)
		return false;

	for (size_t i = 0; i < index->size; i++) {
		if (index->slots[i].key)
			*find_slot(&larger, &index->slots[i]) = index->slots[i];
	}
	*index = larger;

	return true;
}

const int *text_index_add(struct pool *pool, struct text_index *index, const char *key, int number)
{
	struct text_slot added = { key, hash_of(key), number }, *slot;

	/* Half of the slots stay free, which keeps each search short. */
	if (2 * index->count >= index->size && !double_size(pool, index))
		return NULL;

	slot = find_slot(index, &added);
	if (slot->key)
		return &slot->number;
	*slot = added;
	index->count++;

	return NULL;
}
