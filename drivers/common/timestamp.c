// SPDX-License-Identifier: GPL-2.0-only
/* Converting a time on the boot-time clock to the clock that current_timestamp_clock names. */

#include <linux/irqflags.h>

#include "timestamp.h"

s64 timestamp_for_user(struct iio_dev *indio_dev, ktime_t at)
{
	ktime_t monotonic = ktime_sub(at, ktime_mono_to_any(0, TK_OFFS_BOOT));
	unsigned long flags;
	s64 timestamp;

	switch (iio_device_get_clock(indio_dev)) {
	case CLOCK_MONOTONIC:
		return monotonic;
	case CLOCK_REALTIME:
		return ktime_mono_to_real(monotonic);
	}

	/* An interrupt between the two clock reads would make the timestamp wrong. */
	local_irq_save(flags);
	timestamp = iio_get_time_ns(indio_dev) - ktime_sub(ktime_get_boottime(), at);
	local_irq_restore(flags);

	return timestamp;
}
