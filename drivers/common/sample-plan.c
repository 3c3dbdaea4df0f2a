// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the time and the users of the next scan. sample-clock.h has the rules. */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "../portable/ticks.h"
#include "sample-clock.h"

#define IN_EVERY_SCAN		(BIT(CLOCK_USER_LIMITS) | BIT(CLOCK_USER_FOLLOWED))
/* A stream with a longer period gets one scan at once, so its reader need not wait for a tick. */
#define SLOW_PERIOD_NS		(200 * NSEC_PER_MSEC)
/* A synchronous stream skips a tick if the previous scan would delay it by more than this. */
#define MAX_OVERRUN_NS		(100 * NSEC_PER_USEC)

/**
 * struct plan - a scan that is being considered; the clock is locked
 * @clock: the clock
 * @now: the present time
 * @least_lead: see scan_timing_least_lead()
 * @leader: the number of the user whose due time the scan aims at
 * @users: a bit for each user that shares the scan
 * @axes: the axes that those users want read
 * @begin: when the scan begins, which is @now or later
 * @end: when it is likely to end
 */
struct plan {
	struct sample_clock *clock;
	ktime_t now;
	s64 least_lead;
	unsigned int leader;
	unsigned long users;
	unsigned long axes;
	ktime_t begin;
	ktime_t end;
};

static void clock_user_aim(struct clock_user *user, u64 number)
{
	user->number = number;
	user->due = tick_time(number, user->microhertz);
}

static void clock_user_skip_to(struct clock_user *user, u64 number)
{
	if (number <= user->number)
		return;

	user->missed += number - user->number;
	clock_user_aim(user, number);
}

static void plan_first_scan(const struct plan *plan, unsigned int number)
{
	struct clock_user *user = &plan->clock->users[number];
	s64 lead;

	if (number >= STREAMS || (user->period > SLOW_PERIOD_NS && !user->wish.synchronous)) {
		user->number = tick_before(plan->now, user->microhertz);
		user->due = plan->now;
		return;
	}

	/* Ask for the lead one period from now, as a sensor may need more preparation by then. */
	lead = scan_timing_lead(plan->clock->timing, user->wish.axes, plan->now + user->period);
	clock_user_aim(user, tick_before(plan->now + lead, user->microhertz) + 1);
}

/* Skip the ticks that a synchronous stream can no longer latch in time. */
static void plan_skip_late_ticks(const struct plan *plan, struct clock_user *user)
{
	ktime_t earliest = max_t(s64, plan->now - latch_tolerance(user->period),
				 plan->clock->timing->ended - MAX_OVERRUN_NS) + plan->least_lead;

	if (user->due < earliest)
		clock_user_skip_to(user, tick_before(earliest, user->microhertz) + 1);
}

/* Bring each user's time up to date, and return the number of the user that is due first. */
static unsigned int plan_find_first(const struct plan *plan)
{
	struct clock_user *users = plan->clock->users;
	unsigned int i, first = __ffs(plan->clock->active);

	for_each_set_bit(i, &plan->clock->active, CLOCK_USERS) {
		if (users[i].due == KTIME_MAX)
			plan_first_scan(plan, i);
		else if (users[i].wish.synchronous)
			plan_skip_late_ticks(plan, &users[i]);

		if (users[i].due < users[first].due)
			first = i;
	}

	return first;
}

/* Fill in @plan for a scan that aims at the time of the user @leader. */
static void plan_scan(struct plan *plan, unsigned int leader)
{
	struct sample_clock *clock = plan->clock;
	ktime_t instant = max(clock->users[leader].due, plan->now + plan->least_lead);
	unsigned int i;
	s64 lead;

	plan->leader = leader;
	plan->users = 0;
	plan->axes = 0;
	for_each_set_bit(i, &clock->active, CLOCK_USERS) {
		if (clock->users[i].due <= instant || (BIT(i) & IN_EVERY_SCAN)) {
			plan->users |= BIT(i);
			plan->axes |= clock->users[i].wish.axes;
		}
	}

	lead = scan_timing_lead(clock->timing, plan->axes, instant);
	plan->begin = max(instant - lead, plan->now);
	plan->end = plan->begin + lead - plan->least_lead +
		    scan_timing_length(clock->timing, plan->axes);
}

/* Whether the stream @number ranks above every user of the planned scan */
static bool plan_is_outranked(const struct plan *plan, unsigned int number)
{
	const struct clock_user *stream = &plan->clock->users[number], *user;
	unsigned int i;

	for_each_set_bit(i, &plan->users, STREAMS) {
		user = &plan->clock->users[i];
		if (user->wish.synchronous == stream->wish.synchronous ?
		    user->microhertz >= stream->microhertz : user->wish.synchronous)
			return false;
	}

	return true;
}

/* If the planned scan must give way to a stream, plan that stream's scan and return true. */
static bool plan_give_way(struct plan *plan)
{
	unsigned long others = plan->clock->active & ~plan->users;
	struct plan other = *plan;
	unsigned int i;

	for_each_set_bit(i, &others, STREAMS) {
		if (!plan_is_outranked(plan, i))
			continue;

		plan_scan(&other, i);
		if (other.begin < plan->end) {
			*plan = other;
			return true;
		}
	}

	return false;
}

/*
 * A scan also gives way to a trigger that is @expected before the scan would end. The trigger
 * may never come, so the scan waits past that time for only a quarter of its own length.
 */
static void plan_avoid_trigger(struct plan *plan, ktime_t expected)
{
	if (expected < plan->end)
		plan->begin = max(plan->begin, expected + (plan->end - plan->begin) / 4);
}

/*
 * Enter a stream in @tick. A late stream gets its latest past tick, and misses the earlier
 * ticks.
 */
static void plan_serve_stream(const struct plan *plan, unsigned int number, struct tick *tick)
{
	struct clock_user *user = &plan->clock->users[number];
	ktime_t passed = max(plan->now, tick->instant);

	if (passed - user->due >= user->period)
		clock_user_skip_to(user, tick_before(passed, user->microhertz));

	tick->each[number].instant = user->due;
	tick->each[number].missed = user->missed;
	tick->each[number].period = user->period;
	tick->late |= user->missed;
	user->missed = 0;
	clock_user_aim(user, user->number + 1);
}

/*
 * If a scan should begin now, describe it in @tick. Otherwise set @tick->users to 0, and
 * @tick->next to the time to ask again. @expected_trigger is KTIME_MAX if no trigger is
 * expected.
 */
void sample_clock_take_tick(struct sample_clock *clock, ktime_t expected_trigger,
			    struct tick *tick)
{
	struct plan plan = { .clock = clock };
	struct clock_user *user;
	unsigned int i;

	tick->users = 0;
	tick->next = KTIME_MAX;

	guard(spin)(&clock->lock);
	if (!clock->active)
		return;

	plan.now = ktime_get_boottime();
	plan.least_lead = scan_timing_least_lead(clock->timing);
	plan_scan(&plan, plan_find_first(&plan));
	while (plan_give_way(&plan))
		;
	plan_avoid_trigger(&plan, expected_trigger);
	tick->next = plan.begin;
	if (plan.begin > plan.now)
		return;

	tick->users = plan.users;
	tick->axes = plan.axes;
	tick->instant = clock->users[plan.leader].due;
	tick->late = false;
	for_each_set_bit(i, &plan.users, CLOCK_USERS) {
		user = &clock->users[i];
		if (i < STREAMS)
			plan_serve_stream(&plan, i, tick);
		else
			user->due = max(tick->instant + user->period, plan.now);
	}
}

/*
 * Let the users that are not streams share a trigger's scan. @tick->instant is the trigger's
 * time.
 */
void sample_clock_join_trigger(struct sample_clock *clock, struct tick *tick)
{
	unsigned int i = STREAMS;

	guard(spin)(&clock->lock);
	for_each_set_bit_from(i, &clock->active, CLOCK_USERS) {
		tick->axes |= clock->users[i].wish.axes;
		clock->users[i].due = tick->instant + clock->users[i].period;
	}
}
