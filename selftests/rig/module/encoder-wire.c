// SPDX-License-Identifier: GPL-2.0-only
/* Plays an SPI transfer to an encoder, edge by edge, with the clock's pauses and any faults. */

#include <linux/spi/spi.h>

#include "encoder.h"

static struct wire_faults wire_choose_faults(struct rig_encoder *encoder, unsigned int len)
{
	struct wire_faults faults = WIRE_NO_FAULTS;
	u64 *random = &encoder->random;

	if (encoder->faulty_frames) {
		faults = encoder->faults;
		encoder->faulty_frames -= encoder->faulty_frames > 0;
	}

	if (encoder->permille && sim_random(random, 1000) < encoder->permille) {
		s64 *kinds[] = { &faults.flip, &faults.high_from, &faults.low_from,
				 &faults.pause_after, &faults.idle_low, &faults.fail };
		s64 *kind;

		do {
			kind = kinds[sim_random(random, ARRAY_SIZE(kinds))];
			*kind = kind == &faults.pause_after ? 1 + sim_random(random, len) :
							      sim_random(random, 8 * len);
		} while (!sim_random(random, 4));
		encoder->faulted++;
	}

	if (encoder->service_mode || (encoder->switched && !encoder->supply))
		faults.low_from = 0;

	return faults;
}

static bool wire_sample(const struct rig_encoder *encoder, const struct wire_faults *faults,
			int bit, s64 when)
{
	if (faults->low_from >= 0 && bit >= faults->low_from)
		return false;
	if (faults->high_from >= 0 && bit >= faults->high_from)
		return true;

	return rig_encoder_data_at(encoder, when) != (bit == faults->flip);
}

/* Return how long the clock pauses before @bit, in addition to its usual half period. */
static s64 wire_pause(struct rig_encoder *encoder, const struct rig_burst *burst,
		      const struct wire_faults *faults, unsigned int bit)
{
	s64 pause = bit == 8 * faults->pause_after ? 2 * encoder->monoflop_us * SIM_US : 0;

	if (!bit || bit % burst->step_bits)
		return pause;
	if (burst->stall_one_in && !sim_random(&encoder->random, burst->stall_one_in))
		pause += burst->stall_ns;

	return pause + burst->gap_ns;
}

static void wire_play(struct rig_encoder *encoder, struct rig_burst *burst,
		      const struct wire_faults *faults)
{
	s64 sample = burst->sample_late_ns + (burst->mode & SPI_CPHA ? burst->period_ns / 2 : 0);
	bool idle = burst->mode & SPI_CPOL;
	s64 now = burst->start, pause;
	unsigned int bit;
	u8 byte = 0;

	if (faults->start_late_us >= 0)
		now += faults->start_late_us * SIM_US;
	rig_encoder_wait(encoder, now);
	encoder->period_ns = burst->period_ns;
	if (faults->idle_low >= 0)
		rig_encoder_edge(encoder, false, now - burst->period_ns);
	rig_encoder_edge(encoder, idle, now - burst->period_ns / 2);

	for (bit = 0; bit < burst->bits; bit++) {
		pause = wire_pause(encoder, burst, faults, bit);
		if (pause) {
			now += pause;
			rig_encoder_wait(encoder, now);
			encoder->restarts += !encoder->shifting;
		}

		rig_encoder_edge(encoder, !idle, now);
		rig_encoder_edge(encoder, idle, now + burst->period_ns / 2);
		byte = byte << 1 | wire_sample(encoder, faults, bit, now + sample);
		burst->bytes[bit / 8] = byte;
		now += burst->period_ns;
	}
	burst->end = now;
	encoder->stray = false;
}

int rig_wire_transfer(struct rig_encoder *encoder, struct rig_burst *burst)
{
	unsigned int len = DIV_ROUND_UP(burst->bits, 8);
	struct wire_faults faults;

	spin_lock(&rig_encoder_lock);
	faults = wire_choose_faults(encoder, len);
	encoder->frames++;
	if (faults.fail < 0) {
		wire_play(encoder, burst, &faults);
		encoder->last_len = len;
		memcpy(encoder->last, burst->bytes, len);
	}
	spin_unlock(&rig_encoder_lock);

	return faults.fail < 0 ? 0 : -EIO;
}

/* The clock of another device's transfer reaches @encoder. */
void rig_wire_overhear(struct rig_encoder *encoder, const struct rig_burst *burst)
{
	struct rig_burst unread = *burst;

	spin_lock(&rig_encoder_lock);
	wire_play(encoder, &unread, &WIRE_NO_FAULTS);
	encoder->stray = true;
	spin_unlock(&rig_encoder_lock);
}

/* Set the clock's level between transfers. */
void rig_wire_set_clock(struct rig_encoder *encoder, bool level)
{
	spin_lock(&rig_encoder_lock);
	encoder->stray |= level != encoder->clock;
	rig_encoder_edge(encoder, level, ktime_get_ns());
	spin_unlock(&rig_encoder_lock);
}

void rig_wire_select(struct rig_encoder *encoder)
{
	spin_lock(&rig_encoder_lock);
	rig_encoder_select(encoder, ktime_get_ns());
	spin_unlock(&rig_encoder_lock);
}
