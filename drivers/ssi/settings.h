/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The settings that a user can change on an encoder, and their bounds. A change is worked out on
 * a copy of the settings, so a refused change has no effect.
 */
#ifndef SSI_SETTINGS_H
#define SSI_SETTINGS_H

#include "../portable/calibration.h"

struct ssi_encoder;

/**
 * struct ssi_settings - the settings of one encoder
 * @calibration: correction, direction, bias and wrap
 * @calibration_value: the position that the axis gets when it is calibrated
 * @range_start_auto: the user has not set range_start. A geared axis then gets its wrap when it
 *	is calibrated, and a linear encoder does not wrap
 * @scale: the size of a count, in the same units as the description's &struct count_size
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
