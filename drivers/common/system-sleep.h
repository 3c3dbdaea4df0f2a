/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a kernel thread waits out a system sleep without being frozen.
 *
 * A frozen thread cannot be stopped, but a device may be unbound before tasks thaw. That happens
 * to a USB adapter during its resume. So the thread is never frozen. When the system goes to
 * sleep, the thread marks itself as not freezable, and waits for a work item that runs only
 * after the thaw.
 */
#ifndef POSITION_SYSTEM_SLEEP_H
#define POSITION_SYSTEM_SLEEP_H

void system_sleep_join(void);
void system_sleep_wait(void);

#endif
