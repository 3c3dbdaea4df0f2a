// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SSI encoder, played clock edge by clock edge. Its monoflop is real, so a
 * wrong SPI mode, a pause or too early a frame gives wrong bits.
 */

#include <linux/spi/spi.h>
#include <linux/spinlock.h>

#include "../../../tools/sikosim/motion.h"
#include "../../../tools/sikosim/words.h"
#include "encoder-frame.h"
#include "encoder.h"
#include "rig.h"

#define MAX_BYTES	32
#define ZEROING_NS	(2000 * SIM_MS)

/* What goes wrong in a transfer; -1 for each that does not */
struct faults {
	s64 flip;		/* this sampled bit is inverted */
	s64 high_from;		/* the data line sticks from this bit on */
	s64 low_from;
	s64 pause_after;	/* the controller stalls after this many bytes */
	s64 idle_low;		/* the clock was low before the transfer */
	s64 fail;		/* the controller reports an error */
};

static const struct faults no_faults = { -1, -1, -1, -1, -1, -1 };

static DEFINE_SPINLOCK(encoder_lock);

static struct {
	struct encoder_layout layout;
	struct sim_motion motion;
	s64 ring;		/* it repeats its frame, rather than send zeros */
	s64 monoflop_us;
	s64 polled;
	s64 switched;		/* it hangs on the rig's regulator */
	struct faults faults;
	s64 faulty_frames;	/* how long those last; -1 for ever */
	s64 permille;
	u64 random;

	bool supply, service_mode, preset, zeroed;
	s64 preset_since, preset_ns;

	bool clock, data, shifting;
	s64 last_edge;
	u8 levels[64];
	int count, sent;

	u32 frames, faulted, violations;
	u8 last[MAX_BYTES];
	unsigned int last_len;
} encoder;

#define KNOB(name, field) { name, &encoder.field }

static const struct {
	const char *name;
	s64 *value;
} knobs[] = {
	KNOB("leading", layout.leading),
	KNOB("bits", layout.bits),
	KNOB("trailing", layout.trailing),
	KNOB("gray", layout.gray),
	KNOB("magnitude", layout.magnitude),
	KNOB("parity", layout.parity),
	KNOB("header", layout.header),
	KNOB("status", layout.status),
	KNOB("ring", ring),
	KNOB("monoflop-us", monoflop_us),
	KNOB("polled", polled),
	KNOB("switched", switched),
	KNOB("flip", faults.flip),
	KNOB("high-from", faults.high_from),
	KNOB("low-from", faults.low_from),
	KNOB("pause-after", faults.pause_after),
	KNOB("idle-low", faults.idle_low),
	KNOB("fail", faults.fail),
	KNOB("for-frames", faulty_frames),
	KNOB("permille", permille),
	{ "seed", (s64 *)&encoder.random },
};

static void encoder_watch_preset(s64 now)
{
	if (encoder.preset && encoder.switched && !encoder.zeroed &&
	    now - encoder.preset_since > ZEROING_NS) {
		sim_motion_set(&encoder.motion, "position", 0, now);
		encoder.zeroed = true;
	}
}

/* The monoflop runs out only while the clock is high. */
static void encoder_wait(s64 now)
{
	if (encoder.clock && now - encoder.last_edge >= encoder.monoflop_us * SIM_US) {
		encoder.shifting = false;
		encoder.data = true;
	}
}

static void encoder_edge(bool level, s64 now)
{
	if (level == encoder.clock)
		return;

	encoder_wait(now);
	encoder.clock = level;
	encoder.last_edge = now;

	if (!level && !encoder.shifting) {
		encoder.count = encoder_frame(&encoder.layout, sim_travel(&encoder.motion, now),
					      encoder.levels);
		encoder.sent = 0;
		encoder.shifting = true;
	} else if (level && encoder.shifting) {
		if (encoder.ring && encoder.sent > encoder.count)
			encoder.sent = 0;
		encoder.data = encoder.sent < encoder.count && encoder.levels[encoder.sent];
		encoder.sent++;
	}
}

static struct faults encoder_choose_faults(unsigned int len)
{
	struct faults faults = no_faults;
	u64 *random = &encoder.random;

	if (encoder.faulty_frames) {
		faults = encoder.faults;
		encoder.faulty_frames -= encoder.faulty_frames > 0;
	}

	if (encoder.permille && sim_random(random, 1000) < encoder.permille) {
		s64 *kinds[] = { &faults.flip, &faults.high_from, &faults.low_from,
				 &faults.pause_after, &faults.idle_low, &faults.fail };
		s64 *kind;

		do {
			kind = kinds[sim_random(random, ARRAY_SIZE(kinds))];
			*kind = kind == &faults.pause_after ? 1 + sim_random(random, len) :
							      sim_random(random, 8 * len);
		} while (!sim_random(random, 4));
		encoder.faulted++;
	}

	if (encoder.service_mode || (encoder.switched && !encoder.supply))
		faults.low_from = 0;

	return faults;
}

static bool encoder_sample(const struct faults *faults, int bit)
{
	if (faults->low_from >= 0 && bit >= faults->low_from)
		return false;
	if (faults->high_from >= 0 && bit >= faults->high_from)
		return true;

	return encoder.data != (bit == faults->flip);
}

static void encoder_play(struct rig_burst *burst, const struct faults *faults)
{
	bool idle = burst->mode & SPI_CPOL, late = burst->mode & SPI_CPHA;
	s64 now = burst->start;
	unsigned int bit;
	u8 byte = 0;

	encoder_wait(now);
	if (encoder.shifting && encoder.clock)
		encoder.violations++;
	if (faults->idle_low >= 0)
		encoder_edge(false, now);
	encoder_edge(idle, now);

	for (bit = 0; bit < 8 * burst->len; bit++) {
		if (bit == 8 * faults->pause_after)
			now += 2 * encoder.monoflop_us * SIM_US;

		/* The controller samples before the encoder reacts to the same edge. */
		encoder_wait(now);
		if (!late)
			byte = byte << 1 | encoder_sample(faults, bit);
		encoder_edge(!idle, now);
		if (late)
			byte = byte << 1 | encoder_sample(faults, bit);
		encoder_edge(idle, now + burst->period_ns / 2);

		burst->bytes[bit / 8] = byte;
		now += burst->period_ns;
	}
	burst->end = now;
}

int rig_encoder_clock(struct rig_burst *burst)
{
	struct faults faults;

	spin_lock(&encoder_lock);
	encoder_watch_preset(burst->start);
	faults = encoder_choose_faults(burst->len);
	if (faults.fail < 0) {
		encoder_play(burst, &faults);
		encoder.last_len = min_t(unsigned int, burst->len, MAX_BYTES);
		memcpy(encoder.last, burst->bytes, encoder.last_len);
	}
	encoder.frames++;
	burst->polled = encoder.polled;
	spin_unlock(&encoder_lock);

	return faults.fail < 0 ? 0 : -EIO;
}

/* As on an MSA510/1, the zeroing input selects service mode at power-up. */
void rig_encoder_set_supply(bool on)
{
	spin_lock(&encoder_lock);
	encoder.supply = on;
	encoder.service_mode = on && encoder.switched && encoder.preset;
	spin_unlock(&encoder_lock);
}

bool rig_encoder_has_supply(void)
{
	return READ_ONCE(encoder.supply);
}

void rig_encoder_set_preset(bool high)
{
	s64 now = ktime_get_ns();

	spin_lock(&encoder_lock);
	if (encoder.supply) {
		encoder_watch_preset(now);
		if (encoder.preset)
			encoder.preset_ns = now - encoder.preset_since;
	}
	encoder.preset = high;
	encoder.preset_since = now;
	encoder.zeroed = false;
	spin_unlock(&encoder_lock);
}

/* A SIKO encoder, whose zeroing input floats high until it is driven */
static void encoder_reset(void)
{
	memset(&encoder, 0, sizeof(encoder));
	encoder.layout.bits = 24;
	encoder.layout.gray = 1;
	encoder.monoflop_us = 25;
	encoder.faults = no_faults;
	encoder.faulty_frames = -1;
	encoder.clock = true;
	encoder.preset = true;
}

static const char *encoder_set(char *key, s64 now)
{
	const struct encoder_layout *layout = &encoder.layout;
	unsigned int i;
	s64 value;

	if (!sim_split_pair(key, &value))
		return "bad value";

	if (!strcmp(key, "reset")) {
		encoder_reset();
		return NULL;
	}
	if (!strcmp(key, "heal")) {
		encoder.faults = no_faults;
		encoder.faulty_frames = -1;
		return NULL;
	}

	for (i = 0; i < ARRAY_SIZE(knobs); i++) {
		if (strcmp(key, knobs[i].name))
			continue;

		swap(*knobs[i].value, value);
		if (layout->bits > 0 && layout->leading >= 0 && layout->trailing >= 0 &&
		    layout->leading + layout->bits + layout->trailing <= 64)
			return NULL;
		*knobs[i].value = value;

		return "a frame has 1 to 64 bits";
	}

	return sim_motion_set(&encoder.motion, key, value, now) ? NULL : "unknown key";
}

static const char *encoder_obey(char *line, void *data)
{
	const char *problem = NULL;
	char *word;

	spin_lock(&encoder_lock);
	while (!problem && (word = sim_next_word(&line)))
		problem = encoder_set(word, ktime_get_ns());
	spin_unlock(&encoder_lock);

	return problem;
}

static void encoder_show_state(struct seq_file *file, void *data)
{
	spin_lock(&encoder_lock);
	seq_printf(file, "requests=%u\nfaulted=%u\nviolations=%u\n", encoder.frames,
		   encoder.faulted, encoder.violations);
	seq_printf(file, "supply=%d\npreset=%d\npreset-ms=%lld\n", encoder.supply, encoder.preset,
		   ktime_to_ms(encoder.preset_ns));
	spin_unlock(&encoder_lock);
}

static void encoder_show_frame(struct seq_file *file, void *data)
{
	unsigned int i;

	spin_lock(&encoder_lock);
	for (i = 0; i < encoder.last_len; i++)
		seq_printf(file, "%s%02X", i ? " " : "", encoder.last[i]);
	spin_unlock(&encoder_lock);
}

static struct rig_file encoder_files[] = {
	{ "encoder", encoder_show_state, encoder_obey },
	{ "frame", encoder_show_frame },
};

void rig_encoder_init(void)
{
	encoder_reset();
	rig_add_files(encoder_files, ARRAY_SIZE(encoder_files));
}
