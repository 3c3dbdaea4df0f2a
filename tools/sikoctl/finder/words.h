/* SPDX-License-Identifier: GPL-2.0-only */
/* Cutting the frames out of long SPI transfers, and finding their CRC or parity. No I/O. */
#ifndef SIKOCTL_FINDER_WORDS_H
#define SIKOCTL_FINDER_WORDS_H

#include "../../common/types.h"

/* Room for the idle bit and two frames of 64 bits, each with its closing bit */
#define CAPTURE_BYTES	17
/* With fewer different frames, a check could fit by chance. */
#define ENOUGH_VARIETY	48
/* Parity is the CRC with the polynomial x + 1. */
#define PARITY_POLYNOMIAL	0x3

struct capture {
	s64 time;
	u8 bytes[CAPTURE_BYTES];
};

/* A word is the bits of one frame, cut out of its transfer. Bit 0 was sent last. */
struct word {
	s64 time;
	u64 bits;
};

enum frame_tail { TAIL_ZEROS, TAIL_ONES, TAIL_REPEAT };

/*
 * The undamaged frames, and what they have in common. The tail is what follows a frame on the line:
 * zeros, ones, or a repeat of the frame.
 */
struct words {
	struct word *at;
	size_t count;
	size_t variety;		/* how many words are different */
	int length;		/* in bits; if no repeat, to the last bit unlike the tail */
	u64 changed;
	u64 levels;		/* the values of the bits that did not change */
	enum frame_tail tail;
	bool idle_low;
	bool biss;
	bool protocol_known;
	bool begins_like_biss;	/* the frame starts as in BiSS-C, but has no CRC */
	int most_busy;		/* the most clocks seen before BiSS-C's start bit */
	u32 polynomial;		/* of the CRC or the parity; 0 for none */
	u32 crc_start;
	bool inverted;		/* the CRC is inverted, or the parity is odd */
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

/* check_line() and find_words() return NULL, or why the transfers cannot be used. */
const char *check_line(const struct capture *captures, size_t count);
/* The caller frees @words->at, also after a failure. */
const char *find_words(const struct capture *captures, size_t count, struct words *words);

#endif
