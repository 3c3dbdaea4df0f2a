// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frame decoder against the rig's encoder, for all formats that the binding allows. SEED picks
 * the formats.
 */

#include "../../drivers/portable/frame.h"
#include "../lib/harness.h"
#include "../rig/module/encoder-frame.h"

#define ROUNDS	40000

static u64 seed;

void harness_setup(void)
{
	seed = atoll(getenv("SEED") ?: "1");
}

void harness_teardown(void)
{
}

static u32 below(u32 limit)
{
	return sim_random(&seed, limit);
}

struct ssi_case {
	struct ssi_format format;
	struct encoder_layout layout;
	s64 position;
	bool ring;
	int busy;
};

/*
 * Choose active-high and active-low flags among the bits of @free. Set @field so that no flag is
 * active.
 */
static struct ssi_flags random_flags(u64 *free, s64 *field)
{
	struct ssi_flags flags = { sim_random64(&seed) & sim_random64(&seed) & *free };

	flags.low = sim_random64(&seed) & sim_random64(&seed) & *free & ~flags.high;
	*free &= ~(u64)(flags.high | flags.low);
	*field = (*field & ~(u64)flags.high) | flags.low;

	return flags;
}

static void random_checks(struct ssi_case *c)
{
	struct ssi_format *format = &c->format;
	u64 free = BIT_ULL(format->leading_bits) - 1;
	u32 width = 0;

	if (format->trailing_bits && (c->busy || below(3) == 0)) {
		width = 1 + below(format->trailing_bits < 31 ? format->trailing_bits : 31);
		format->crc_polynomial = BIT(width) | below(BIT(width)) | 1;
		format->crc_start = below(2) ? below(BIT(width)) : 0;
		format->crc_inverted = below(2);
	} else if (format->trailing_bits) {
		format->parity = below(3);
		format->gray_trailing = format->gray && !format->parity && below(2);
		width = !!format->parity;
	}

	c->layout.header = sim_random64(&seed);
	c->layout.status = sim_random64(&seed);
	format->leading_error = random_flags(&free, &c->layout.header);
	free = BIT_ULL(format->trailing_bits) - BIT_ULL(width);
	format->error = random_flags(&free, &c->layout.status);
	format->warning = random_flags(&free, &c->layout.status);
}

static void random_position(struct ssi_case *c)
{
	struct ssi_format *format = &c->format;
	u64 codes = BIT_ULL(format->position_bits);

	c->position = below(4) ? sim_random64(&seed) % codes :
				 (codes / 2 * below(3) - below(2)) % codes;
	format->sign = below(format->position_bits > 1 ? 3 : 2);
	format->plain_sign = format->gray && format->sign == SSI_SIGN_MAGNITUDE && below(2);
	if (format->sign != SSI_UNSIGNED)
		c->position -= codes / 2;
	if (format->sign == SSI_SIGN_MAGNITUDE && c->position == -(s64)(codes / 2))
		c->position++;

	if (format->gray && !format->sign && below(2)) {
		format->range = (c->position | 1) + 1;
		format->excess = (codes - format->range) / 2;
	} else if (below(2)) {
		format->range = (format->sign ? 2 : 1) * llabs(c->position) + 1 + below(9);
	}

	format->bounded = below(2);
	format->least = c->position - below(2);
	format->greatest = c->position + below(2);
	format->invalid_count = below(SSI_MAX_INVALID + 1);
	for (unsigned int i = 0; i < format->invalid_count; i++)
		format->invalid[i] = c->position + (below(2) ? 1 : -1) * (s64)(1 + below(9));
}

/* Make up a frame format, and an encoder that fits it and reports no error or warning. */
static struct ssi_case random_case(void)
{
	struct ssi_case c = { { .position_bits = 1 + below(48), .gray = below(2) } };
	struct ssi_format *format = &c.format;
	u32 spare = 64 - format->position_bits;

	format->inverted = !below(4);
	format->leading_bits = below(2) ? below(spare + 1) : 0;
	format->trailing_bits = below(3) ? below(spare - format->leading_bits + 1) : 0;
	if (!below(4)) {
		format->busy_clocks = 1 + below(BISS_MAX_BUSY_CLOCKS);
		c.busy = below(4) ? 1 + below(format->busy_clocks) : format->busy_clocks;
		format->skip_closing = !below(4);
		format->zeros_follow = !format->skip_closing;
	} else {
		c.ring = below(2);
		format->double_read = c.ring && below(2);
		format->zeros_follow = !c.ring && below(2);
		format->skip_idle = !below(4);
		format->skip_closing = !below(4);
	}
	random_checks(&c);
	random_position(&c);

	c.layout = (struct encoder_layout){
		format->leading_bits, format->position_bits, format->trailing_bits, format->gray,
		format->sign == SSI_SIGN_MAGNITUDE,
		format->parity == SSI_ODD_PARITY ? 1 : format->parity ? 2 : 0, c.layout.header,
		c.layout.status, format->gray_trailing, format->plain_sign, format->excess,
		format->crc_polynomial, format->crc_start, format->crc_inverted, format->inverted,
	};

	return c;
}

static int first_frame_bit(const struct ssi_case *c)
{
	return c->busy ? c->busy + 4 : 1;
}

/* What a controller would read, with bit @flip inverted unless that is negative */
static u8 *clock_out(const struct ssi_case *c, int len, int flip)
{
	int first = first_frame_bit(c), count;
	u8 levels[64], *bytes = calloc(len, 1);

	count = encoder_frame(&c->layout, c->position, levels);
	for (int bit = 0; bit < 8 * len; bit++) {
		int at = c->ring ? (bit + count) % (count + 1) : bit - first;
		bool level = at < count && at >= 0 && levels[at];

		if (bit < first)
			level = bit < 2 || bit == first - 2;
		bytes[bit / 8] |= (level != (bit == flip)) << (7 - bit % 8);
	}

	return bytes;
}

static enum position_fault transfer(const struct ssi_case *c, int flip, struct ssi_value *value)
{
	u8 *bytes = clock_out(c, ssi_transfer_bytes(&c->format), flip);
	enum position_fault fault = ssi_decode(&c->format, bytes, value);

	free(bytes);

	return fault;
}

static enum position_fault fault_of(const struct ssi_case *c, int flip)
{
	struct ssi_value value;

	return transfer(c, flip, &value);
}

TEST(every_format_decodes_what_was_encoded)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		struct ssi_value value;

		CHECK_RANGE(ssi_transfer_bytes(&c.format), 1, SSI_MAX_BYTES);
		CHECK_EQ(transfer(&c, -1, &value), POSITION_OK);
		CHECK_EQ(value.position, c.position);
		CHECK(!value.warning);
	}
}

TEST(parity_a_crc_or_a_double_read_catches_any_flipped_frame_bit)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		int bits = c.layout.leading + c.layout.bits + c.layout.trailing;
		int first = first_frame_bit(&c);

		if (c.format.parity || c.format.double_read || c.format.crc_polynomial)
			CHECK(fault_of(&c, first + below(bits)));
		if (!c.format.skip_idle)
			CHECK(fault_of(&c, 0));
		if (!c.format.skip_closing)
			CHECK(fault_of(&c, first + bits));
	}
}

static u32 one_of(const struct ssi_flags *flags)
{
	return BIT(below(32)) & (flags->high | flags->low);
}

TEST(any_error_bit_is_a_fault_and_a_warning_bit_is_none)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		u32 leading = one_of(&c.format.leading_error), trailing = one_of(&c.format.error);
		u32 warning = one_of(&c.format.warning);
		struct ssi_value value;

		c.layout.header ^= leading;
		c.layout.status ^= trailing | warning;
		CHECK_EQ(transfer(&c, -1, &value),
			 leading || trailing ? POSITION_SENSOR_ERROR : POSITION_OK);
		CHECK_EQ(value.warning, !!warning);
	}
}

TEST(a_count_that_stands_for_no_position_is_a_fault)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();

		if (c.format.invalid_count && below(2))
			c.format.invalid[below(c.format.invalid_count)] = c.position;
		else if (c.format.bounded && below(2))
			c.format.least = c.position + 1;
		else if (c.format.bounded)
			c.format.greatest = c.position - 1;
		else
			continue;
		CHECK_EQ(fault_of(&c, -1), POSITION_SENSOR_ERROR);
	}
}

TEST(an_impossible_angle_is_corrupt)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();

		if (!c.position)
			continue;
		c.format.range = c.format.sign ? 2 * llabs(c.position) - 1 : c.position;
		CHECK_EQ(fault_of(&c, -1), POSITION_CORRUPT);
	}
}

TEST(what_follows_a_repeated_frame_is_foreseen)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		int len = ssi_transfer_bytes(&c.format);
		u8 *bytes = clock_out(&c, len + 1, -1);

		if (c.ring)
			CHECK_EQ(ssi_repeated_byte(&c.format, bytes, 8 * len), bytes[len]);
		free(bytes);
	}
}

TEST(a_biss_frame_needs_the_bytes_up_to_its_closing_bit)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		int closing = first_frame_bit(&c) + c.layout.leading + c.layout.bits +
			      c.layout.trailing;
		u8 *bytes = clock_out(&c, ssi_transfer_bytes(&c.format), -1);

		if (c.busy)
			CHECK_EQ(ssi_frame_bytes(&c.format, bytes), closing / 8 + 1);
		CHECK_RANGE(ssi_frame_bytes(&c.format, bytes), ssi_least_bytes(&c.format),
			    ssi_transfer_bytes(&c.format));
		free(bytes);
	}
}

TEST(a_restart_is_suspected_even_if_the_axis_has_moved_a_count)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct ssi_case c = random_case();
		u8 *before = clock_out(&c, 1, -1), *after;

		c.position += c.position > 0 ? -1 : 1;
		after = clock_out(&c, 1, -1);
		/* In a shorter frame, the first byte has trailing bits too. */
		if (c.format.leading_bits + c.format.position_bits >= 7 &&
		    c.format.position_bits > 1)
			CHECK(ssi_could_restart(&c.format, *before, *after));
		free(before);
		free(after);
	}
}
