// SPDX-License-Identifier: GPL-2.0-only
/* The pulse on an encoder's zeroing input. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "encoder.h"

/* An MSA510/1 wants more than two seconds. */
#define PRESET_MS	2500

static int ssi_drive_preset(struct ssi_encoder *encoder, bool active)
{
	scoped_guard(mutex, &encoder->settings_lock) {
		guard(fair_mutex)(&encoder->lock);
		axis_revise(&encoder->reader.axis);
		encoder->presetting = active;
		axis_doubt_calibration(&encoder->reader.axis);
		speed_limit_forget(&encoder->reader.axis.speed);
	}

	/* Unlike setting the value, this reports failure on every kernel. */
	return gpiod_direction_output(encoder->preset, active);
}

/* Frames go on meanwhile, and no signal cuts the pulse short. */
int ssi_pulse_preset(struct ssi_encoder *encoder)
{
	int ret, released;

	/* Linux 6.1 has no guard for a lock that a signal may interrupt. */
	ret = mutex_lock_interruptible(&encoder->preset_lock);
	if (ret)
		return ret;

	ret = ssi_drive_preset(encoder, true);
	if (!ret)
		msleep(PRESET_MS);
	released = ssi_drive_preset(encoder, false);
	mutex_unlock(&encoder->preset_lock);

	return ret ?: released;
}
