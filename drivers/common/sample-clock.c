// SPDX-License-Identifier: GPL-2.0-only
/* The built-in clock's users and their rates, and the device's file sampling_frequency. */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "../portable/setting-names.h"
#include "../portable/ticks.h"
#include "attribute.h"
#include "sample-clock.h"

#define MIN_MICROHERTZ	1000

void sample_clock_init(struct sample_clock *clock, struct swait_queue_head *wait,
		       const struct scan_timing *timing, unsigned int default_hz)
{
	clock->wait = wait;
	clock->timing = timing;
	clock->max_microhertz = div64_u64(MICROHERTZ_NS, timing->shortest_ns);
	clock->microhertz = min((u64)default_hz * MICRO, clock->max_microhertz);
	spin_lock_init(&clock->lock);
}

/* The clock is locked, and a rate or the set of users has changed. */
static void sample_clock_update_rates(struct sample_clock *clock)
{
	struct clock_user *user;
	u64 microhertz;
	unsigned int i;

	for_each_set_bit(i, &clock->active, CLOCK_USERS) {
		user = &clock->users[i];
		microhertz = user->wish.microhertz ?: clock->microhertz;
		if (user->microhertz == microhertz)
			continue;

		user->microhertz = microhertz;
		user->period = DIV64_U64_ROUND_UP(MICROHERTZ_NS, microhertz);
		user->due = KTIME_MAX;
	}
	swake_up_one(clock->wait);
}

/* Set what the user @number wants. A user that stays active at the same rate keeps its ticks. */
void sample_clock_set_user(struct sample_clock *clock, unsigned int number,
			   struct clock_wish wish)
{
	struct clock_user *user = &clock->users[number];

	guard(spin)(&clock->lock);
	if (!test_bit(number, &clock->active))
		*user = (struct clock_user){ };
	user->wish = wish;
	__assign_bit(number, &clock->active, wish.axes);
	sample_clock_update_rates(clock);
}

/* Every user starts as if it were new. The ticks since its last scan do not count as missed. */
void sample_clock_restart(struct sample_clock *clock)
{
	unsigned int i;

	guard(spin)(&clock->lock);
	for (i = 0; i < CLOCK_USERS; i++)
		clock->users[i].due = KTIME_MAX;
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
	sample_clock_update_rates(clock);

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
