/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * guard(spin) is guard(spinlock) without a false warning from sparse. Sparse does not see the
 * unlock at the end of a guard's scope, so both the lock and the unlock are hidden from it.
 */
#ifndef POSITION_SPIN_GUARD_H
#define POSITION_SPIN_GUARD_H

#include <linux/cleanup.h>
#include <linux/spinlock.h>

static inline void spin_guard_lock(spinlock_t *lock)
{
	spin_lock(lock);
	__release(lock);
}

static inline void spin_guard_unlock(spinlock_t *lock)
{
	__acquire(lock);
	spin_unlock(lock);
}

DEFINE_GUARD(spin, spinlock_t *, spin_guard_lock(_T), spin_guard_unlock(_T))

/* guard(raw_spin) is guard(raw_spinlock_irqsave), in the same way. */
DEFINE_LOCK_GUARD_1(raw_spin, raw_spinlock_t,
		    raw_spin_lock_irqsave(_T->lock, _T->flags); __release(_T->lock),
		    __acquire(_T->lock); raw_spin_unlock_irqrestore(_T->lock, _T->flags),
		    unsigned long flags)

#endif
