// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SSI or BiSS-C encoder that reacts to each clock edge. The encoder starts a new frame only
 * after the clock has rested for the monoflop time. So a wrong SPI mode, a pause within a frame or
 * a frame that starts too early gives wrong bits, as with a real encoder.
 */

#include <linux/ktime.h>

#include "encoder.h"

#define ZEROING_NS	(2000 * SIM_MS)

DEFINE_SPINLOCK(rig_encoder_lock);
struct rig_encoder rig_encoders[RIG_ENCODERS];

static void encoder_watch_preset(struct rig_encoder *encoder, s64 now)
{
	if (encoder->preset && encoder->switched && !encoder->zeroed &&
	    now - encoder->preset_since > ZEROING_NS) {
		sim_motion_set(&encoder->motion, "position", 0, now);
		encoder->zeroed = true;
	}
}

static void encoder_send(struct rig_encoder *encoder, bool level, s64 now)
{
	if (level == encoder->data)
		return;

	encoder->data = level;
	memmove(encoder->changes + 1, encoder->changes, sizeof(s64) * (RIG_IN_FLIGHT - 1));
	encoder->changes[0] = now;
}

/*
 * Return the data line's level at the controller's end of the cable, at the time @when. A change
 * that arrives at that very moment is too late to be seen.
 */
bool rig_encoder_data_at(const struct rig_encoder *encoder, s64 when)
{
	bool level = encoder->data;
	int i;

	for (i = 0; i < RIG_IN_FLIGHT && encoder->changes[i] + encoder->delay_ns >= when; i++)
		level = !level;

	return level;
}

static void encoder_rest(struct rig_encoder *encoder, s64 since)
{
	encoder->shifting = false;
	encoder_send(encoder, true, since);
}

/* End the frame if the monoflop has run out by @now. It runs out only while the clock is high. */
void rig_encoder_wait(struct rig_encoder *encoder, s64 now)
{
	s64 timeout = encoder->adaptive ? encoder->period_ns + (encoder->period_ns >> 1) :
					  encoder->monoflop_us * SIM_US;

	if (encoder->clock && !encoder->chip && now - encoder->last_edge >= timeout)
		encoder_rest(encoder, encoder->last_edge + timeout - 1);
}

/* The first rising edge leaves the line high, and the second brings the acknowledge. */
static void encoder_begin_biss(struct rig_encoder *encoder)
{
	int busy = encoder->busy + sim_random(&encoder->random, encoder->busy_spread + 1);

	encoder->levels[encoder->count++] = 1;
	while (busy--)
		encoder->levels[encoder->count++] = 0;
	/* The start bit, and BiSS-C's control bit CDS */
	encoder->levels[encoder->count++] = 1;
	encoder->levels[encoder->count++] = 0;
}

static void encoder_latch(struct rig_encoder *encoder, s64 now)
{
	struct encoder_layout layout = encoder->layout;
	s64 position = sim_travel(&encoder->motion, now);
	unsigned int bit;

	encoder->shifting = true;
	encoder->sent = 0;
	encoder->count = 0;
	for (bit = 1; bit < 8 * encoder->literal_len; bit++)
		encoder->levels[encoder->count++] = encoder->literal[bit / 8] >> (7 - bit % 8) & 1;
	if (encoder->literal_len)
		return;

	if (encoder->refresh)
		swap(position, encoder->held);
	layout.status ^= encoder->status_once;
	encoder->status_once = 0;
	if (encoder->biss)
		encoder_begin_biss(encoder);
	encoder->count += encoder_frame(&layout, position, encoder->levels + encoder->count);
}

void rig_encoder_edge(struct rig_encoder *encoder, bool level, s64 now)
{
	if (level == encoder->clock)
		return;

	rig_encoder_wait(encoder, now);
	encoder->clock = level;
	encoder->last_edge = now;

	if (!level && !encoder->shifting) {
		encoder_latch(encoder, now);
	} else if (level && encoder->shifting) {
		if (encoder->ring && encoder->sent > encoder->count)
			encoder->sent = 0;
		encoder_send(encoder, encoder->sent < encoder->count ?
				      encoder->levels[encoder->sent] : encoder->tail, now);
		encoder->sent++;
	}
}

/* The encoder's chip select becomes active. Count a violation if the monoflop still runs. */
void rig_encoder_select(struct rig_encoder *encoder, s64 now)
{
	encoder_watch_preset(encoder, now);
	rig_encoder_wait(encoder, now);
	if (encoder->chip) {
		encoder->clock = true;
		encoder_rest(encoder, 0);
	}
	if (encoder->shifting && encoder->clock && !encoder->stray)
		encoder->violations++;
}

/* As on an MSA510/1, a zeroing input that is high at power-up selects service mode. */
void rig_encoder_set_supply(bool on)
{
	struct rig_encoder *encoder = rig_encoders;

	spin_lock(&rig_encoder_lock);
	encoder->supply = on;
	encoder->service_mode = on && encoder->switched && encoder->preset;
	spin_unlock(&rig_encoder_lock);
}

bool rig_encoder_has_supply(void)
{
	return READ_ONCE(rig_encoders->supply);
}

void rig_encoder_set_preset(bool high)
{
	struct rig_encoder *encoder = rig_encoders;
	s64 now = ktime_get_ns();

	spin_lock(&rig_encoder_lock);
	if (encoder->supply) {
		encoder_watch_preset(encoder, now);
		if (encoder->preset)
			encoder->preset_ns = now - encoder->preset_since;
	}
	encoder->preset = high;
	encoder->preset_since = now;
	encoder->zeroed = false;
	spin_unlock(&rig_encoder_lock);
}
