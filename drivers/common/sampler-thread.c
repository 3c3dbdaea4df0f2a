// SPDX-License-Identifier: GPL-2.0-only
/* The sampler's thread: wait for a tick or a trigger, then scan. */

#include <linux/freezer.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "cpu-share.h"
#include "sampler.h"
#include "system-sleep.h"

/* Return whether there is a scan to deliver. */
static bool sampler_scan(struct sampler *sampler, const struct tick *tick)
{
	unsigned long axes = streams_begin_scan(&sampler->streams, tick) | tick->axes;
	struct scan *scan = &sampler->scan;
	ktime_t began;
	bool done;

	if (!axes)
		return false;

	readers_note_scan(&sampler->readers, axes);
	if (tick->late)
		readers_note_miss(&sampler->readers);

	scan->wanted = tick->instant;
	began = ktime_get_boottime();
	done = sampler->ops->scan(sampler->indio_dev, axes, scan);
	scan_timing_note(&sampler->timing, axes, began, scan->latched);

	return done;
}

/* The @chosen streams get no position for their tick or trigger. */
static void sampler_miss(struct sampler *sampler, unsigned long chosen)
{
	streams_count_miss(&sampler->streams, chosen);
	readers_note_miss(&sampler->readers);
}

static void sampler_serve_tick(struct sampler *sampler, const struct tick *tick)
{
	unsigned long unserved;

	if (!sampler_scan(sampler, tick))
		return;

	unserved = streams_off_their_instant(&sampler->streams, sampler->scan.latched);
	if (unserved)
		sampler_miss(sampler, unserved);
	streams_deliver(&sampler->streams, &sampler->scan, ~unserved);
}

/*
 * The @chosen streams get no position for @trigger. For an edge of the pin they still get a
 * scan, with the fault "too-soon", so that each edge has exactly one scan.
 */
static void sampler_refuse_trigger(struct sampler *sampler, const struct trigger *trigger,
				   unsigned long chosen)
{
	struct scan *scan = &sampler->scan;
	unsigned int i;

	if (trigger->source != TRIGGERS_FROM_PIN) {
		sampler_miss(sampler, chosen);
		return;
	}

	/* The edge may have come before the last latch, and timestamps must rise. */
	scan->latched = max(trigger->at, scan->latched + 1);
	for (i = 0; i < sampler->axis_count; i++)
		scan->samples[i].status = (struct axis_status){
			.fault = POSITION_TOO_SOON,
			.revision = READ_ONCE(sampler->axes[i]->revision),
		};
	streams_deliver(&sampler->streams, scan, chosen);
	readers_note_miss(&sampler->readers);
}

/*
 * Whether a scan that begins at @begin is late for @trigger, and a newer trigger has come by
 * then
 */
static bool sampler_is_overtaken(struct sampler *sampler, const struct trigger *trigger,
				 ktime_t begin)
{
	return begin - trigger->at > LATCH_TOLERANCE_NS &&
	       triggers_peek(&sampler->triggers) <= begin;
}

static bool sampler_skips_trigger(struct sampler *sampler, const struct trigger *trigger)
{
	/* If the timing is not strict, serve the newest trigger however late, and skip the rest. */
	if (!READ_ONCE(sampler->punctual))
		return triggers_peek(&sampler->triggers) != KTIME_MAX;

	return trigger->at < sampler->ready_since ||
	       sampler_is_overtaken(sampler, trigger, ktime_get_boottime());
}

/* A trigger is for every stream. */
static void sampler_serve_trigger(struct sampler *sampler, const struct trigger *trigger)
{
	struct tick tick = { .users = ALL_STREAMS, .instant = trigger->at };
	unsigned long unserved;
	unsigned int i;
	ktime_t begin;

	for (i = 0; i < STREAMS; i++) {
		tick.each[i].instant = trigger->at;
		tick.each[i].missed = trigger->follows_loss;
	}

	if (sampler_skips_trigger(sampler, trigger)) {
		streams_begin_scan(&sampler->streams, &tick);
		sampler_refuse_trigger(sampler, trigger, ALL_STREAMS);
		return;
	}

	sample_clock_join_trigger(&sampler->clock, &tick);
	if (!sampler_scan(sampler, &tick))
		return;
	sampler->ready_since = sampler->timing.ended;

	/* The scan may have had to wait for the wire, or to prepare a sensor. */
	begin = max(sampler->scan.latched - scan_timing_least_lead(&sampler->timing), trigger->at);
	if (READ_ONCE(sampler->punctual) && begin - trigger->at > LATCH_TOLERANCE_NS)
		readers_note_miss(&sampler->readers);
	if (trigger->source == TRIGGERS_FROM_PIN && sampler_is_overtaken(sampler, trigger, begin))
		unserved = ALL_STREAMS;
	else
		unserved = streams_off_their_instant(&sampler->streams, begin);

	streams_deliver(&sampler->streams, &sampler->scan, ~unserved);
	if (unserved)
		sampler_refuse_trigger(sampler, trigger, unserved);
}

/*
 * Return true with a trigger or a tick to serve; @tick->users is 0 for a trigger. The clock runs
 * even when a trigger is set, because limits must not depend on a trigger that may never fire.
 */
static bool sampler_take_work(struct sampler *sampler, struct trigger *trigger, struct tick *tick)
{
	ktime_t expected = KTIME_MAX;

	tick->users = 0;
	if (READ_ONCE(sampler->triggers.source)) {
		if (triggers_take(&sampler->triggers, trigger))
			return true;
		expected = triggers_expect(&sampler->triggers);
	}
	sample_clock_take_tick(&sampler->clock, expected, tick);

	return tick->users;
}

/* Like sampler_take_work(), but if there is no work, sleep until there may be some. */
static bool sampler_wait_for_work(struct sampler *sampler, struct trigger *trigger,
				  struct tick *tick)
{
	DECLARE_SWAITQUEUE(entry);
	ktime_t alarm;
	bool found;

	if (sampler_take_work(sampler, trigger, tick))
		return true;

	readers_note_idle(&sampler->readers);
	prepare_to_swait_exclusive(&sampler->wait, &entry, TASK_INTERRUPTIBLE);
	found = sampler_take_work(sampler, trigger, tick);
	if (!found && !kthread_should_stop() && !freezing(current)) {
		alarm = ktime_sub(tick->next, ktime_mono_to_any(0, TK_OFFS_BOOT));
		schedule_hrtimeout(tick->next == KTIME_MAX ? NULL : &alarm, HRTIMER_MODE_ABS);
	}
	finish_swait(&sampler->wait, &entry);

	return found;
}

static void sampler_work(struct sampler *sampler)
{
	struct trigger trigger;
	struct tick tick;

	if (!sampler_wait_for_work(sampler, &trigger, &tick))
		return;

	if (tick.users)
		sampler_serve_tick(sampler, &tick);
	else
		sampler_serve_trigger(sampler, &trigger);
}

static void sampler_sleep_with_system(struct sampler *sampler)
{
	streams_wake_readers(&sampler->streams);
	if (sampler->ops->pause)
		sampler->ops->pause(sampler->indio_dev);

	readers_note_idle(&sampler->readers);
	system_sleep_wait();
	sample_clock_restart(&sampler->clock);

	/* Edges during the sleep were lost, and the edges still in the queue are too old. */
	triggers_note_loss(&sampler->triggers, TRIGGERS_FROM_PIN);
	sampler->ready_since = ktime_get_boottime();
}

int sampler_thread(void *data)
{
	struct sampler *sampler = data;
	struct cpu_share share;

	system_sleep_join();
	sched_set_fifo(current);
	cpu_share_begin(&share);

	while (!kthread_should_stop()) {
		if (freezing(current)) {
			/* Sleep only between scans, so that a suspend never splits a scan. */
			sampler_sleep_with_system(sampler);
		} else {
			sampler_work(sampler);
			cpu_share_rest(&share);
		}
	}

	return 0;
}
