/* SPDX-License-Identifier: GPL-2.0-only */
/* Builds the frame that an encoder sends. It shares no code with the decoder that it tests. */
#ifndef RIG_ENCODER_FRAME_H
#define RIG_ENCODER_FRAME_H

#include "../../../tools/sikosim/portable.h"

struct encoder_layout {
	s64 leading;		/* how many bits come before, in and after the position */
	s64 bits;
	s64 trailing;
	s64 gray;
	s64 magnitude;		/* sign and magnitude, not two's complement */
	s64 parity;		/* 1 for odd, 2 for even, in the last bit */
	s64 header;		/* what the leading bits hold */
	s64 status;		/* what the trailing bits hold */
	s64 gray_status;	/* the Gray code also covers the trailing bits */
	s64 plain_sign;		/* the Gray code begins after the sign bit */
	s64 excess;		/* added to the position before it is coded */
	s64 crc;		/* the CRC's polynomial, or 0; the CRC takes the last bits */
	s64 crc_start;
	s64 crc_inverted;
	s64 inverted;		/* the position bits are sent inverted */
};

/* Put the CRC into the last bits of the @count @levels. It is found by long division. */
static inline void encoder_append_crc(const struct encoder_layout *layout, u8 *levels, int count)
{
	int width = 0, i, j;
	u8 rest[64] = { };

	while (layout->crc >> (width + 1))
		width++;
	if (width > count)
		return;

	memcpy(rest, levels, count - width);
	for (j = 0; j < width; j++)
		rest[j] ^= layout->crc_start >> (width - 1 - j) & 1;
	for (i = 0; i < count - width; i++) {
		for (j = rest[i] ? width : -1; j >= 0; j--)
			rest[i + j] ^= layout->crc >> (width - j) & 1;
	}
	for (i = count - width; i < count; i++)
		levels[i] = rest[i] != !!layout->crc_inverted;
}

/* Fill @levels with the bits in the order they are sent, and return their number. */
static inline int encoder_frame(const struct encoder_layout *layout, s64 position, u8 *levels)
{
	int count = 0, ones = 0, previous = 0, level, i;
	u64 word = position + layout->excess;

	if (layout->magnitude && position < 0)
		word = -position | 1ULL << (layout->bits - 1);

	for (i = layout->leading - 1; i >= 0; i--)
		levels[count++] = layout->header >> i & 1;
	for (i = layout->bits - 1; i >= 0; i--) {
		level = word >> i & 1;
		levels[count++] = (layout->gray ? level != previous : level) != !!layout->inverted;
		previous = layout->plain_sign && i == layout->bits - 1 ? 0 : level;
	}
	for (i = layout->trailing - 1; i >= 0; i--) {
		level = layout->status >> i & 1;
		levels[count++] = layout->gray_status ? level != previous : level;
		previous = level;
	}

	if (layout->parity) {
		for (i = 0; i < count - 1; i++)
			ones += levels[i];
		levels[count - 1] = (ones + (layout->parity == 1)) % 2;
	}
	if (layout->crc)
		encoder_append_crc(layout, levels, count);

	return count;
}

#endif
