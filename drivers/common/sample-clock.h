/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The built-in clock. Its users are the enabled buffers and the limits, and each
 * has a rate. The clock ticks for the fastest user. A slower user takes the tick
 * that is nearest to the time at which it is due, so it never adds a scan.
 */
#ifndef POSITION_SAMPLE_CLOCK_H
#define POSITION_SAMPLE_CLOCK_H

#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/wait.h>

#include "../portable/scan-status.h"
#include "spin-guard.h"

/* The streams come first: our buffers by their numbers, then one for other drivers' buffers. */
#define CONSUMERS_STREAM	POSITION_BUFFERS
#define STREAMS			(CONSUMERS_STREAM + 1)
#define CLOCK_USER_LIMITS	STREAMS
#define CLOCK_USER_FOLLOWED	(STREAMS + 1)
#define CLOCK_USERS		(STREAMS + 2)

/**
 * struct clock_user - a buffer, or the limits
 * @own_microhertz: the rate that it asked for, or 0 to follow the device's rate
 * @microhertz: the rate that it gets
 * @period: the same in nanoseconds
 * @due: when it wants its next scan, or KTIME_MAX before its first scan
 */
struct clock_user {
	u64 own_microhertz;
	u64 microhertz;
	u64 period;
	ktime_t due;
};

/**
 * struct sample_clock - one thread takes its ticks
 * @max_microhertz: the rate of the wire
 * @wait: where the thread sleeps; woken when a rate or the set of users changes
 * @lock: guards all below
 * @microhertz: the device's sampling_frequency
 * @active: a bit for each user that wants ticks
 * @fastest: the active user with the highest rate, or NULL
 * @users: by number
 */
struct sample_clock {
	u64 max_microhertz;
	wait_queue_head_t *wait;
	spinlock_t lock;	/* see above */
	u64 microhertz;
	unsigned long active;
	struct clock_user *fastest;
	struct clock_user users[CLOCK_USERS];
};

/**
 * struct tick - whom a scan is for
 * @users: a bit for each user that is due
 * @late: the fastest user has missed a tick
 * @next: if no user is due, when one will be; KTIME_MAX for never
 * @each: valid for the users that are due
 * @each.missed: the user's ticks since its last scan that got no scan
 * @each.period: nanoseconds until the user's next tick, or 0 if that is unknown
 */
struct tick {
	unsigned long users;
	bool late;
	ktime_t next;
	struct {
		u32 missed;
		u64 period;
	} each[CLOCK_USERS];
};

void sample_clock_init(struct sample_clock *clock, wait_queue_head_t *wait,
		       unsigned int default_hz, u64 shortest_ns);
void sample_clock_set_user(struct sample_clock *clock, unsigned int number, bool active,
			   u64 own_microhertz);
void sample_clock_restart(struct sample_clock *clock);
void sample_clock_postpone(struct sample_clock *clock);
void sample_clock_take_tick(struct sample_clock *clock, struct tick *tick);
int sample_clock_check_rate(const struct sample_clock *clock, s64 microhertz);
ssize_t sample_clock_format_rate(char *buf, u64 microhertz);
struct iio_chan_spec_ext_info *sample_clock_add_attributes(struct iio_chan_spec_ext_info *info,
							   struct sample_clock *clock);

#endif
