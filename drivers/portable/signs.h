/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the signs of a shifted or restarted frame in the bytes of one transfer. */
#ifndef SSI_SIGNS_H
#define SSI_SIGNS_H

#include "frame.h"
#include "timing.h"

/**
 * struct ssi_wire - an encoder and its controller
 * @format: the encoder's frame
 * @clock: the period and the monoflop time
 * @word_bytes: the size of an SPI word, which the controller sends without a pause
 * @bit_banged: the controller toggles GPIO pins, and so can pause within a word too
 * @refresh_on_read: each frame holds the position that was latched during the frame before
 */
struct ssi_wire {
	const struct ssi_format *format;
	struct ssi_clock clock;
	unsigned int word_bytes;
	bool bit_banged;
	bool refresh_on_read;
};

/**
 * struct ssi_frame - a decoded transfer
 * @latched: when the encoder took the position, in ns
 * @fault: the fault that ssi_decode() returned
 * @value: the position and the warning from ssi_decode()
 * @head: the first byte, and the number of equal bits at the start. A shifted frame has another
 *	head, while movement of the axis seldom changes the head
 * @len: how many bytes were read
 * @bytes: the bytes that were read; the rest is filled with the level of the last bit
 */
struct ssi_frame {
	s64 latched;
	enum position_fault fault;
	struct ssi_value value;
	u32 head;
	unsigned int len;
	u8 bytes[SSI_MAX_BYTES];
};

u32 ssi_alignment(const u8 *bytes, unsigned int len);
bool ssi_is_one_level(const u8 *bytes, unsigned int len);
void ssi_decode_transfer(const struct ssi_format *format, const u8 *bytes, unsigned int len,
			 struct ssi_frame *frame);
bool ssi_hides_early_frame(const struct ssi_format *format, const struct ssi_frame *frame);
unsigned int ssi_count_suspects(const struct ssi_wire *wire, const struct ssi_frame *frame,
				unsigned int from, unsigned int to);
bool ssi_idle_level_is_absent(const struct ssi_wire *wire, const struct ssi_frame *frame,
			      unsigned int len);
bool ssi_restarts_regularly(const struct ssi_wire *wire, const struct ssi_frame *frame,
			    unsigned int len);
bool ssi_tail_is_clean(const struct ssi_wire *wire, const struct ssi_frame *frame,
		       unsigned int len);

#endif
