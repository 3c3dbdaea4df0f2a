// SPDX-License-Identifier: GPL-2.0-only
/* Decoding the bytes of one SPI transfer into a position or a fault. */

#include "frame.h"

#define BISS_IDLE_BITS	2
/* The start bit, and the CDS bit (control data from the slave), which is ignored */
#define BISS_START_BITS	2
#define BISS_IDLE	0xc0

static unsigned int ssi_frame_bits(const struct ssi_format *format)
{
	return format->leading_bits + format->position_bits + format->trailing_bits;
}

/*
 * The number of bits from the start of a transfer to the last closing bit, inclusive.
 *
 * A BiSS-C encoder may start over in mid-frame, and now and then the result passes a short CRC.
 * But such a frame ends too late. To catch it, the zeros after the frame are read for the length
 * of a second frame.
 */
static unsigned int ssi_used_bits(const struct ssi_format *format)
{
	unsigned int frame = ssi_frame_bits(format);

	if (ssi_is_biss(format))
		return BISS_IDLE_BITS + format->busy_clocks + BISS_START_BITS + 2 * frame;

	return 1 + (frame + 1) * (format->double_read ? 2 : 1);
}

/* How many bytes the decoder looks at. Many controllers can transfer only whole bytes. */
unsigned int ssi_transfer_bytes(const struct ssi_format *format)
{
	return (ssi_used_bits(format) + 7) / 8;
}

unsigned int ssi_crc_bits(const struct ssi_format *format)
{
	return format->crc_polynomial ? fls(format->crc_polynomial) - 1 : 0;
}

static u64 ssi_bits(const u8 *bytes, unsigned int first, unsigned int count)
{
	unsigned int skip = first % 8, take;
	u64 value = 0;

	for (bytes += first / 8; count; count -= take, skip = 0) {
		take = count < 8 - skip ? count : 8 - skip;
		value = value << take | (u8)(*bytes++ << skip) >> (8 - take);
	}

	return value;
}

/* Return the index of the first bit from @bit on that is not @level, or @end if there is none. */
static unsigned int ssi_skip(const u8 *bytes, unsigned int bit, unsigned int end, bool level)
{
	u8 others;

	for (; bit < end; bit += 8 - bit % 8) {
		others = (level ? ~bytes[bit / 8] : bytes[bit / 8]) & 0xff >> bit % 8;
		if (others) {
			bit += 8 - bit % 8 - fls(others);
			break;
		}
	}

	return bit < end ? bit : end;
}

/* Return the index of the bit after the start bit and CDS, or 0 if there is no start bit. */
static unsigned int biss_find_frame(const struct ssi_format *format, const u8 *bytes)
{
	unsigned int end = BISS_IDLE_BITS + format->busy_clocks + 1;
	unsigned int ack = ssi_skip(bytes, 0, end, true);
	unsigned int start = ssi_skip(bytes, ack, end, false);

	return ack >= BISS_IDLE_BITS && start < end ? start + BISS_START_BITS : 0;
}

/* Whether the transfer begins with the idle bits, but has no start bit within @busy_clocks */
bool biss_starts_too_late(const struct ssi_format *format, const u8 *bytes)
{
	return bytes[0] >= BISS_IDLE && !biss_find_frame(format, bytes);
}

/* How many bytes must be read to include the closing bit, if the data begin at bit @first */
static unsigned int ssi_bytes_to_close(const struct ssi_format *format, unsigned int first)
{
	return ssi_is_biss(format) ? (first + ssi_frame_bits(format)) / 8 + 1 :
				     ssi_transfer_bytes(format);
}

/* How many bytes the shortest frame of this format takes */
unsigned int ssi_least_bytes(const struct ssi_format *format)
{
	return ssi_bytes_to_close(format, BISS_IDLE_BITS + 1 + BISS_START_BITS);
}

/* How many of @bytes this frame takes. In BiSS-C that depends on where the start bit is. */
unsigned int ssi_frame_bytes(const struct ssi_format *format, const u8 *bytes)
{
	unsigned int first = ssi_is_biss(format) ? biss_find_frame(format, bytes) : 0;

	return first ? ssi_bytes_to_close(format, first) : ssi_least_bytes(format);
}

/* Check the idle and closing bits. @first is the index of the frame's first data bit. */
static enum position_fault ssi_check_framing(const struct ssi_format *format, const u8 *bytes,
					     unsigned int first)
{
	unsigned int end = 8 * ssi_transfer_bytes(format), used = ssi_used_bits(format);
	unsigned int closing = first + ssi_frame_bits(format);

	if (format->skip_idle && format->skip_closing)
		return POSITION_OK;

	if (ssi_skip(bytes, 0, end, true) == end)
		return POSITION_LINE_HIGH;
	if (ssi_skip(bytes, 0, end, false) == end)
		return POSITION_LINE_LOW;

	if (!first || (!format->skip_idle && !ssi_bits(bytes, 0, 1)))
		return POSITION_CORRUPT;
	if (format->skip_closing)
		return POSITION_OK;
	if (format->zeros_follow)
		return ssi_skip(bytes, closing, end, false) == end ? POSITION_OK : POSITION_CORRUPT;

	return ssi_bits(bytes, closing, 1) || ssi_bits(bytes, used - 1, 1) ? POSITION_CORRUPT :
									     POSITION_OK;
}

static enum ssi_parity ssi_parity_of(u64 frame)
{
	return hweight64(frame) & 1 ? SSI_ODD_PARITY : SSI_EVEN_PARITY;
}

/* The kernel's CRC functions are of no use here, as they need whole bytes and fixed widths. */
static bool ssi_crc_fits(const struct ssi_format *format, u64 frame)
{
	unsigned int width = ssi_crc_bits(format), bit = ssi_frame_bits(format);
	u32 mask = BIT_ULL(width) - 1, crc = format->crc_start;

	while (bit-- > width) {
		crc = crc << 1 ^ (u32)(frame >> bit & 1) << width;
		if (crc >> width)
			crc ^= format->crc_polynomial;
	}

	return ((format->crc_inverted ? ~crc : crc) & mask) == (frame & mask);
}

static u64 ssi_gray_to_binary(u64 value)
{
	unsigned int shift;

	for (shift = 1; shift < 64; shift *= 2)
		value ^= value >> shift;

	return value;
}

/* Return @frame with any inversion of the position bits undone, and any Gray code decoded. */
static u64 ssi_to_binary(const struct ssi_format *format, u64 frame)
{
	unsigned int low = format->gray_trailing ? 0 : format->trailing_bits;
	unsigned int high = format->trailing_bits + format->position_bits - 1 - format->plain_sign;
	u64 coded = GENMASK_ULL(high, low);

	if (format->inverted)
		frame ^= (BIT_ULL(format->position_bits) - 1) << format->trailing_bits;

	return format->gray ? (frame & ~coded) | (ssi_gray_to_binary(frame & coded) & coded) :
			      frame;
}

static s64 ssi_to_number(const struct ssi_format *format, u64 code)
{
	u64 sign = BIT_ULL(format->position_bits - 1);

	if (format->sign == SSI_UNSIGNED || !(code & sign))
		return code - format->excess;
	if (format->sign == SSI_SIGN_MAGNITUDE)
		return -(s64)(code - sign);

	return (s64)code - (s64)(2 * sign);
}

static bool ssi_flagged(const struct ssi_flags *flags, u64 field)
{
	return (field & flags->high) || (~field & flags->low);
}

static bool ssi_means_no_position(const struct ssi_format *format, s64 number)
{
	unsigned int i;

	for (i = 0; i < format->invalid_count; i++) {
		if (number == format->invalid[i])
			return true;
	}

	return format->bounded && (number < format->least || number > format->greatest);
}

/* A range that is no power of two leaves codes that the encoder never sends. */
static bool ssi_in_range(const struct ssi_format *format, s64 position)
{
	s64 half = format->range / 2;

	if (!format->range)
		return true;
	if (format->sign == SSI_UNSIGNED)
		return position >= 0 && position < (s64)format->range;

	return position >= -half && position <= half;
}

/* @bytes must hold at least ssi_transfer_bytes() bytes. */
enum position_fault ssi_decode(const struct ssi_format *format, const u8 *bytes,
			       struct ssi_value *value)
{
	unsigned int first = ssi_is_biss(format) ? biss_find_frame(format, bytes) : 1;
	unsigned int frame_bits = ssi_frame_bits(format);
	u64 frame = ssi_bits(bytes, first, frame_bits);
	enum position_fault fault;
	s64 number;

	value->warning = false;
	fault = ssi_check_framing(format, bytes, first);
	if (fault)
		return fault;

	if (format->double_read && ssi_bits(bytes, frame_bits + 2, frame_bits) != frame)
		return POSITION_CORRUPT;
	if (format->parity && format->parity != ssi_parity_of(frame))
		return POSITION_CORRUPT;
	if (format->crc_polynomial && !ssi_crc_fits(format, frame))
		return POSITION_CORRUPT;

	frame = ssi_to_binary(format, frame);
	value->warning = ssi_flagged(&format->warning, frame);
	if (ssi_flagged(&format->error, frame))
		return POSITION_SENSOR_ERROR;

	frame >>= format->trailing_bits;
	number = ssi_to_number(format, frame & (BIT_ULL(format->position_bits) - 1));
	if (ssi_flagged(&format->leading_error, frame >> format->position_bits) ||
	    ssi_means_no_position(format, number))
		return POSITION_SENSOR_ERROR;
	if (!ssi_in_range(format, number))
		return POSITION_CORRUPT;

	value->position = number;

	return POSITION_OK;
}

/* How many bits at the start equal the first bit. A shift of the frame changes this number. */
unsigned int ssi_leading_run(const u8 *bytes, unsigned int len)
{
	return ssi_skip(bytes, 0, 8 * len, bytes[0] >> 7);
}

/* The position of a frame whose position bits are @code followed by @missing zeros */
static s64 ssi_rough_position(const struct ssi_format *format, u64 code, unsigned int missing)
{
	u64 frame = ssi_to_binary(format, code << missing << format->trailing_bits);

	return ssi_to_number(format, frame >> format->trailing_bits);
}

/*
 * Whether the byte @later could be the encoder starting its frame over, in a transfer whose
 * first byte is @first.
 *
 * An SSI encoder that starts over sends its first byte again. But the axis may have moved
 * meanwhile, and even one count can change that byte, as between the positions 0 and -1. So a
 * byte that stands for a neighbouring position counts too.
 */
bool ssi_could_restart(const struct ssi_format *format, u8 first, u8 later)
{
	unsigned int room = format->leading_bits < 7 ? 7 - format->leading_bits : 0;
	unsigned int bits = room < format->position_bits ? room : format->position_bits;
	unsigned int missing = format->position_bits - bits, mask = BIT(room) - 1;
	s64 range = format->range ?: BIT_ULL(format->position_bits), near = 2LL << missing, apart;

	/* BiSS-C sends its idle bits again, and then the acknowledge. */
	if (ssi_is_biss(format))
		return later >= BISS_IDLE &&
		       ssi_leading_run(&later, 1) == ssi_leading_run(&first, 1);
	if ((first ^ later) & ~mask)
		return false;

	apart = ssi_rough_position(format, (first & mask) >> (room - bits), missing) -
		ssi_rough_position(format, (later & mask) >> (room - bits), missing);
	if (apart < 0)
		apart = -apart;

	return apart < near || range - apart < near;
}

/*
 * Many SSI encoders repeat their frame for as long as the clock runs. Return the 8 bits that
 * such an encoder would send from bit @first of the transfer on. @first must be above 0.
 */
u8 ssi_repeated_byte(const struct ssi_format *format, const u8 *bytes, unsigned int first)
{
	unsigned int cycle = ssi_frame_bits(format) + 1, bit = (first - 1) % cycle, left;
	u8 byte = 0;

	for (left = 8; left; left--) {
		bit = bit == cycle ? 1 : bit + 1;
		byte = byte << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
	}

	return byte;
}
