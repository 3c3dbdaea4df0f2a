// SPDX-License-Identifier: GPL-2.0-only
/*
 * The debugfs files of the emulated encoders. Writing KEY=VALUE words to "encoder" or to "encoder1"
 * to "encoder3" sets an encoder up; a key alone means KEY=1. Reading those files gives the
 * counters. The file "frame" shows the bytes of the first encoder's last transfer.
 */

#include "../../../tools/sikosim/words.h"
#include "encoder.h"
#include "rig.h"

#if !KERNEL_BEFORE(6, 4)
#include <linux/hex.h>
#endif

#define KNOB(name, field) { name, offsetof(struct rig_encoder, field) }

/* encoder.h and encoder-frame.h explain these fields. encoder_set() has the other keys. */
static const struct rig_knob encoder_knobs[] = {
	KNOB("leading", layout.leading),
	KNOB("bits", layout.bits),
	KNOB("trailing", layout.trailing),
	KNOB("gray", layout.gray),
	KNOB("magnitude", layout.magnitude),
	KNOB("parity", layout.parity),
	KNOB("header", layout.header),
	KNOB("status", layout.status),
	KNOB("gray-status", layout.gray_status),
	KNOB("plain-sign", layout.plain_sign),
	KNOB("excess", layout.excess),
	KNOB("crc", layout.crc),
	KNOB("crc-start", layout.crc_start),
	KNOB("crc-inverted", layout.crc_inverted),
	KNOB("ring", ring),
	KNOB("tail", tail),
	KNOB("monoflop-us", monoflop_us),
	KNOB("busy", busy),
	KNOB("busy-spread", busy_spread),
	KNOB("adaptive", adaptive),
	KNOB("chip", chip),
	KNOB("refresh", refresh),
	KNOB("status-once", status_once),
	KNOB("switched", switched),
	KNOB("delay-ns", delay_ns),
	KNOB("ungated", ungated),
	KNOB("flip", faults.flip),
	KNOB("high-from", faults.high_from),
	KNOB("low-from", faults.low_from),
	KNOB("pause-after", faults.pause_after),
	KNOB("idle-low", faults.idle_low),
	KNOB("fail", faults.fail),
	KNOB("start-late-us", faults.start_late_us),
	KNOB("for-frames", faulty_frames),
	KNOB("permille", permille),
	KNOB("seed", random),
	KNOB("violations", violations),
	{ }
};

/* The default is a SIKO encoder, whose zeroing input floats high until it is driven. */
static void encoder_reset(struct rig_encoder *encoder)
{
	memset(encoder, 0, sizeof(*encoder));
	encoder->layout.bits = 24;
	encoder->layout.gray = 1;
	encoder->monoflop_us = 25;
	encoder->busy = 1;
	encoder->faults = WIRE_NO_FAULTS;
	encoder->faulty_frames = -1;
	encoder->clock = true;
	encoder->data = true;
	encoder->preset = true;
}

/* Choose the usual BiSS-C frame: binary code, the error and warning bits high, and CRC-6. */
static void encoder_make_biss(struct rig_encoder *encoder)
{
	encoder->biss = 1;
	encoder->monoflop_us = 20;
	encoder->layout.gray = 0;
	encoder->layout.trailing = 8;
	encoder->layout.status = 0xc0;
	encoder->layout.crc = 0x43;
	encoder->layout.crc_inverted = 1;
}

static bool encoder_fits(const struct rig_encoder *encoder)
{
	const struct encoder_layout *layout = &encoder->layout;

	return layout->bits > 0 && layout->leading >= 0 && layout->trailing >= 0 &&
	       layout->leading + layout->bits + layout->trailing <= 64 && layout->crc >= 0 &&
	       encoder->busy > 0 && encoder->busy_spread >= 0 &&
	       encoder->busy + encoder->busy_spread <= RIG_MAX_BUSY;
}

static const char *encoder_set_literal(struct rig_encoder *encoder, const char *hex)
{
	size_t len = strlen(hex) / 2;

	if (len > RIG_MAX_BYTES || hex[2 * len] || hex2bin(encoder->literal, hex, len))
		return "bad bytes";
	encoder->literal_len = len;

	return NULL;
}

static const char *encoder_set(struct rig_encoder *encoder, char *key, s64 now)
{
	s64 value, *knob;

	if (strstarts(key, "sends="))
		return encoder_set_literal(encoder, key + strlen("sends="));
	if (!sim_split_pair(key, &value))
		return "bad value";

	knob = rig_find_knob(encoder_knobs, key, encoder);
	if (knob) {
		swap(*knob, value);
		if (encoder_fits(encoder))
			return NULL;
		*knob = value;

		return "the frame does not fit";
	}

	if (!strcmp(key, "reset")) {
		encoder_reset(encoder);
	} else if (!strcmp(key, "heal")) {
		encoder->faults = WIRE_NO_FAULTS;
		encoder->faulty_frames = -1;
	} else if (!strcmp(key, "biss") && encoder->layout.leading + encoder->layout.bits <= 56) {
		encoder_make_biss(encoder);
	} else if (!sim_motion_set(&encoder->motion, key, value, now)) {
		return "unknown key";
	}

	return NULL;
}

static void rig_encoders_reset(void)
{
	unsigned int i;

	spin_lock(&rig_encoder_lock);
	for (i = 0; i < RIG_ENCODERS; i++)
		encoder_reset(&rig_encoders[i]);
	spin_unlock(&rig_encoder_lock);
}

static const char *encoder_obey(char *line, void *encoder)
{
	const char *problem = NULL;
	char *word;

	/* Resetting the first encoder also resets the other encoders and the SPI profile. */
	if (encoder == rig_encoders && !strcmp(line, "reset")) {
		rig_spi_reset();
		rig_encoders_reset();
	}

	spin_lock(&rig_encoder_lock);
	while (!problem && (word = sim_next_word(&line)))
		problem = encoder_set(encoder, word, ktime_get_ns());
	spin_unlock(&rig_encoder_lock);

	return problem;
}

static void encoder_show_state(struct seq_file *file, void *data)
{
	struct rig_encoder *encoder = data;

	spin_lock(&rig_encoder_lock);
	seq_printf(file, "requests=%lld\nfaulted=%lld\nrestarts=%lld\nviolations=%lld\n",
		   encoder->frames, encoder->faulted, encoder->restarts, encoder->violations);
	seq_printf(file, "supply=%d\npreset=%d\npreset-ms=%lld\n", encoder->supply, encoder->preset,
		   ktime_to_ms(encoder->preset_ns));
	spin_unlock(&rig_encoder_lock);
}

static void encoder_show_frame(struct seq_file *file, void *data)
{
	struct rig_encoder *encoder = data;
	unsigned int i;

	spin_lock(&rig_encoder_lock);
	for (i = 0; i < encoder->last_len; i++)
		seq_printf(file, "%s%02X", i ? " " : "", encoder->last[i]);
	spin_unlock(&rig_encoder_lock);
}

static struct rig_file encoder_files[] = {
	{ "encoder", encoder_show_state, encoder_obey, &rig_encoders[0] },
	{ "encoder1", encoder_show_state, encoder_obey, &rig_encoders[1] },
	{ "encoder2", encoder_show_state, encoder_obey, &rig_encoders[2] },
	{ "encoder3", encoder_show_state, encoder_obey, &rig_encoders[3] },
	{ "frame", encoder_show_frame, NULL, &rig_encoders[0] },
};

void rig_encoder_init(void)
{
	rig_encoders_reset();
	rig_add_files(encoder_files, ARRAY_SIZE(encoder_files));
}
