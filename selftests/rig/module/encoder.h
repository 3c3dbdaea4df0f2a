/* SPDX-License-Identifier: GPL-2.0-only */
/* The emulated SSI and BiSS-C encoders, and the wire between an encoder and its controller. */
#ifndef RIG_ENCODER_H
#define RIG_ENCODER_H

#include <linux/spinlock.h>
#include <linux/types.h>

#include "../../../tools/sikosim/motion.h"
#include "encoder-frame.h"

#define RIG_ENCODERS	4
#define RIG_MAX_BYTES	64
#define RIG_MAX_BUSY	300
/* How many of the data line's changes can be on their way along the cable */
#define RIG_IN_FLIGHT	8

/* The faults of one transfer. A field is -1 if that fault does not happen. */
struct wire_faults {
	s64 flip;		/* the bit with this number is inverted */
	s64 high_from;		/* the data line is stuck high from this bit on */
	s64 low_from;		/* the data line is stuck low from this bit on */
	s64 pause_after;	/* the controller stalls after this many bytes */
	s64 idle_low;		/* the clock was low before the transfer */
	s64 fail;		/* the controller reports an error */
	s64 start_late_us;	/* an interrupt delays the first clock edge by this long */
};

#define WIRE_NO_FAULTS	((struct wire_faults){ -1, -1, -1, -1, -1, -1, -1 })

struct rig_encoder {
	/* The kind of encoder, and its movement */
	struct encoder_layout layout;
	struct sim_motion motion;
	s64 ring;		/* the encoder repeats its frame while the clock goes on */
	s64 tail;		/* without ring, the level that follows the frame */
	s64 monoflop_us;
	s64 biss;
	s64 busy;		/* how many zeros come before BiSS-C's start bit */
	s64 busy_spread;	/* up to this many more zeros, at random */
	s64 adaptive;		/* the time-out is one and a half clock periods */
	s64 chip;		/* the chip select ends a frame, and a pause does not */
	s64 refresh;		/* a frame holds the position latched by the frame before */
	s64 status_once;	/* status bits to invert, in the next frame only */
	s64 switched;		/* the rig's regulator supplies the encoder */
	s64 delay_ns;		/* from a clock edge at the controller to the data's return */
	s64 ungated;		/* the encoder also sees other devices' clock edges */
	u8 literal[RIG_MAX_BYTES];	/* sent in place of a frame, the idle bit first */
	unsigned int literal_len;

	/* Faults that a test has asked for */
	struct wire_faults faults;
	s64 faulty_frames;	/* how many more transfers get the faults; -1 for all */
	s64 permille;		/* how many transfers in 1000 get random faults */
	u64 random;

	bool supply, service_mode, preset, zeroed;
	s64 preset_since, preset_ns;

	bool clock, data, shifting;
	bool stray;		/* the last clock edge was not part of this encoder's transfer */
	s64 changes[RIG_IN_FLIGHT];	/* when the data changed, the latest first */
	s64 last_edge, period_ns, held;
	u8 levels[8 * RIG_MAX_BYTES];
	int count, sent;

	/*
	 * Counters for the tests. A restart is a pause within a transfer that outlasts the
	 * monoflop. A violation is a transfer that begins before the monoflop has run out.
	 */
	s64 frames, faulted, restarts, violations;
	u8 last[RIG_MAX_BYTES];
	unsigned int last_len;
};

/**
 * struct rig_burst - one SPI transfer
 * @mode: SPI_CPOL and SPI_CPHA
 * @period_ns: the clock's period
 * @start: when the first edge comes
 * @sample_late_ns: how long after its edge the controller samples
 * @step_bits: the clock can pause after each group of this many bits
 * @gap_ns: the pause after every group
 * @stall_one_in: on average, one pause in this many is a stall; 0 for no stalls
 * @stall_ns: how much longer a stall makes the pause
 * @bits: the number of clock pulses
 * @bytes: receives what the controller samples
 * @end: set to when the transfer is over
 */
struct rig_burst {
	u32 mode;
	u32 period_ns;
	s64 start;
	u32 sample_late_ns;
	unsigned int step_bits;
	u32 gap_ns;
	u32 stall_one_in;
	u32 stall_ns;
	unsigned int bits;
	u8 bytes[RIG_MAX_BYTES];
	s64 end;
};

/* Protects all the encoders. */
extern spinlock_t rig_encoder_lock;
extern struct rig_encoder rig_encoders[RIG_ENCODERS];

/* In encoder.c. The caller holds rig_encoder_lock. */
void rig_encoder_wait(struct rig_encoder *encoder, s64 now);
void rig_encoder_edge(struct rig_encoder *encoder, bool level, s64 now);
void rig_encoder_select(struct rig_encoder *encoder, s64 now);
bool rig_encoder_data_at(const struct rig_encoder *encoder, s64 when);

/*
 * The functions below take the lock themselves where they need it. Only the first encoder has a
 * supply and a zeroing input.
 */
void rig_encoder_set_supply(bool on);
bool rig_encoder_has_supply(void);
void rig_encoder_set_preset(bool high);

/* encoder-wire.c */
int rig_wire_transfer(struct rig_encoder *encoder, struct rig_burst *burst);
void rig_wire_overhear(struct rig_encoder *encoder, const struct rig_burst *burst);
void rig_wire_set_clock(struct rig_encoder *encoder, bool level);
void rig_wire_select(struct rig_encoder *encoder);

#endif
