// SPDX-License-Identifier: GPL-2.0-only
/* Waiting out a system sleep without being frozen. */

#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "system-sleep.h"

struct system_sleep {
	struct work_struct thaw;
	wait_queue_head_t wait;
	bool over;
};

static void system_sleep_thaw(struct work_struct *work)
{
	struct system_sleep *sleep = container_of(work, struct system_sleep, thaw);

	WRITE_ONCE(sleep->over, true);
	wake_up(&sleep->wait);
}

/* Make the freezer wait for the calling thread. Unlike set_freezable(), this never freezes. */
void system_sleep_join(void)
{
	current->flags &= ~PF_NOFREEZE;
	/* Either the freezer sees the flag and waits for us, or we see the freezer. */
	smp_mb();
}

/* Call when freezing(current). Return after the thaw, or when the thread is to stop. */
void system_sleep_wait(void)
{
	struct system_sleep sleep = { };

	init_waitqueue_head(&sleep.wait);
	INIT_WORK_ONSTACK(&sleep.thaw, system_sleep_thaw);
	queue_work(system_freezable_wq, &sleep.thaw);

	current->flags |= PF_NOFREEZE;
	wait_event_idle(sleep.wait, READ_ONCE(sleep.over) || kthread_should_stop());
	cancel_work_sync(&sleep.thaw);
	destroy_work_on_stack(&sleep.thaw);
	system_sleep_join();
}
