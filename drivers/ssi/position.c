// SPDX-License-Identifier: GPL-2.0-only
/* Turning the encoder's own count into the position that the user gets. */

#include "encoder.h"

/* The speed is checked on the encoder's own count, so that a new setting is not seen as a jump. */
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
 * Take a reading, with the wire locked. On success, return 0 with the encoder's own count in
 * @position; the caller must then report it. Otherwise report the fault and return its errno.
 * @position->at is set in either case.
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

	/*
	 * The zero moves at an unknown moment during the preset pulse. Any change of the
	 * position may be that move, so each change gets a new revision.
	 */
	if (encoder->presetting && !axis->uncalibrated && (axis->fault || axis->counts != counts))
		axis_revise(axis);
	axis_accept_position(axis, counts, position->at);
}

/*
 * Read the encoder's own count and report it. Return 0 if there was a count, even if the axis is
 * uncalibrated and so has no position.
 */
int ssi_take_reading(struct ssi_encoder *encoder, struct timed_position *position)
{
	int ret = ssi_read_own_count(encoder, position);

	if (!ret)
		ssi_report_position(encoder, position);

	return ret;
}

/* Take a reading for the file raw or for a scan. Return when the position was latched. */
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
