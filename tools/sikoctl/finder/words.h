/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the frame lies in long SPI transfers, and which check ends it. No I/O. */
#ifndef SIKOCTL_FINDER_WORDS_H
#define SIKOCTL_FINDER_WORDS_H

#include "../../common/types.h"

/* The idle bit, then two frames of 64 bits with their closing bits */
#define CAPTURE_BYTES	17
/* With fewer different frames, a check could fit by chance. */
#define ENOUGH_VARIETY	48
/* x + 1 */
#define PARITY_POLYNOMIAL	0x3

struct capture {
	s64 time;
	u8 bytes[CAPTURE_BYTES];
};

/* A frame's bits; bit 0 was sent last. */
struct word {
	s64 time;
	u64 bits;
};

enum frame_tail { TAIL_ZEROS, TAIL_ONES, TAIL_REPEAT };

/* The frames that came whole, and what they have in common */
struct words {
	struct word *at;
	size_t count;
	size_t variety;		/* how many are different */
	int length;		/* but for a repeat, up to the last bit unlike the tail */
	u64 changed;
	u64 levels;		/* of the bits that did not change */
	enum frame_tail tail;
	bool idle_low;
	bool biss;
	bool protocol_known;
	bool begins_like_biss;	/* but shows no CRC */
	int most_busy;		/* clocks before BiSS-C's start bit */
	u32 polynomial;		/* of the CRC or the parity; 0 for none */
	u32 crc_start;
	bool inverted;		/* for parity, odd */
};

static inline u64 low_bits(int count)
{
	return count < 64 ? BIT_ULL(count) - 1 : ~0ULL;
}

/* The number of the highest bit that is set, or -1 */
static inline int top_bit(u64 bits)
{
	return bits ? 63 - __builtin_clzll(bits) : -1;
}

/* These return NULL, or why there is nothing to work with. */
const char *check_line(const struct capture *captures, size_t count);
/* The caller frees @words->at, also after a failure. */
const char *find_words(const struct capture *captures, size_t count, struct words *words);

#endif
