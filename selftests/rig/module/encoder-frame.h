/* SPDX-License-Identifier: GPL-2.0-only */
/* An encoder's side of a frame, written apart from the driver's decoder to check it. */
#ifndef RIG_ENCODER_FRAME_H
#define RIG_ENCODER_FRAME_H

#include "../../../tools/sikosim/portable.h"

struct encoder_layout {
	s64 leading;		/* numbers of bits */
	s64 bits;
	s64 trailing;
	s64 gray;
	s64 magnitude;		/* sign and magnitude, not two's complement */
	s64 parity;		/* 1 for odd, 2 for even, in the last bit */
	s64 header;		/* what the leading bits hold */
	s64 status;		/* and the trailing ones */
};

/* Fill @levels with the bits in the order they are sent, and return their number. */
static inline int encoder_frame(const struct encoder_layout *layout, s64 position, u8 *levels)
{
	int count = 0, ones = 0, previous = 0, level, i;
	u64 word = position;

	if (layout->magnitude && position < 0)
		word = -position | 1ULL << (layout->bits - 1);

	for (i = layout->leading - 1; i >= 0; i--)
		levels[count++] = layout->header >> i & 1;
	for (i = layout->bits - 1; i >= 0; i--) {
		level = word >> i & 1;
		levels[count++] = layout->gray ? level != previous : level;
		previous = level;
	}
	for (i = layout->trailing - 1; i >= 0; i--)
		levels[count++] = layout->status >> i & 1;

	if (layout->parity) {
		for (i = 0; i < count - 1; i++)
			ones += levels[i];
		levels[count - 1] = (ones + (layout->parity == 1)) % 2;
	}

	return count;
}

#endif
