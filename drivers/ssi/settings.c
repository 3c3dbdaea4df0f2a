// SPDX-License-Identifier: GPL-2.0-only
/* The bounds of an encoder's settings, and putting new settings into effect. */

#include <linux/bits.h>

#include "../portable/arithmetic.h"
#include "encoder.h"

/*
 * With up to this many position bits, a scan holds 32-bit positions. A count plus the greatest
 * error and bias then cannot reach S32_MIN, which marks a fault.
 */
#define S32_BITS	29

bool ssi_is_wide(const struct ssi_encoder *encoder)
{
	return encoder->described.format.position_bits > S32_BITS ||
	       encoder->described.kind == SSI_COUNTS_TURNS;
}

/* Bounds of plus and minus @multiple times the greatest count for this encoder's scan width */
static struct ssi_bounds ssi_around_zero(const struct ssi_encoder *encoder, int multiple)
{
	s64 furthest = multiple * BIT_ULL(ssi_is_wide(encoder) ? SSI_MAX_POSITION_BITS : S32_BITS);

	return (struct ssi_bounds){ -furthest, furthest };
}

/* A bias is the difference of a calibration value and a count. */
struct ssi_bounds ssi_bias_bounds(const struct ssi_encoder *encoder,
				  const struct ssi_settings *settings)
{
	return ssi_around_zero(encoder, 2);
}

/* On all but a plain rotary encoder, the range may start at any sum of a count and a bias. */
struct ssi_bounds ssi_range_start_bounds(const struct ssi_encoder *encoder,
					 const struct ssi_settings *settings)
{
	s64 range = encoder->described.range;

	if (encoder->described.kind == SSI_ROTARY)
		return (struct ssi_bounds){ -range, range };

	return ssi_around_zero(encoder, 3);
}

struct ssi_bounds ssi_value_bounds(const struct ssi_encoder *encoder,
				   const struct ssi_settings *settings)
{
	s64 start = settings->calibration.range_start, range = settings->calibration.range;

	if (range && !settings->range_start_auto)
		return (struct ssi_bounds){ start, start + range - 1 };

	return ssi_around_zero(encoder, 1);
}

/*
 * Check settings that the driver has worked out. Return -ERANGE if a value is one that its sysfs
 * file would refuse, because such a value could not be restored from a backup.
 */
int ssi_fit_settings(const struct ssi_encoder *encoder, struct ssi_settings *settings)
{
	struct calibration *calibration = &settings->calibration;
	struct ssi_bounds bias = ssi_bias_bounds(encoder, settings);

	if (calibration->range && !ssi_within(bias, calibration->bias))
		calibration->bias = wrap_into(calibration->bias, 1, calibration->range);
	if (calibration->range &&
	    !ssi_within(ssi_range_start_bounds(encoder, settings), calibration->range_start))
		return -ERANGE;

	return ssi_within(bias, calibration->bias) &&
	       ssi_within(ssi_value_bounds(encoder, settings), settings->calibration_value) ?
	       0 : -ERANGE;
}

static bool ssi_same_positions(const struct ssi_settings *first, const struct ssi_settings *second)
{
	const struct calibration *a = &first->calibration, *b = &second->calibration;

	return first->scale == second->scale && a->inverted == b->inverted && a->bias == b->bias &&
	       a->range == b->range && (!a->range || a->range_start == b->range_start);
}

/* The settings and the wire are locked. */
void ssi_adopt_settings(struct ssi_encoder *encoder, const struct ssi_settings *settings)
{
	if (!ssi_same_positions(&encoder->settings, settings))
		axis_revise(&encoder->reader.axis);
	encoder->settings = *settings;
}

void ssi_init_settings(struct ssi_encoder *encoder)
{
	const struct ssi_description *described = &encoder->described;
	enum ssi_axis_kind kind = described->kind;

	encoder->correction.first = described->first;
	encoder->correction.range = described->range;
	encoder->correction.repeats = described->single_turn;

	encoder->settings = (struct ssi_settings){
		.calibration = {
			.correction = &encoder->correction,
			.inverted = described->inverted,
			.range_start = described->first,
			.range = kind == SSI_ROTARY || kind == SSI_GEARED ? described->range : 0,
		},
		.range_start_auto = kind == SSI_LINEAR || kind == SSI_GEARED,
		.scale = described->size.units,
	};
}
