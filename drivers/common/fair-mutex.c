// SPDX-License-Identifier: GPL-2.0-only
/* A mutex that its owner cannot take again while another task waits for it. */

#include <linux/sched.h>

#include "fair-mutex.h"

void fair_mutex_init(struct fair_mutex *lock)
{
	*lock = (struct fair_mutex){ };
	mutex_init(&lock->turnstile);
	mutex_init(&lock->owner);
}

void fair_mutex_lock(struct fair_mutex *lock)
{
	mutex_lock(&lock->turnstile);
	mutex_lock(&lock->owner);
	mutex_unlock(&lock->turnstile);

	WRITE_ONCE(lock->section, lock->section + 1);
	if (READ_ONCE(lock->timed) == current)
		lock->timed_ns -= ktime_get_ns();
}

void fair_mutex_unlock(struct fair_mutex *lock)
{
	if (READ_ONCE(lock->timed) == current)
		lock->timed_ns += ktime_get_ns();

	mutex_unlock(&lock->owner);
}

/* Time the calling task's critical sections. Only one task at a time may do so. */
void fair_mutex_start_timing(struct fair_mutex *lock)
{
	lock->timed_ns = 0;
	WRITE_ONCE(lock->timed, current);
}

/* Return for how many nanoseconds the task has held the lock; waiting does not count. */
s64 fair_mutex_stop_timing(struct fair_mutex *lock)
{
	WRITE_ONCE(lock->timed, NULL);

	return lock->timed_ns;
}
