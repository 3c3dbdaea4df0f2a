// SPDX-License-Identifier: GPL-2.0-only
/* From the encoder's own position to the one that the user gets. */

#include <linux/bits.h>

#include "encoder.h"

/* Up to here, a position plus the greatest bias stays clear of S32_MIN. */
#define S32_BITS	29

bool ssi_is_wide(const struct ssi_encoder *encoder)
{
	return encoder->described.format.position_bits > S32_BITS;
}

/* No position is further from 0. */
s64 ssi_max_position(const struct ssi_encoder *encoder)
{
	return BIT_ULL(ssi_is_wide(encoder) ? SSI_MAX_POSITION_BITS : S32_BITS);
}

void ssi_init_calibration(struct ssi_encoder *encoder)
{
	const struct ssi_description *described = &encoder->described;

	encoder->calibration.inverted = described->inverted;
	encoder->calibration.range = described->format.range;
	if (described->format.sign != SSI_UNSIGNED)
		encoder->calibration.range_start = -(s64)(described->format.range / 2);
}

/* The speed is checked on the encoder's own position, so that no setting makes a jump. */
static enum position_fault ssi_check_speed(struct ssi_encoder *encoder,
					   const struct timed_position *position)
{
	struct axis *axis = &encoder->reader.axis;

	if (encoder->presetting)
		speed_limit_forget(&axis->speed);

	return axis_check_speed(axis, position->counts, position->at);
}

static void ssi_accept(struct ssi_encoder *encoder, const struct timed_position *position)
{
	s64 counts = calibration_apply(&encoder->calibration, position->counts);
	struct axis *axis = &encoder->reader.axis;

	/* The zero moves at an unknown moment of the pulse, so any step may be that move. */
	if (encoder->presetting && !axis->uncalibrated && (axis->fault || axis->counts != counts))
		axis_revise(axis);
	axis_accept_position(axis, counts, position->at);
}

/* Take a reading and report it to the axis. Return when it was latched. */
static ktime_t ssi_read_locked(struct ssi_encoder *encoder)
{
	struct timed_position position;
	enum position_fault fault;

	fault = ssi_read_position(&encoder->reader, &position) ?:
		ssi_check_speed(encoder, &position);
	if (fault)
		axis_report(&encoder->reader.axis, fault);
	else
		ssi_accept(encoder, &position);

	return position.at;
}

/* The one way to a position, for sysfs and the buffers alike. Return when it was latched. */
ktime_t ssi_read_sample(struct ssi_encoder *encoder, struct sample *sample)
{
	ktime_t latched;

	guard(fair_mutex)(&encoder->lock);
	latched = ssi_read_locked(encoder);
	axis_last_sample(&encoder->reader.axis, sample);
	if (encoder->reader.warning)
		sample->status.flags |= AXIS_STATUS_WARNING;

	return latched;
}

void ssi_read_axis(struct axis *axis)
{
	struct sample unused;

	ssi_read_sample(container_of(axis, struct ssi_encoder, reader.axis), &unused);
}

/* Choose the bias that makes the present position the calibration value. */
int ssi_calibrate(struct ssi_encoder *encoder)
{
	struct calibration *calibration = &encoder->calibration;
	struct timed_position position;
	enum position_fault fault;

	guard(mutex)(&encoder->settings_lock);
	guard(fair_mutex)(&encoder->lock);
	fault = ssi_read_position(&encoder->reader, &position) ?:
		ssi_check_speed(encoder, &position);
	if (fault)
		return axis_report(&encoder->reader.axis, fault);

	axis_revise(&encoder->reader.axis);
	calibration->bias = calibration_bias_for(calibration, position.counts,
						 encoder->calibration_value);
	/* With the wrap moved, that can be more than the file calibbias takes back. */
	if (calibration->bias > 2 * ssi_max_position(encoder))
		calibration->bias -= calibration->range;
	axis_set_calibrated(&encoder->reader.axis, true);
	ssi_accept(encoder, &position);

	return 0;
}
