// SPDX-License-Identifier: GPL-2.0-only
/*
 * The property count-turns. This file has the encoder read often enough to count its turns, and
 * makes the axis uncalibrated when the count is lost. portable/turn-counter.h says when that
 * happens. Without the property, counting never starts, so the count is never lost.
 */

#include <linux/minmax.h>
#include <linux/units.h>

#include "encoder.h"

/* Read at least this often even at a low speed limit, to notice an axis that exceeds the limit. */
#define LONGEST_INTERVAL_NS	(10 * NSEC_PER_MSEC)
/* Allow for this many transfers, as rules 2 to 5 of portable/judge.c retry on a fast axis. */
#define TRANSFERS_PER_READING	4

/*
 * If the count has just been lost, log @cause and make the axis uncalibrated. The wire is
 * locked.
 */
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

/*
 * Call this for every reading, with the wire locked. @position holds a count only if @fault is
 * POSITION_OK or POSITION_JUMP.
 */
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

/*
 * The time to allow for one reading. Each transfer may come with a lead-in frame and a frame for
 * refresh-on-read, and each frame with a long pause.
 */
static u64 ssi_slow_reading_ns(const struct ssi_encoder *encoder)
{
	const struct ssi_description *described = &encoder->described;
	u64 bits = BITS_PER_BYTE * ssi_transfer_bytes(&described->format);
	u64 frame_ns = div_u64(bits * NSEC_PER_SEC, encoder->reader.capture.link.hz);

	return TRANSFERS_PER_READING * (2 + described->refresh_on_read) *
	       (frame_ns + SSI_LONG_PAUSES * described->monoflop_us * NSEC_PER_USEC);
}

/* Whether readings are quick enough to count the turns of an axis that moves at @speed */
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
