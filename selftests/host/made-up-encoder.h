/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Made-up encoders for the frame finder's tests, and a user's hand that moves them. They share no
 * code with the finder or the driver.
 */
#ifndef MADE_UP_ENCODER_H
#define MADE_UP_ENCODER_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../tools/common/clock.h"

enum code { BINARY, GRAY, GRAY_EXCESS };
enum sign { UNSIGNED, TWOS_COMPLEMENT, MAGNITUDE, MAGNITUDE_OUTSIDE_GRAY };
enum parity { NO_PARITY, EVEN, ODD };
enum after { THEN_ZEROS, THEN_ONES, THEN_AGAIN };

/* A frame's fields, in order: leading, position, counter, status, then checksum, parity or CRC */
struct encoder {
	int busy, busy_spread;		/* zeros before BiSS-C's start bit; 0 for SSI */
	int leading, bits, counter_bits, status_bits, checksum_bits;
	u64 header, status;		/* the leading and status bits while all is well */
	u64 header_errors, errors, warnings;	/* the bits that an error or a warning flips */
	enum code code;
	bool gray_covers_status;
	enum sign sign;
	enum parity parity;
	u32 polynomial, crc_start;
	bool inverted;
	enum after after;
	bool idle_low;
	s64 steps, turns;		/* steps is 0 for a linear encoder */
	double nanometers;
	s64 error_value;		/* sent in place of the position, unless 0 */
};

struct trip {
	s64 from, counts;
	bool and_back;
	double tremble;			/* in counts */
	double flipped, torn;		/* the share of frames with each fault, 0 to 1 */
	bool warns, fails;		/* the encoder does so for part of the trip */
};

struct state {
	s64 position;
	u64 header_flips, status_flips;
	int counter;
};

struct levels {
	int count;
	u8 at[96];
};

static inline s64 between(s64 least, s64 most)
{
	return least + (s64)((u64)lrand48() << 31 | lrand48()) % (most - least + 1);
}

static inline bool chance(double part)
{
	return drand48() < part;
}

static inline void put(struct levels *levels, u64 value, int count)
{
	while (count--)
		levels->at[levels->count++] = value >> count & 1;
}

static inline int crc_width(const struct encoder *encoder)
{
	return encoder->polynomial ? (int)log2(encoder->polynomial) : 0;
}

static inline void put_crc(const struct encoder *encoder, struct levels *frame)
{
	int width = crc_width(encoder);
	u32 crc = encoder->crc_start;

	for (int i = 0; i < frame->count; i++)
		crc = crc << 1 ^ ((crc >> (width - 1) ^ frame->at[i]) & 1) * encoder->polynomial;
	put(frame, encoder->inverted ? ~crc : crc, width);
}

static inline u64 number_sent(const struct encoder *encoder, s64 position)
{
	s64 cycle = encoder->steps * encoder->turns;

	if (cycle)
		position = (position % cycle + cycle) % cycle;
	if (encoder->code == GRAY_EXCESS)
		return position + ((1LL << encoder->bits) - cycle) / 2;
	if (encoder->sign >= MAGNITUDE && position < 0)
		return -position + (1LL << (encoder->bits - 1));

	return position;
}

static inline struct levels make_frame(const struct encoder *encoder, struct state state)
{
	int first = encoder->leading + (encoder->sign == MAGNITUDE_OUTSIDE_GRAY);
	int last = encoder->leading + encoder->bits - 1, ones = 0;
	u64 number = number_sent(encoder, state.position);
	struct levels frame = { };

	put(&frame, encoder->header ^ state.header_flips, encoder->leading);
	put(&frame, number, encoder->bits);
	put(&frame, state.counter, encoder->counter_bits);
	put(&frame, encoder->status ^ state.status_flips, encoder->status_bits);
	if (encoder->gray_covers_status)
		last = frame.count - 1;
	for (int i = last; i > first && encoder->code != BINARY; i--)
		frame.at[i] ^= frame.at[i - 1];

	put(&frame, ~(number + (number >> 4) + (number >> 8) + (number >> 12)),
	    encoder->checksum_bits);
	for (int i = 0; i < frame.count; i++)
		ones += frame.at[i];
	if (encoder->parity)
		put(&frame, ones + (encoder->parity == ODD), 1);
	if (encoder->polynomial)
		put_crc(encoder, &frame);

	return frame;
}

/* Fill @bytes as SPI would read them. To tear the frame, call this again for the later bytes. */
static inline void clock_out(const struct encoder *encoder, struct state state, u8 *bytes, int len)
{
	struct levels frame = make_frame(encoder, state), head = { };

	put(&head, !encoder->idle_low, 1);
	if (encoder->busy) {
		put(&head, 1, 1);
		put(&head, 0, encoder->busy + between(0, encoder->busy_spread));
		put(&head, 2, 2);
	}

	memset(bytes, 0, len);
	for (int bit = 0; bit < 8 * len; bit++) {
		int index = bit - head.count, level = encoder->after == THEN_ONES;

		if (index > 0 && encoder->after == THEN_AGAIN)
			index %= frame.count + 1;
		if (index < frame.count)
			level = index < 0 ? head.at[bit] : frame.at[index];
		bytes[bit / 8] |= level << (7 - bit % 8);
	}
}

/* A hand rests, starts gently, wavers, stops gently and rests. @part runs from 0 to 1. */
static inline s64 position_at(const struct trip *trip, double part)
{
	double phase = fmin(fmax((part - 0.1) / 0.75, 0), 1);
	double way = (1 - cos(phase * M_PI * (trip->and_back ? 2 : 1))) / 2;
	double noise = (drand48() + drand48() + drand48() - 1.5) * 2 * trip->tremble;

	way += 0.01 * sin(way * 12 * M_PI);

	return trip->from + llround(way * trip->counts + noise);
}

static inline void play(const struct encoder *encoder, const struct trip *trip, double part,
			u8 *bytes, int len)
{
	static int counter;
	struct state state = { position_at(trip, part), .counter = counter++ };

	if (trip->warns && part > 0.3 && part < 0.4)
		state.status_flips = encoder->warnings;
	if (trip->fails && part > 0.55 && part < 0.6) {
		state.position = encoder->error_value ?: state.position;
		state.header_flips = encoder->header_errors;
		state.status_flips = encoder->errors;
	}

	clock_out(encoder, state, bytes, len);
	for (int byte = 1; byte < len; byte++) {
		if (chance(trip->torn / (len - 1)))
			clock_out(encoder, state, bytes + byte, len - byte);
	}
	if (chance(trip->flipped))
		bytes[between(0, 7)] ^= 1 << between(0, 7);
}

#endif
