// SPDX-License-Identifier: GPL-2.0-only
/* The built-in clock, and the device's file sampling_frequency. */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "../portable/setting-names.h"
#include "attribute.h"
#include "sample-clock.h"

#define MIN_MICROHERTZ	1000
/* A rate in microhertz times its period in nanoseconds */
#define MICROHERTZ_NS	((u64)MICRO * NSEC_PER_SEC)

/* @shortest_ns is what one reading takes on the wire. */
void sample_clock_init(struct sample_clock *clock, wait_queue_head_t *wait,
		       unsigned int default_hz, u64 shortest_ns)
{
	clock->wait = wait;
	clock->max_microhertz = div64_u64(MICROHERTZ_NS, shortest_ns);
	clock->microhertz = min((u64)default_hz * MICRO, clock->max_microhertz);
	spin_lock_init(&clock->lock);
}

/* Among equals, the user that is due first leads. So a new user leaves the ticks where they are. */
static bool clock_user_leads(const struct clock_user *user, const struct clock_user *other)
{
	if (user->microhertz != other->microhertz)
		return user->microhertz > other->microhertz;

	return ktime_before(user->due, other->due);
}

/* Where the rates divide, so must the periods, or rounding would let the user slip by a tick. */
static u64 clock_user_period(const struct clock_user *user, const struct clock_user *fastest)
{
	u64 rest, ticks = div64_u64_rem(fastest->microhertz, user->microhertz, &rest);

	if (rest)
		return DIV64_U64_ROUND_CLOSEST(MICROHERTZ_NS, user->microhertz);

	return ticks * DIV64_U64_ROUND_CLOSEST(MICROHERTZ_NS, fastest->microhertz);
}

/* The clock is locked, and a rate or the set of users has changed. */
static void sample_clock_plan(struct sample_clock *clock)
{
	struct clock_user *user;
	u64 microhertz;
	unsigned int i;

	clock->fastest = NULL;
	for_each_set_bit(i, &clock->active, CLOCK_USERS) {
		user = &clock->users[i];
		microhertz = user->own_microhertz ?: clock->microhertz;
		if (user->microhertz != microhertz)
			user->due = KTIME_MAX;
		user->microhertz = microhertz;

		if (!clock->fastest || clock_user_leads(user, clock->fastest))
			clock->fastest = user;
	}

	for_each_set_bit(i, &clock->active, CLOCK_USERS)
		clock->users[i].period = clock_user_period(&clock->users[i], clock->fastest);
	wake_up(clock->wait);
}

/* A user that becomes active takes the next tick. One that is active already keeps its rate. */
void sample_clock_set_user(struct sample_clock *clock, unsigned int number, bool active,
			   u64 own_microhertz)
{
	guard(spin)(&clock->lock);
	if (test_bit(number, &clock->active) == active)
		return;

	__assign_bit(number, &clock->active, active);
	clock->users[number].own_microhertz = own_microhertz;
	clock->users[number].due = KTIME_MAX;
	sample_clock_plan(clock);
}

/* The next tick comes as soon as the thread looks, and is for all users. */
void sample_clock_restart(struct sample_clock *clock)
{
	unsigned int i;

	guard(spin)(&clock->lock);
	for (i = 0; i < CLOCK_USERS; i++)
		clock->users[i].due = KTIME_MAX;
}

/* The next tick comes a whole period from now. */
void sample_clock_postpone(struct sample_clock *clock)
{
	guard(spin)(&clock->lock);
	if (clock->fastest)
		clock->fastest->due = ktime_add_ns(ktime_get(), clock->fastest->period);
}

/* Add the user to @tick, whose nominal time is @at, if no later tick suits the user better. */
static void sample_clock_offer_tick(struct sample_clock *clock, unsigned int number, ktime_t at,
				    struct tick *tick)
{
	ktime_t halfway = ktime_add_ns(at, clock->fastest->period / 2);
	struct clock_user *user = &clock->users[number];
	u64 missed;

	if (user->due == KTIME_MAX)
		user->due = at;
	if (ktime_after(user->due, halfway))
		return;

	missed = div64_u64(ktime_sub(halfway, user->due), user->period);
	user->due = ktime_add_ns(user->due, (missed + 1) * user->period);
	tick->users |= BIT(number);
	tick->each[number].missed = missed;
	tick->each[number].period = user->period;
}

/* Take the latest tick that has passed since the last call, if there is one. */
void sample_clock_take_tick(struct sample_clock *clock, struct tick *tick)
{
	struct clock_user *fastest;
	ktime_t now, at;
	unsigned int i;
	u64 missed;

	tick->users = 0;
	tick->next = KTIME_MAX;

	guard(spin)(&clock->lock);
	fastest = clock->fastest;
	if (!fastest)
		return;

	now = ktime_get();
	if (fastest->due == KTIME_MAX)
		fastest->due = now;
	tick->next = fastest->due;
	if (ktime_before(now, fastest->due))
		return;

	missed = div64_u64(ktime_sub(now, fastest->due), fastest->period);
	at = ktime_add_ns(fastest->due, missed * fastest->period);
	tick->late = missed;
	for_each_set_bit(i, &clock->active, CLOCK_USERS)
		sample_clock_offer_tick(clock, i, at, tick);
}

int sample_clock_check_rate(const struct sample_clock *clock, s64 microhertz)
{
	return microhertz < MIN_MICROHERTZ || microhertz > clock->max_microhertz ? -ERANGE : 0;
}

ssize_t sample_clock_format_rate(char *buf, u64 microhertz)
{
	u32 fraction;
	u64 hertz = div_u64_rem(microhertz, MICRO, &fraction);

	return sysfs_emit(buf, "%llu.%06u\n", hertz, fraction);
}

static ssize_t sample_clock_show_rate(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, char *buf)
{
	struct sample_clock *clock = (struct sample_clock *)private;

	guard(spin)(&clock->lock);
	return sample_clock_format_rate(buf, clock->microhertz);
}

static ssize_t sample_clock_store_rate(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan,
				       const char *buf, size_t len)
{
	struct sample_clock *clock = (struct sample_clock *)private;
	s64 microhertz;
	int ret;

	ret = attribute_parse_decimal(buf, MICRO, &microhertz) ?:
	      sample_clock_check_rate(clock, microhertz);
	if (ret)
		return ret;

	guard(spin)(&clock->lock);
	clock->microhertz = microhertz;
	sample_clock_plan(clock);

	return len;
}

static ssize_t sample_clock_show_range(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct sample_clock *clock = (struct sample_clock *)private;
	u32 fraction;
	u64 hertz = div_u64_rem(clock->max_microhertz, MICRO, &fraction);

	return sysfs_emit(buf, "[0.%06u 0.000001 %llu.%06u]\n", MIN_MICROHERTZ, hertz, fraction);
}

struct iio_chan_spec_ext_info *sample_clock_add_attributes(struct iio_chan_spec_ext_info *info,
							   struct sample_clock *clock)
{
	info = attribute_add(info, NAME_SAMPLING_FREQUENCY, clock, sample_clock_show_rate,
			     sample_clock_store_rate);

	return attribute_add(info, AVAILABLE(NAME_SAMPLING_FREQUENCY), clock,
			     sample_clock_show_range, NULL);
}
