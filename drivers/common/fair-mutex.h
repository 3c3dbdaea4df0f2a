/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A mutex that its owner cannot take again while another task waits for it.
 *
 * With a plain mutex, a busy sampler thread would unlock and lock again before the woken waiter
 * had run. Here a task must pass a second mutex, the turnstile, to get the lock. The waiter
 * holds the turnstile, so the waiter goes next.
 */
#ifndef POSITION_FAIR_MUTEX_H
#define POSITION_FAIR_MUTEX_H

#include <linux/cleanup.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

/**
 * struct fair_mutex - the lock of a device's wire
 * @turnstile: held by whoever is next in line
 * @owner: held for the critical section
 * @section: how many critical sections have begun
 * @timed: the task whose critical sections are timed, or NULL
 * @timed_ns: the total time for which @timed has held the lock
 */
struct fair_mutex {
	struct mutex turnstile;	/* see above */
	struct mutex owner;	/* see above */
	unsigned long section;
	struct task_struct *timed;
	s64 timed_ns;
};

void fair_mutex_init(struct fair_mutex *lock);
void fair_mutex_lock(struct fair_mutex *lock);
void fair_mutex_unlock(struct fair_mutex *lock);
void fair_mutex_start_timing(struct fair_mutex *lock);
s64 fair_mutex_stop_timing(struct fair_mutex *lock);

DEFINE_GUARD(fair_mutex, struct fair_mutex *, fair_mutex_lock(_T), fair_mutex_unlock(_T))

#endif
