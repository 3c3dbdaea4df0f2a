// SPDX-License-Identifier: GPL-2.0-only
/* The sampler's thread: wait for a tick or a trigger, then scan. */

#include <linux/freezer.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "cpu-share.h"
#include "sampler.h"
#include "system-sleep.h"

/*
 * A trigger is for every stream. Limits must not depend on a trigger that may
 * never fire, so the clock goes on for them, and fills in when triggers are rare.
 */
static void sampler_take_tick(struct sampler *sampler, struct tick *tick)
{
	unsigned int triggers, i;

	sample_clock_take_tick(&sampler->clock, tick);
	triggers = READ_ONCE(sampler->triggered) ? atomic_xchg(&sampler->triggers, 0) : 0;
	if (!triggers)
		return;

	sample_clock_postpone(&sampler->clock);
	tick->users = GENMASK(CLOCK_USERS - 1, 0);
	tick->late = triggers > 1;
	for (i = 0; i < CLOCK_USERS; i++) {
		tick->each[i].missed = triggers - 1;
		tick->each[i].period = 0;
	}
}

/* The same, but if no scan is due, sleep until one may be. */
static void sampler_wait(struct sampler *sampler, struct tick *tick)
{
	DEFINE_WAIT(entry);

	sampler_take_tick(sampler, tick);
	if (tick->users)
		return;

	readers_note_idle(&sampler->readers);
	prepare_to_wait(&sampler->wait, &entry, TASK_INTERRUPTIBLE);
	sampler_take_tick(sampler, tick);
	if (!tick->users && !kthread_should_stop() && !freezing(current))
		schedule_hrtimeout(tick->next == KTIME_MAX ? NULL : &tick->next, HRTIMER_MODE_ABS);
	finish_wait(&sampler->wait, &entry);
}

static void sampler_scan(struct sampler *sampler, const struct tick *tick)
{
	unsigned long streamed = streams_begin_scan(&sampler->streams, tick);
	unsigned long axes = streamed | READ_ONCE(sampler->watched) | READ_ONCE(sampler->followed);

	if (!axes)
		return;

	readers_note_scan(&sampler->readers, axes, tick->late);
	if (sampler->ops->scan(sampler->indio_dev, axes, &sampler->scan) && streamed)
		streams_deliver(&sampler->streams, &sampler->scan);
}

static void sampler_sleep_with_system(struct sampler *sampler)
{
	streams_wake_readers(&sampler->streams);
	if (sampler->ops->pause)
		sampler->ops->pause(sampler->indio_dev);

	readers_note_idle(&sampler->readers);
	system_sleep_wait();
	sample_clock_restart(&sampler->clock);
}

int sampler_thread(void *data)
{
	struct sampler *sampler = data;
	struct cpu_share share;
	struct tick tick;

	system_sleep_join();
	sched_set_fifo(current);
	cpu_share_begin(&share);

	while (!kthread_should_stop()) {
		if (freezing(current)) {
			/* Between scans, so that a suspend splits none */
			sampler_sleep_with_system(sampler);
		} else {
			sampler_wait(sampler, &tick);
			if (tick.users)
				sampler_scan(sampler, &tick);
			cpu_share_rest(&share);
		}
	}

	return 0;
}
