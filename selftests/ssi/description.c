// SPDX-License-Identifier: GPL-2.0-only
/* What an encoder's properties turn into, and which are refused. */

#include <math.h>

#include "../lib/rig.h"

static const struct {
	const char *name, *channel, *scale, *type;
} encoders[] = {
	{ "msa510-ssi", "in_distance0", "0.000010000", "le:s32/32>>0" },
	{ "aea111-ssi", "in_distance0", "0.000001000", "le:s32/32>>0" },
	{ "aea111-overrides", "in_distance0", "0.000005000", "le:s32/32>>0" },
	{ "bits-29", "in_distance0", "0.000001000", "le:s32/32>>0" },
	{ "bits-30", "in_distance0", "0.000001000", "le:s64/64>>0" },
	{ "steps-3600", "in_angl0", "0.001745329251994329", "le:s32/32>>0" },
	{ "fine-turn", "in_angl0", "0.000000002925836158", "le:s64/64>>0" },
	{ "turn-32", "in_angl0", "0.0000000014629180792671", "le:s64/64>>0" },
	{ "la11", "in_distance0", "0.000000244140625000", "le:s32/32>>0" },
};

TEST_EACH(channel, encoders)
{
	plug(row->name);
	CHECK_FILE("name", "ssi-encoder");
	CHECK_FILE(text("%s_scale", row->channel), row->scale);
	CHECK_FILE(text("scan_elements/%s_type", row->channel), row->type);
	CHECK_FILE("sampling_frequency", "1000.000000");
	CHECK_EQ(logged("is unknown"), 0);
	CHECK_TEXT(try_put(text("%s_hardware_preset", row->channel), "1"), "ENOENT");
}

TEST(the_rate_ends_at_the_limit_of_the_wire)
{
	plug("aea111-ssi");
	CHECK_FILE("sampling_frequency_available", "[0.001000 0.000001 17543.859649]");
	CHECK_TEXT(try_put("sampling_frequency", "17544"), "ERANGE");
	CHECK_FILE("in_distance0_model", "aea111-1-ssi");
}

TEST(a_clock_beyond_the_data_sheet_gets_a_warning)
{
	plug("msa510-fast");
	CHECK_EQ(logged("spi-max-frequency is above the 500000 Hz"), 1);
	CHECK_FILE("in_distance0_raw", "0");
}

TEST(an_unknown_property_is_named_and_a_controllers_own_is_not)
{
	plug("bad-misspelt");
	CHECK_EQ(logged("the property error_mask is unknown"), 1);
	CHECK_EQ(logged("is unknown"), 1);
}

TEST(a_flag_with_the_value_1_is_set)
{
	plug("bad-flag-of-one");
	CHECK_FILE("in_distance0_count_direction", "down");
}

TEST(a_consumer_in_the_kernel_gets_a_fine_scale)
{
	int type, value, shift;

	plug("consumed");
	try_plug("consumer");
	if (sscanf(get("/sys/devices/platform/consumer/scale"), "%d %d %d", &type, &value,
		   &shift) != 3)
		FAIL("it gets none");
	/* IIO_VAL_FRACTIONAL_LOG2 */
	CHECK_EQ(type, 11);
	/* A turn in nanoradians */
	CHECK_RANGE(llround(ldexp(value * 1e9, 24 - shift)), 6283185300, 6283185314);
}

static const struct {
	const char *name, *message;
} refused[] = {
	{ "bad-no-bits", "position-bits is missing" },
	{ "bad-no-scale", "give one of resolution-nanometers and steps-per-revolution" },
	{ "bad-bits-0", "position-bits must be 1..48" },
	{ "bad-bits-49", "position-bits must be 1..48" },
	{ "bad-code", "output-code must be" },
	{ "bad-two-signs", "signed-position and sign-magnitude exclude each other" },
	{ "bad-lone-sign", "sign-magnitude needs position-bits of 2 or more" },
	{ "bad-parity", "parity must be" },
	{ "bad-parity-bit", "parity needs its bit counted in trailing-bits" },
	{ "bad-mask-alone", "error-mask reaches beyond trailing-bits" },
	{ "bad-monoflop", "monoflop-time-us must be 1..10000" },
	{ "bad-linear-turns", "revolutions needs steps-per-revolution" },
	{ "bad-both-scales", "give one of resolution-nanometers and steps-per-revolution" },
	{ "bad-steps-0", "steps-per-revolution must be 1.." },
	{ "bad-preset-layout", "position-bits is only for compatible" },
	{ "bad-preset-input", "preset-gpios: this model has no zeroing input" },
	{ "bad-preset-clock", "spi-max-frequency gives 60000 Hz; the 25 us monoflop needs 62500" },
	{ "bad-preset-crc", "crc-polynomial is only for compatible" },
	{ "bad-leading-mask", "leading-error-mask reaches beyond leading-bits" },
	{ "bad-crc-alone", "crc-inverted and crc-start need crc-polynomial" },
	{ "bad-crc-parity", "parity and crc-polynomial exclude each other" },
	{ "bad-gray-trailing", "gray-covers-trailing-bits needs Gray code and trailing-bits" },
	{ "bad-excess-linear", "gray-excess needs steps-per-revolution" },
	{ "bad-plain-sign", "sign-outside-gray needs sign-magnitude" },
	{ "bad-range-cells", "valid-range must have 2 cells" },
	{ "bad-two-cells", "trailing-bits must be 0..40, in one cell" },
	{ "bad-flag-value", "double-read takes no value" },
	{ "bad-two-codes", "output-code must be" },
	{ "bad-ssi-busy", "max-busy-clocks is only for compatible" },
	{ "bad-startup", "startup-time-ms must be 0..60000" },
	{ "bad-turn-divisor", "resolution-divisor needs resolution-nanometers" },
	{ "bad-two-turns", "or single-turn-bits" },
	{ "bad-biss-parity", "parity is only for compatible" },
	{ "bad-linear-pitch", "travel-per-revolution-nanometers needs steps-per-revolution" },
	{ "bad-linear-gear", "gear-ratio needs steps-per-revolution" },
	{ "bad-linear-counted", "count-turns needs steps-per-revolution" },
	{ "bad-pitch-0", "travel-per-revolution-nanometers must be 1.." },
	{ "bad-gear-0", "gear-ratio must have no 0" },
	{ "bad-gear-cells", "gear-ratio must have 2 cells" },
	{ "bad-preset-gear", "gear-ratio is only for compatible" },
	{ "odd-gear-coarse", "gear-ratio makes a count longer than a turn" },
	{ "odd-gear-fine", "the gear or pitch makes a count too small" },
	{ "odd-pitch-fine", "the gear or pitch makes a count too small" },
	{ "odd-crc-even", "crc-polynomial must be odd" },
	{ "odd-crc-room", "the CRC needs its 6 bits counted in trailing-bits" },
	{ "odd-crc-start", "crc-start must be 0..63" },
	{ "odd-mask-crc", "warning-mask includes the CRC" },
	{ "odd-range-order", "valid-range must have the least count first" },
	{ "odd-invalid-wide", "invalid-positions has 16777216, which does not fit position-bits" },
	{ "odd-excess-steps", "gray-excess needs an even number of steps" },
	{ "odd-turn-bits", "single-turn-bits must be 1..12" },
	{ "odd-biss-65", "the frame has more than 64 bits" },
	{ "odd-frame-65", "trailing-bits must be 0..8" },
	{ "odd-mask-wide", "error-active-low-mask reaches beyond trailing-bits" },
	{ "odd-mask-overlap", "error-mask and error-active-low-mask overlap" },
	{ "odd-mask-parity", "error-mask includes the parity bit" },
	{ "odd-steps", "steps-per-revolution does not fit position-bits" },
	{ "odd-turns", "revolutions does not fit position-bits" },
	{ "odd-clock", "spi-max-frequency gives 40000 Hz; the 25 us monoflop needs 40001" },
	{ "odd-divider", "spi-max-frequency gives 50000 Hz" },
};

TEST_EACH(refused_with_the_property_named, refused)
{
	try_plug("supply");
	CHECK(!try_plug(row->name));
	CHECK_EQ(logged(row->message), 1);
}
