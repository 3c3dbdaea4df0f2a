/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The built-in clock decides when to scan, and for which of its users. A user is one of these:
 *
 * - A stream, which is an enabled buffer. It wants the positions latched on each tick of its
 *   rate. portable/ticks.h gives the times of the ticks.
 * - One of the CLOCK_USER_* below. These users only want the gap between two readings to be no
 *   longer than their period.
 *
 * One scan serves all users that are due. The scan begins early by its "lead", which is the time
 * from the beginning of a scan to the latch.
 *
 * A scan that would still be running when a stream of higher rank needs the wire gives way. Its
 * users then wait, and share that stream's scan. Synchronous streams rank first, and the other
 * streams second. Within each group, the faster stream ranks higher.
 *
 * All times are on the boot-time clock.
 */
#ifndef POSITION_SAMPLE_CLOCK_H
#define POSITION_SAMPLE_CLOCK_H

#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/swait.h>

#include "../portable/scan-status.h"
#include "scan-timing.h"
#include "spin-guard.h"

/* The users' numbers begin with our buffers. One more stream stands for other drivers' buffers. */
#define CONSUMERS_STREAM	POSITION_BUFFERS
#define STREAMS			(CONSUMERS_STREAM + 1)
#define ALL_STREAMS		GENMASK(STREAMS - 1, 0)

enum {
	/* Axes with limits, and axes whose turns are counted. Every scan reads them. */
	CLOCK_USER_LIMITS = STREAMS,
	CLOCK_USER_FOLLOWED,
	/* Keeps the sensors ready for a trigger; see longest_rest_ns in struct sampler_ops */
	CLOCK_USER_STANDBY,
	CLOCK_USERS
};

/**
 * struct clock_wish - what a user asks for
 * @axes: by scan index; with none, the user is inactive
 * @microhertz: the rate that it wants, or 0 to follow the device's rate
 * @synchronous: the user would rather miss a scan than get a late one
 */
struct clock_wish {
	unsigned long axes;
	u64 microhertz;
	bool synchronous;
};

/**
 * struct clock_user - one user of the clock
 * @wish: what it asked for
 * @microhertz: the rate that it gets
 * @period: the period of that rate in nanoseconds, rounded up
 * @due: when it wants its next latch, or KTIME_MAX until the thread has planned that
 * @number: for a stream, the number of the tick at @due
 * @missed: for a stream, how many ticks it has missed since its last scan
 */
struct clock_user {
	struct clock_wish wish;
	u64 microhertz;
	s64 period;
	ktime_t due;
	u64 number;
	u32 missed;
};

/**
 * struct sample_clock - the built-in clock of one device; only the sampler's thread takes ticks
 * @max_microhertz: the highest rate that the wire allows
 * @timing: how long scans take
 * @wait: where the thread sleeps; woken when a rate or the set of users changes
 * @lock: guards all below
 * @microhertz: the device's sampling_frequency
 * @active: a bit for each user that wants scans
 * @users: by number
 */
struct sample_clock {
	u64 max_microhertz;
	const struct scan_timing *timing;
	struct swait_queue_head *wait;
	spinlock_t lock;	/* see above */
	u64 microhertz;
	unsigned long active;
	struct clock_user users[CLOCK_USERS];
};

/**
 * struct tick - the next scan, and the users that it is for
 * @users: a bit for each user that is due
 * @axes: the axes that those users want read
 * @instant: when the scan should latch; it may have passed
 * @late: a stream has missed a tick
 * @next: if no user is due, when to ask again; KTIME_MAX for never
 * @each: valid for the streams that are due
 * @each.instant: the time of the stream's own tick
 * @each.missed: how many ticks the stream has missed since its last scan
 * @each.period: nanoseconds until the stream's next tick, or 0 if that is unknown
 */
struct tick {
	unsigned long users;
	unsigned long axes;
	ktime_t instant;
	bool late;
	ktime_t next;
	struct {
		ktime_t instant;
		u32 missed;
		s64 period;
	} each[STREAMS];
};

/* How far a latch may be from its tick, or behind its usual time after a trigger */
#define LATCH_TOLERANCE_NS	NSEC_PER_MSEC

static inline s64 latch_tolerance(s64 period)
{
	return period ? min_t(s64, period / 2, LATCH_TOLERANCE_NS) : LATCH_TOLERANCE_NS;
}

/* sample-clock.c */
void sample_clock_init(struct sample_clock *clock, struct swait_queue_head *wait,
		       const struct scan_timing *timing, unsigned int default_hz);
void sample_clock_set_user(struct sample_clock *clock, unsigned int number,
			   struct clock_wish wish);
void sample_clock_restart(struct sample_clock *clock);
int sample_clock_check_rate(const struct sample_clock *clock, s64 microhertz);
ssize_t sample_clock_format_rate(char *buf, u64 microhertz);
struct iio_chan_spec_ext_info *sample_clock_add_attributes(struct iio_chan_spec_ext_info *info,
							   struct sample_clock *clock);

/* sample-plan.c */
void sample_clock_take_tick(struct sample_clock *clock, ktime_t expected_trigger,
			    struct tick *tick);
void sample_clock_join_trigger(struct sample_clock *clock, struct tick *tick);

#endif
