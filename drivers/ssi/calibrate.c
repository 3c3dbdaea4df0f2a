// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the bias that makes the present position the calibration value. */

#include "encoder.h"

static int ssi_settings_for(const struct ssi_encoder *encoder, struct ssi_settings *settings,
			    s64 count)
{
	struct calibration *calibration = &settings->calibration;

	/* The axis can then travel half of the encoder's range in either direction. */
	if (calibration->range && settings->range_start_auto)
		calibration->range_start = settings->calibration_value - calibration->range / 2;
	if (!calibration_find_bias(calibration, count, settings->calibration_value))
		return -ERANGE;

	return ssi_fit_settings(encoder, settings);
}

int ssi_calibrate(struct ssi_encoder *encoder)
{
	bool counts_turns = encoder->described.kind == SSI_COUNTS_TURNS;
	struct axis *axis = &encoder->reader.axis;
	struct timed_position position;
	struct ssi_settings settings;
	int ret;

	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	if (counts_turns && !encoder->turns.speed)
		return -EINVAL;
	/* The step of the count would be taken for travel. */
	if (counts_turns && encoder->presetting)
		return -EBUSY;

	settings = encoder->settings;
	ret = ssi_read_own_count(encoder, &position) ?:
	      ssi_settings_for(encoder, &settings, position.counts);
	if (ret)
		return ret;

	axis_revise(axis);
	encoder->settings = settings;
	if (counts_turns)
		turn_counter_start(&encoder->turns, position.counts, position.at);
	axis_set_calibrated(axis, true);
	ssi_report_position(encoder, &position);

	return 0;
}
