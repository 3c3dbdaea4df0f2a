// SPDX-License-Identifier: GPL-2.0-only
/* Finding the signs of a shifted or restarted frame. judge.c explains the terms. */

#include "signs.h"

/* The level of the first bit and the number of bits that it lasts, packed for comparison */
u32 ssi_alignment(const u8 *bytes, unsigned int len)
{
	return ssi_leading_run(bytes, len) << 8 | (bytes[0] & 0x80);
}

bool ssi_is_one_level(const u8 *bytes, unsigned int len)
{
	return ssi_leading_run(bytes, len) == 8 * len;
}

/* Fill in every field of @frame except @latched. */
void ssi_decode_transfer(const struct ssi_format *format, const u8 *bytes, unsigned int len,
			 struct ssi_frame *frame)
{
	frame->len = len;
	memcpy(frame->bytes, bytes, len);
	memset(frame->bytes + len, bytes[len - 1] & 1 ? 0xff : 0, SSI_MAX_BYTES - len);
	frame->value.position = 0;
	frame->fault = ssi_decode(format, frame->bytes, &frame->value);
	/* BiSS-C's start bit moves from frame to frame, so its first byte is left out. */
	frame->head = ssi_alignment(bytes, ssi_least_bytes(format)) |
		      (ssi_is_biss(format) ? 0 : bytes[0]);
}

/*
 * If the next frame were clocked too early, could it have the same head as @frame? Rule 2 of
 * judge.c would not notice such a frame.
 *
 * An encoder that is clocked before its monoflop time has passed carries on where it stopped. It
 * sends zeros, or repeats its frame. If the clock line fell between the two messages, the repeat
 * has moved on by one more bit.
 */
bool ssi_hides_early_frame(const struct ssi_format *format, const struct ssi_frame *frame)
{
	const u8 *bytes = frame->bytes;

	if (frame->fault && frame->fault != POSITION_SENSOR_ERROR)
		return true;
	if (format->zeros_follow || ssi_is_biss(format))
		return false;

	return ssi_repeated_byte(format, bytes, 8 * frame->len) == bytes[0] ||
	       ssi_repeated_byte(format, bytes, 8 * frame->len + 1) == bytes[0];
}

/* Count the suspect words that begin at or after byte @from, and before byte @to. */
unsigned int ssi_count_suspects(const struct ssi_wire *wire, const struct ssi_frame *frame,
				unsigned int from, unsigned int to)
{
	unsigned int count = 0;

	for (; from < to; from += wire->word_bytes)
		count += ssi_could_restart(wire->format, frame->bytes[0], frame->bytes[from]);

	return count;
}

/* True if, in the frame's @len bytes, only the first word begins with the idle level */
bool ssi_idle_level_is_absent(const struct ssi_wire *wire, const struct ssi_frame *frame,
			      unsigned int len)
{
	unsigned int at;

	for (at = wire->word_bytes; at < len; at += wire->word_bytes) {
		if (!((frame->bytes[at] ^ frame->bytes[0]) & 0x80))
			return false;
	}

	return true;
}

/*
 * Whether the encoder seems to restart at a fixed interval of less than @len bytes. With an
 * interval of 2, for example, the words at bytes 2, 4, 6 and so on are all suspect.
 */
bool ssi_restarts_regularly(const struct ssi_wire *wire, const struct ssi_frame *frame,
			    unsigned int len)
{
	unsigned int spacing, at;

	for (spacing = wire->word_bytes; spacing < len; spacing += wire->word_bytes) {
		at = spacing;
		while (at < frame->len &&
		       ssi_could_restart(wire->format, frame->bytes[0], frame->bytes[at]))
			at += spacing;
		if (at >= frame->len)
			return true;
	}

	return false;
}

/* Whether the tail of a long transfer shows no restart. The tail begins at byte @len. */
bool ssi_tail_is_clean(const struct ssi_wire *wire, const struct ssi_frame *frame,
		       unsigned int len)
{
	const struct ssi_format *format = wire->format;
	const u8 *tail = frame->bytes + len;
	unsigned int at = len;

	if (!ssi_count_suspects(wire, frame, len, frame->len))
		return true;
	if (ssi_is_one_level(tail, frame->len - len) && (!*tail || format->skip_closing))
		return true;
	if (frame->fault == POSITION_CORRUPT)
		return false;
	/* Anything may follow such a frame, so one suspect word says nothing. */
	if (format->skip_closing)
		return !ssi_restarts_regularly(wire, frame, len);

	/* An encoder that repeats its frame puts suspect words in the tail without restarting. */
	while (at < frame->len &&
	       frame->bytes[at] == ssi_repeated_byte(format, frame->bytes, 8 * at))
		at++;

	return at == frame->len;
}
