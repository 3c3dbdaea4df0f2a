/* SPDX-License-Identifier: GPL-2.0-only */
/* An axis, its encoder and an SPI controller, played edge by edge in simulated time. */
#ifndef MADE_UP_MACHINE_H
#define MADE_UP_MACHINE_H

#include "../../drivers/portable/judge.h"
#include "../rig/module/encoder-frame.h"

/* All times are in ns. */
struct machine {
	u64 random;
	s64 now;

	/* The axis is at place + speed * time. If it flickers, it reads 1 less half of the time. */
	s64 place, speed;
	bool flickers;

	/* The encoder */
	struct encoder_layout layout;
	bool is_signed, ring, refresh;
	int most_busy;		/* zeros before BiSS-C's start bit; 0 for SSI */
	s64 monoflop;
	bool clock_low, shifting, data;
	s64 last_edge, held;
	s64 held_since, sent_since;	/* when the held and the sent position were latched */
	u8 levels[128];
	int count, sent;

	/* The controller */
	s64 period;
	int step_bits;		/* the clock can pause after each group of this many bits */
	s64 gap;		/* the pause after every group */
	int stall_percent;	/* this share of the pauses is longer, by up to stall */
	s64 stall;
	s64 late;		/* a transfer's end is reported up to this much late */
	int falls_percent;	/* the clock is low before this share of the messages */
	bool shared;
	s64 last_start, last_end;
	s64 truly_latched;	/* when the position at the last frame's start was taken */
	int frames;
};

static inline s64 machine_below(struct machine *m, s64 limit)
{
	return limit ? sim_random64(&m->random) % limit : 0;
}

static inline s64 machine_position_at(const struct machine *m, s64 when)
{
	s64 codes = 1LL << m->layout.bits, position = m->place + m->speed * when / 1000000000;
	u64 flicker = when / 20000;

	if (m->flickers)
		position -= sim_random(&flicker, 2);
	position &= codes - 1;

	return m->is_signed && position >= codes / 2 ? position - codes : position;
}

static inline void machine_latch(struct machine *m)
{
	s64 taken = machine_position_at(m, m->now), position = m->refresh ? m->held : taken;

	m->sent_since = m->refresh ? m->held_since : m->now;
	m->held_since = m->now;
	m->held = taken;
	m->shifting = true;
	m->sent = 0;
	m->count = 0;
	if (m->most_busy) {
		memset(m->levels, 0, sizeof(m->levels));
		m->count = 4 + machine_below(m, m->most_busy);
		m->levels[0] = 1;
		m->levels[m->count - 2] = 1;
	}
	m->count += encoder_frame(&m->layout, position, m->levels + m->count);
}

/* Return the data line's level just before the edge. */
static inline bool machine_lower_clock(struct machine *m)
{
	if (m->clock_low)
		return m->data;

	if (m->now - m->last_edge >= m->monoflop)
		m->shifting = false;
	if (!m->shifting) {
		m->data = true;
		machine_latch(m);
	}
	m->clock_low = true;

	return m->data;
}

static inline void machine_raise_clock(struct machine *m)
{
	if (!m->clock_low)
		return;

	if (m->ring && m->sent > m->count)
		m->sent = 0;
	m->data = m->sent < m->count && m->levels[m->sent];
	m->sent++;
	m->clock_low = false;
	m->last_edge = m->now;
}

static inline void machine_clock_frame(struct machine *m, u8 *bytes, unsigned int len)
{
	machine_raise_clock(m);
	m->last_start = m->now;
	for (unsigned int bit = 0; bit < 8 * len; bit++) {
		/* A pause among BiSS-C's two idle bits is no more than a late start. */
		if (bit > (m->most_busy ? 2 : 0) && bit % m->step_bits == 0) {
			m->now += m->gap;
			if (machine_below(m, 100) < m->stall_percent)
				m->now += machine_below(m, m->stall);
		}
		bytes[bit / 8] = bytes[bit / 8] << 1 | machine_lower_clock(m);
		if (!bit)
			m->truly_latched = m->sent_since;
		m->now += m->period / 2;
		machine_raise_clock(m);
		m->now += m->period / 2;
	}
	m->now += machine_below(m, m->late);
	m->last_end = m->now;
	m->frames++;
}

static inline void machine_transfer(struct machine *m, const struct ssi_judge *judge,
				    struct ssi_burst *burst)
{
	const struct ssi_request *request = &judge->request;
	s64 pause = judge->wire->clock.monoflop_us * 1000;
	s64 ready = m->last_end + (request->long_pause ? SSI_LONG_PAUSES * pause : pause);

	if (m->now < ready)
		m->now = ready;
	for (int i = 0; request->lead_in && i <= m->refresh; i++) {
		machine_clock_frame(m, i ? burst->bytes : burst->lead_in, request->len);
		m->now += SSI_LONG_PAUSES * pause;
	}
	machine_clock_frame(m, burst->bytes, request->len);
	/* A restart in the frame before makes a refreshing encoder take a newer position. */
	burst->latched = m->refresh ? m->truly_latched : m->last_start;
	burst->took = m->last_end - m->last_start;
	burst->shared = m->shared;

	if (machine_below(m, 100) < m->falls_percent)
		machine_lower_clock(m);
}

#endif
