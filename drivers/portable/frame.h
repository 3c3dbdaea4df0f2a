/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decoding SSI and BiSS-C frames. An SPI controller reads, first bit on the left:
 *
 *   SSI      1    | leading | position | trailing | 0       | the frame again, or zeros
 *            idle                                   closing
 *
 *   BiSS-C   1 1  | 0 ... 0 | 1     | CDS | leading | position | trailing | 0 0 ...
 *            idle   busy      start                                         time-out
 *
 * Error, warning, parity and CRC bits count among the leading and trailing ones.
 */
#ifndef SSI_FRAME_H
#define SSI_FRAME_H

#include "fault.h"
#include "portable.h"

#define SSI_MAX_POSITION_BITS	48
#define SSI_MAX_FRAME_BITS	64
#define SSI_MAX_INVALID		8
#define BISS_MAX_BUSY_CLOCKS	256
/* The longest transfer, in whole 32-bit words: a BiSS-C frame with the most busy clocks */
#define SSI_MAX_BYTES		52

enum ssi_sign {
	SSI_UNSIGNED,
	SSI_TWOS_COMPLEMENT,
	SSI_SIGN_MAGNITUDE,
};

enum ssi_parity {
	SSI_NO_PARITY,
	SSI_EVEN_PARITY,
	SSI_ODD_PARITY,
};

/**
 * struct ssi_flags - the bits of a field that report an error or a warning
 * @high: a mask of the bits that are active when 1
 * @low: a mask of the bits that are active when 0
 *
 * Bit 0 of a mask is the bit of the field that is sent last.
 */
struct ssi_flags {
	u32 high;
	u32 low;
};

/**
 * struct ssi_format - an encoder's frame
 * @busy_clocks: for BiSS-C, the greatest number of zeros before the start bit; 0 for SSI
 * @leading_bits: the number of bits before the position
 * @position_bits: the number of bits in the position, including its sign
 * @trailing_bits: the number of bits after the position
 * @inverted: the position bits are sent inverted
 * @gray: the position bits are Gray-coded
 * @gray_trailing: the Gray code runs on through the trailing bits
 * @plain_sign: the sign bit is not part of the Gray code
 * @excess: for Gray excess code, the number of unused codes before position 0
 * @sign: how the decoded bits hold a negative position
 * @leading_error: leading bits that report a fault
 * @error: trailing bits that report a fault
 * @warning: trailing bits that report a warning; the position is still valid
 * @parity: the parity of the whole frame
 * @crc_polynomial: including its top bit, or 0 for no CRC; the CRC is the end of the frame
 * @crc_start: the first value of the CRC register
 * @crc_inverted: the CRC is sent inverted
 * @double_read: read the frame twice in one transfer, and compare the two copies
 * @skip_idle: do not check the idle bit, because this encoder does not send it
 * @skip_closing: do not check the closing bit, because anything may follow the frame
 * @zeros_follow: the encoder sends only zeros after the frame
 * @range: the number of positions after which a rotary encoder repeats; 0 for a linear encoder
 * @bounded: positions outside @least to @greatest stand for a fault
 * @least: the least valid position, if @bounded is set
 * @greatest: the greatest valid position, if @bounded is set
 * @invalid_count: the number of entries in @invalid
 * @invalid: single positions that stand for a fault
 */
struct ssi_format {
	u32 busy_clocks;
	u32 leading_bits;
	u32 position_bits;
	u32 trailing_bits;
	bool inverted;
	bool gray;
	bool gray_trailing;
	bool plain_sign;
	u64 excess;
	enum ssi_sign sign;
	struct ssi_flags leading_error;
	struct ssi_flags error;
	struct ssi_flags warning;
	enum ssi_parity parity;
	u32 crc_polynomial;
	u32 crc_start;
	bool crc_inverted;
	bool double_read;
	bool skip_idle;
	bool skip_closing;
	bool zeros_follow;
	u64 range;
	bool bounded;
	s64 least;
	s64 greatest;
	unsigned int invalid_count;
	s64 invalid[SSI_MAX_INVALID];
};

/**
 * struct ssi_value - what a frame says
 * @position: set only if ssi_decode() returns POSITION_OK
 * @warning: a warning bit is active; ssi_decode() always sets this field
 */
struct ssi_value {
	s64 position;
	bool warning;
};

static inline bool ssi_is_biss(const struct ssi_format *format)
{
	return format->busy_clocks;
}

unsigned int ssi_crc_bits(const struct ssi_format *format);
unsigned int ssi_transfer_bytes(const struct ssi_format *format);
unsigned int ssi_least_bytes(const struct ssi_format *format);
unsigned int ssi_frame_bytes(const struct ssi_format *format, const u8 *bytes);
bool biss_starts_too_late(const struct ssi_format *format, const u8 *bytes);
enum position_fault ssi_decode(const struct ssi_format *format, const u8 *bytes,
			       struct ssi_value *value);
unsigned int ssi_leading_run(const u8 *bytes, unsigned int len);
bool ssi_could_restart(const struct ssi_format *format, u8 first, u8 later);
u8 ssi_repeated_byte(const struct ssi_format *format, const u8 *bytes, unsigned int first);

#endif
