// SPDX-License-Identifier: GPL-2.0-only
/* Turning frames into the encoder's own count, or into a fault. */

#include "reading.h"

static void ssi_await_startup(struct ssi_reader *reader)
{
	u32 ms = reader->capture.link.described->startup_ms;

	reader->started = ms ? ktime_add_ms(ktime_get_boottime(), ms) : 0;
}

/*
 * Call this at probe and resume, when the encoder and the clock line may have been without
 * power.
 */
void ssi_power_came_on(struct ssi_reader *reader)
{
	ssi_judge_distrust_clock(&reader->capture.judge);
	ssi_await_startup(reader);
}

/*
 * Read the encoder's own count. A fault is counted here, but the caller must report it to the
 * axis. @position->at is set on failure too.
 */
enum position_fault ssi_read_position(struct ssi_reader *reader, struct timed_position *position)
{
	const struct ssi_frame *frame = ssi_capture(&reader->capture);
	bool dead = ssi_line_is_stuck(frame->fault);

	position->at = frame->latched;
	WRITE_ONCE(reader->warning, frame->value.warning);

	if (reader->line_was_dead && !dead)
		ssi_await_startup(reader);
	reader->line_was_dead = dead;

	if (frame->fault) {
		axis_count(&reader->axis, frame->fault);
		return frame->fault;
	}

	if (ktime_before(frame->latched, reader->started))
		return POSITION_STARTING;

	position->counts = frame->value.position;

	return POSITION_OK;
}
