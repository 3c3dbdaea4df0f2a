// SPDX-License-Identifier: GPL-2.0-only
/*
 * count-turns: having the encoder read often enough, and taking the axis's position away
 * when the count is lost. portable/turn-counter.h says when that is. On other encoders
 * the count is never started, and so is never lost.
 */

#include <linux/minmax.h>
#include <linux/units.h>

#include "encoder.h"

/* Also at a low speed limit, so that an axis which breaks the limit is seen to do so */
#define LONGEST_INTERVAL_NS	(10 * NSEC_PER_MSEC)
/* Rules 2 to 5 of portable/judge.c repeat the transfers of an axis that moves fast. */
#define TRANSFERS_PER_READING	4

/* The wire is locked, and the count may just have been lost. */
static void ssi_note_loss(struct ssi_encoder *encoder, bool was_known, const char *cause)
{
	if (!was_known || encoder->turns.known)
		return;

	axis_warn(&encoder->reader.axis, "the turns are lost, as %s\n", cause);
	axis_set_calibrated(&encoder->reader.axis, false);
}

static bool ssi_knows_turns(struct axis *axis)
{
	struct ssi_encoder *encoder = to_ssi_encoder(axis);
	bool was_known = encoder->turns.known;

	turn_counter_wait(&encoder->turns, ktime_get_boottime());
	ssi_note_loss(encoder, was_known, "half a range could have passed unseen");

	return encoder->turns.known;
}

/* For every reading, with the wire locked. @position has a count if @fault is none or a jump. */
void ssi_count_turns(struct ssi_encoder *encoder, enum position_fault fault,
		     const struct timed_position *position)
{
	struct turn_counter *turns = &encoder->turns;

	if (!turns->known || !ssi_knows_turns(&encoder->reader.axis))
		return;

	if (fault == POSITION_JUMP)
		turn_counter_see_jump(turns, position->counts);
	else if (!fault)
		turn_counter_accept(turns, position->counts, position->at, ktime_get_boottime());
	ssi_note_loss(encoder, true, "the axis was faster than speed_limit");
}

/* The wire is locked. */
void ssi_forget_turns(struct ssi_encoder *encoder, const char *cause)
{
	bool was_known = encoder->turns.known;

	encoder->turns.known = false;
	ssi_note_loss(encoder, was_known, cause);
}

/* A transfer may have a lead-in frame and a refreshing frame, each with a long pause. */
static u64 ssi_slow_reading_ns(const struct ssi_encoder *encoder)
{
	const struct ssi_description *described = &encoder->described;
	u64 bits = BITS_PER_BYTE * ssi_transfer_bytes(&described->format);
	u64 frame_ns = div_u64(bits * NSEC_PER_SEC, encoder->reader.capture.link.hz);

	return TRANSFERS_PER_READING * (2 + described->refresh_on_read) *
	       (frame_ns + SSI_LONG_PAUSES * described->monoflop_us * NSEC_PER_USEC);
}

/* Whether the wire is fast enough for the speed limit @speed */
bool ssi_can_follow(const struct ssi_encoder *encoder, u64 speed)
{
	return encoder->described.kind != SSI_COUNTS_TURNS || !speed ||
	       turn_counter_interval(&encoder->turns, speed) >= ssi_slow_reading_ns(encoder);
}

static int ssi_follow(struct ssi_encoder *encoder, u64 speed)
{
	u64 interval = speed ? turn_counter_interval(&encoder->turns, speed) : 0;
	struct axis *axis = &encoder->reader.axis;
	int ret;

	ret = sampler_follow(&encoder->sampler, axis->index,
			     min_t(u64, interval, LONGEST_INTERVAL_NS));
	if (ret)
		return ret;

	guard(fair_mutex)(&encoder->lock);
	if (!speed)
		ssi_forget_turns(encoder, "speed_limit is off");
	turn_counter_set_speed(&encoder->turns, speed, ktime_get_boottime());

	return 0;
}

/* The settings are locked, and the wire is not. */
int ssi_set_speed_limit(struct ssi_encoder *encoder, u64 speed)
{
	int ret = 0;

	if (!ssi_can_follow(encoder, speed))
		return -ERANGE;

	if (encoder->described.kind == SSI_COUNTS_TURNS)
		ret = ssi_follow(encoder, speed);
	if (!ret)
		atomic64_set(&encoder->reader.axis.speed.counts_per_second, speed);

	return ret;
}

static int ssi_write_speed_limit(struct axis *axis, u64 speed)
{
	struct ssi_encoder *encoder = to_ssi_encoder(axis);

	guard(mutex)(&encoder->settings_lock);
	return ssi_set_speed_limit(encoder, speed);
}

void ssi_init_turns(struct ssi_encoder *encoder)
{
	struct axis *axis = &encoder->reader.axis;

	encoder->turns.range = encoder->described.range;
	axis->write_speed_limit = ssi_write_speed_limit;
	if (encoder->described.kind == SSI_COUNTS_TURNS)
		axis->knows_zero = ssi_knows_turns;
}
