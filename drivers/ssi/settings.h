/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a user can set on an encoder, and within which bounds. A change is worked out
 * on a copy of the settings, so one that is refused leaves nothing behind.
 */
#ifndef SSI_SETTINGS_H
#define SSI_SETTINGS_H

#include "../portable/calibration.h"

struct ssi_encoder;

/**
 * struct ssi_settings - those of one encoder
 * @calibration: correction, direction, bias and wrap
 * @calibration_value: what calibrating makes the position
 * @range_start_auto: the user has not placed the wrap. Calibrating then places a geared
 *	axis's wrap, and a linear encoder has none
 * @scale: the size of a count, in the units of the described size
 */
struct ssi_settings {
	struct calibration calibration;
	s64 calibration_value;
	bool range_start_auto;
	u64 scale;
};

struct ssi_bounds {
	s64 min;
	s64 max;
};

static inline bool ssi_within(struct ssi_bounds bounds, s64 counts)
{
	return counts >= bounds.min && counts <= bounds.max;
}

bool ssi_is_wide(const struct ssi_encoder *encoder);
struct ssi_bounds ssi_bias_bounds(const struct ssi_encoder *encoder,
				  const struct ssi_settings *settings);
struct ssi_bounds ssi_range_start_bounds(const struct ssi_encoder *encoder,
					 const struct ssi_settings *settings);
struct ssi_bounds ssi_value_bounds(const struct ssi_encoder *encoder,
				   const struct ssi_settings *settings);
int ssi_fit_settings(const struct ssi_encoder *encoder, struct ssi_settings *settings);
void ssi_adopt_settings(struct ssi_encoder *encoder, const struct ssi_settings *settings);
void ssi_init_settings(struct ssi_encoder *encoder);

#endif
