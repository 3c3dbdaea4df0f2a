// SPDX-License-Identifier: GPL-2.0-only
/* The pulse on an encoder's zeroing input. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "encoder.h"

/* An MSA510/1 wants more than two seconds. */
#define PRESET_MS	2500

/* Tell the readings that the pulse begins or ends. */
static int ssi_announce_preset(struct ssi_encoder *encoder, bool active)
{
	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	/* Zeroing moves the counts, so a correction table would apply at the wrong places. */
	if (active && encoder->correction.length)
		return -EBUSY;

	axis_revise(&encoder->reader.axis);
	encoder->presetting = active;
	ssi_forget_turns(encoder, "the encoder is being zeroed");
	axis_doubt_calibration(&encoder->reader.axis);
	speed_limit_forget(&encoder->reader.axis.speed);

	return 0;
}

/* Drive the pulse. Readings go on during the pulse, and a signal does not cut it short. */
static int ssi_drive_preset(struct ssi_encoder *encoder)
{
	int ret;

	/* Unlike gpiod_set_value(), this function reports a failure on every kernel version. */
	ret = gpiod_direction_output(encoder->preset, true);
	if (!ret)
		msleep(PRESET_MS);
	ssi_announce_preset(encoder, false);

	return gpiod_direction_output(encoder->preset, false) ?: ret;
}

int ssi_pulse_preset(struct ssi_encoder *encoder)
{
	int ret;

	/* Linux 6.1 has no guard for a lock that a signal may interrupt. */
	ret = mutex_lock_interruptible(&encoder->preset_lock);
	if (ret)
		return ret;

	ret = ssi_announce_preset(encoder, true) ?: ssi_drive_preset(encoder);
	mutex_unlock(&encoder->preset_lock);

	return ret;
}
