// SPDX-License-Identifier: GPL-2.0-only
/* From the encoder's own position to the one that the user gets. */

#include "encoder.h"

/* The speed is checked on the encoder's own position, so that no setting makes a jump. */
static enum position_fault ssi_check_speed(struct ssi_encoder *encoder,
					   const struct timed_position *position)
{
	struct axis *axis = &encoder->reader.axis;
	/* A linear encoder may pass the end of its count once the user has moved the wrap. */
	u64 range = encoder->described.format.range ?: encoder->settings.calibration.range;

	if (encoder->presetting)
		speed_limit_forget(&axis->speed);

	return axis_check_speed(axis, range, position->counts, position->at);
}

/*
 * The wire is locked. Return 0 with the encoder's own count, which the caller reports,
 * or report a fault and return its errno. @position->at is set in either case.
 */
int ssi_read_own_count(struct ssi_encoder *encoder, struct timed_position *position)
{
	enum position_fault fault;

	fault = ssi_read_position(&encoder->reader, position) ?: ssi_check_speed(encoder, position);
	ssi_count_turns(encoder, fault, position);

	return fault ? axis_report(&encoder->reader.axis, fault) : 0;
}

/* Apply the settings to a good reading, and report it to the axis. The wire is locked. */
void ssi_report_position(struct ssi_encoder *encoder, const struct timed_position *position)
{
	s64 own = encoder->turns.known ? encoder->turns.count : position->counts;
	s64 counts = calibration_apply(&encoder->settings.calibration, own);
	struct axis *axis = &encoder->reader.axis;

	/* The zero moves at an unknown moment of the pulse, so any step may be that move. */
	if (encoder->presetting && !axis->uncalibrated && (axis->fault || axis->counts != counts))
		axis_revise(axis);
	axis_accept_position(axis, counts, position->at);
}

/* Both steps. The result is that of the first, so it is 0 also while the axis is uncalibrated. */
int ssi_take_reading(struct ssi_encoder *encoder, struct timed_position *position)
{
	int ret = ssi_read_own_count(encoder, position);

	if (!ret)
		ssi_report_position(encoder, position);

	return ret;
}

/* The one way to a position, for sysfs and the buffers alike. Return when it was latched. */
ktime_t ssi_read_sample(struct ssi_encoder *encoder, struct sample *sample)
{
	struct timed_position position;

	guard(fair_mutex)(&encoder->lock);
	ssi_take_reading(encoder, &position);
	axis_last_sample(&encoder->reader.axis, sample);
	if (encoder->reader.warning)
		sample->status.flags |= AXIS_STATUS_WARNING;

	return position.at;
}

void ssi_read_axis(struct axis *axis)
{
	struct sample unused;

	ssi_read_sample(to_ssi_encoder(axis), &unused);
}
