/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the CRC or the parity that ends a frame. No I/O. */
#ifndef SIKOCTL_FINDER_CHECK_H
#define SIKOCTL_FINDER_CHECK_H

#include "words.h"

/*
 * Look for a CRC or a parity bit. Set the members variety, polynomial, crc_start and inverted of
 * @words, and drop the words that fail the check.
 */
void find_check(struct words *words);

static inline int check_bits(const struct words *words)
{
	return words->polynomial ? top_bit(words->polynomial) : 0;
}

#endif
