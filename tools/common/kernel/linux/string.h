/* SPDX-License-Identifier: GPL-2.0-only */
#include <string.h>

static inline const void *memchr_inv(const void *start, int value, size_t len)
{
	const unsigned char *byte = start;

	for (; len--; byte++) {
		if (*byte != value)
			return byte;
	}

	return NULL;
}
