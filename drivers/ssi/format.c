// SPDX-License-Identifier: GPL-2.0-only
/* The properties that describe a frame: its layout, its checks and its code. */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "../common/property.h"
#include "description.h"

/* x^6 + x + 1 */
#define BISS_POLYNOMIAL		0x43
#define BISS_BUSY_CLOCKS	32
/* An error and a warning bit */
#define BISS_STATUS_BITS	2

/* Return the index in @choices, -ENOENT for an absent property, or another error. */
static int ssi_read_choice(struct node_reader *node, const char *name,
			   const char * const *choices, unsigned int count)
{
	const char *value;

	if (!node_has(node, name))
		return -ENOENT;
	if (fwnode_property_string_array_count(node->node, name) != 1 ||
	    fwnode_property_read_string(node->node, name, &value))
		return -EINVAL;

	return match_string(choices, count, value);
}

static void ssi_parse_crc(struct node_reader *node, struct ssi_format *format)
{
	bool biss = ssi_is_biss(format);

	format->crc_polynomial = node_number(node, "crc-polynomial", 3, U32_MAX,
					     biss ? BISS_POLYNOMIAL : 0);
	format->crc_inverted = node_flag(node, "crc-inverted") || biss;
	if (!format->crc_polynomial) {
		node_refuse_if(node, format->crc_inverted || node_has(node, "crc-start"),
			       "crc-inverted and crc-start need crc-polynomial");
		return;
	}

	node_refuse_if(node, !(format->crc_polynomial & 1),
		       "crc-polynomial must be odd, and have its top bit: 0x43 for x^6 + x + 1");
	format->crc_start = node_number(node, "crc-start", 0, BIT(ssi_crc_bits(format)) - 1, 0);
}

static void ssi_parse_layout(struct node_reader *node, struct ssi_format *format)
{
	u32 room, usual = ssi_is_biss(format) ? BISS_STATUS_BITS + ssi_crc_bits(format) : 0;

	node_refuse_if(node, !node_has(node, "position-bits"), "position-bits is missing");
	format->position_bits = node_number(node, "position-bits", 1, SSI_MAX_POSITION_BITS, 1);
	room = SSI_MAX_FRAME_BITS - format->position_bits;
	format->leading_bits = node_number(node, "leading-bits", 0, room, 0);
	room -= format->leading_bits;
	format->trailing_bits = node_number(node, "trailing-bits", 0, room, usual);

	node_refuse_if(node, format->trailing_bits > room, "the frame has more than %u bits",
		       SSI_MAX_FRAME_BITS);
	node_refuse_if(node, format->trailing_bits < ssi_crc_bits(format),
		       "the CRC needs its %u bits counted in trailing-bits", ssi_crc_bits(format));
}

static void ssi_parse_ssi_checks(struct node_reader *node, struct ssi_format *format)
{
	static const char * const parities[] = { "even", "odd" };
	int parity = ssi_read_choice(node, "parity", parities, ARRAY_SIZE(parities));
	bool skip_both = node_flag(node, "skip-frame-check");

	node_refuse_if(node, parity == -EINVAL, "parity must be \"even\" or \"odd\"");
	if (parity >= 0) {
		format->parity = parity ? SSI_ODD_PARITY : SSI_EVEN_PARITY;
		node_refuse_if(node, !format->trailing_bits,
			       "parity needs its bit counted in trailing-bits");
		node_refuse_if(node, format->crc_polynomial,
			       "parity and crc-polynomial exclude each other");
	}

	format->double_read = node_flag(node, "double-read");
	format->skip_idle = node_flag(node, "skip-idle-check") || skip_both;
	format->skip_closing = node_flag(node, "skip-closing-check") || skip_both;
}

/**
 * struct ssi_field - the leading or the trailing bits of a frame, while their masks are parsed
 * @name: the property that gives the number of these bits
 * @bits: the number of bits
 * @check: a mask of the parity or CRC bits in the field
 * @check_name: "parity bit" or "CRC", for messages
 * @masks: the masks that were read so far
 * @names: the property of each entry in @masks
 * @count: the number of entries in @masks
 */
struct ssi_field {
	const char *name;
	u32 bits;
	u32 check;
	const char *check_name;
	u32 masks[4];
	const char *names[4];
	unsigned int count;
};

static u32 ssi_parse_mask(struct node_reader *node, struct ssi_field *field, const char *name)
{
	u32 mask = node_number(node, name, 1, U32_MAX, 0);
	unsigned int i;

	node_refuse_if(node, fls(mask) > field->bits, "%s reaches beyond %s", name, field->name);
	node_refuse_if(node, mask & field->check, "%s includes the %s", name, field->check_name);
	for (i = 0; i < field->count; i++)
		node_refuse_if(node, mask & field->masks[i], "%s and %s overlap", field->names[i],
			       name);

	field->names[field->count] = name;
	field->masks[field->count++] = mask;

	return mask;
}

static void ssi_parse_flags(struct node_reader *node, struct ssi_format *format)
{
	unsigned int crc_bits = ssi_crc_bits(format);
	struct ssi_field leading = { "leading-bits", format->leading_bits };
	struct ssi_field trailing = {
		.name = "trailing-bits",
		.bits = format->trailing_bits,
		.check = format->parity ? BIT(0) : BIT(crc_bits) - 1,
		.check_name = format->parity ? "parity bit" : "CRC",
	};
	u32 unnamed;

	format->leading_error.high = ssi_parse_mask(node, &leading, "leading-error-mask");
	format->leading_error.low = ssi_parse_mask(node, &leading, "leading-error-active-low-mask");
	format->error.high = ssi_parse_mask(node, &trailing, "error-mask");
	format->error.low = ssi_parse_mask(node, &trailing, "error-active-low-mask");
	format->warning.high = ssi_parse_mask(node, &trailing, "warning-mask");
	format->warning.low = ssi_parse_mask(node, &trailing, "warning-active-low-mask");

	/* BiSS-C's usual error and warning bits keep their meaning unless a mask names them. */
	if (!ssi_is_biss(format) || format->trailing_bits != BISS_STATUS_BITS + crc_bits)
		return;
	node_refuse_if(node, format->trailing_bits > 32, "crc-polynomial is too wide");
	unnamed = ~(format->error.high | format->error.low | format->warning.high |
		    format->warning.low);
	format->error.low |= BIT_ULL(crc_bits + 1) & unnamed;
	format->warning.low |= BIT_ULL(crc_bits) & unnamed;
}

/* Read the frame's layout and checks, for a model that has no fixed frame. */
void ssi_parse_frame(struct node_reader *node, struct ssi_format *format, bool biss)
{
	if (biss) {
		format->busy_clocks = node_number(node, "max-busy-clocks", 1, BISS_MAX_BUSY_CLOCKS,
						  BISS_BUSY_CLOCKS);
		format->skip_closing = node_flag(node, "skip-closing-check");
		format->zeros_follow = !format->skip_closing;
	}

	ssi_parse_crc(node, format);
	ssi_parse_layout(node, format);
	if (!biss)
		ssi_parse_ssi_checks(node, format);
	ssi_parse_flags(node, format);
	format->inverted = node_flag(node, "position-inverted");
}

static void ssi_parse_sign(struct node_reader *node, struct ssi_format *format)
{
	bool twos_complement = node_flag(node, "signed-position");
	bool magnitude = node_flag(node, "sign-magnitude");

	node_refuse_if(node, twos_complement && magnitude,
		       "signed-position and sign-magnitude exclude each other");
	node_refuse_if(node, magnitude && format->position_bits < 2,
		       "sign-magnitude needs position-bits of 2 or more");
	if (twos_complement)
		format->sign = SSI_TWOS_COMPLEMENT;
	if (magnitude)
		format->sign = SSI_SIGN_MAGNITUDE;

	format->plain_sign = node_flag(node, "sign-outside-gray");
	node_refuse_if(node, format->plain_sign && !(magnitude && format->gray),
		       "sign-outside-gray needs sign-magnitude and Gray code");
}

/* Convert a devicetree cell to a count. The cell is signed if the position is signed. */
static s64 ssi_parse_count(struct node_reader *node, const struct ssi_format *format,
			   const char *name, u32 cell)
{
	bool is_signed = format->sign != SSI_UNSIGNED;
	s64 limit = BIT_ULL(format->position_bits - is_signed);
	s64 count = is_signed ? (s64)(s32)cell : (s64)cell;

	node_refuse_if(node, count >= limit || count < -limit,
		       "%s has %lld, which does not fit position-bits", name, count);

	return count;
}

static void ssi_parse_sentinels(struct node_reader *node, struct ssi_format *format)
{
	u32 cells[SSI_MAX_INVALID];
	unsigned int i;

	format->invalid_count = node_cells(node, "invalid-positions", 1, SSI_MAX_INVALID, cells);
	for (i = 0; i < format->invalid_count; i++)
		format->invalid[i] = ssi_parse_count(node, format, "invalid-positions", cells[i]);

	format->bounded = node_cells(node, "valid-range", 2, 2, cells);
	if (!format->bounded)
		return;

	format->least = ssi_parse_count(node, format, "valid-range", cells[0]);
	format->greatest = ssi_parse_count(node, format, "valid-range", cells[1]);
	node_refuse_if(node, format->least > format->greatest,
		       "valid-range must have the least count first");
}

/* Read how the position bits encode a number. Return whether the code is Gray excess. */
bool ssi_parse_code(struct node_reader *node, struct ssi_format *format)
{
	enum { BINARY, GRAY, GRAY_EXCESS };
	static const char * const codes[] = { "binary", "gray", "gray-excess" };
	int code = ssi_read_choice(node, "output-code", codes, ARRAY_SIZE(codes));

	node_refuse_if(node, code == -EINVAL,
		       "output-code must be \"gray\", \"binary\" or \"gray-excess\"");
	format->gray = code < 0 ? !ssi_is_biss(format) : code != BINARY;

	format->gray_trailing = node_flag(node, "gray-covers-trailing-bits");
	node_refuse_if(node, format->gray_trailing && (!format->gray || !format->trailing_bits),
		       "gray-covers-trailing-bits needs Gray code and trailing-bits");
	node_refuse_if(node, format->gray_trailing && (format->parity || format->crc_polynomial),
		       "gray-covers-trailing-bits excludes parity and a CRC");

	ssi_parse_sign(node, format);
	ssi_parse_sentinels(node, format);

	return code == GRAY_EXCESS;
}
