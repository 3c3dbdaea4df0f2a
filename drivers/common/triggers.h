/* SPDX-License-Identifier: GPL-2.0-only */
/* The queue of triggers that wait for a device's sampler thread. */
#ifndef POSITION_TRIGGERS_H
#define POSITION_TRIGGERS_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/swait.h>

/* Any number of triggers can wait, but only this many of the newest keep their own time. */
#define TRIGGER_TIMES	1024

enum trigger_source {
	TRIGGERS_OFF,
	TRIGGERS_FROM_CORE,	/* any IIO trigger but the device's own */
	TRIGGERS_FROM_PIN,
};

/**
 * struct triggers - a queue of triggers; its times are on the boot-time clock
 * @wait: where the thread sleeps
 * @lock: guards all below. It is raw, as a pin's handler is a hard interrupt even on PREEMPT_RT
 * @source: the source whose triggers are queued; may be read without the lock
 * @added: how many triggers have come since @source was chosen
 * @taken: how many of those the thread has taken
 * @uncounted: triggers may have been lost since the thread last took one
 * @times: when each trigger came, as a ring buffer
 */
struct triggers {
	struct swait_queue_head *wait;
	raw_spinlock_t lock;	/* see above */
	enum trigger_source source;
	u64 added;
	u64 taken;
	bool uncounted;
	ktime_t times[TRIGGER_TIMES];
};

/**
 * struct trigger - a trigger that the thread has taken from the queue
 * @source: where it came from
 * @at: when it came
 * @follows_loss: triggers near this one may have been lost
 */
struct trigger {
	enum trigger_source source;
	ktime_t at;
	bool follows_loss;
};

void triggers_init(struct triggers *triggers, struct swait_queue_head *wait);
void triggers_choose_source(struct triggers *triggers, enum trigger_source source);
void triggers_add(struct triggers *triggers, enum trigger_source source, ktime_t at);
void triggers_note_loss(struct triggers *triggers, enum trigger_source source);
bool triggers_take(struct triggers *triggers, struct trigger *trigger);
ktime_t triggers_peek(struct triggers *triggers);
ktime_t triggers_expect(struct triggers *triggers);

#endif
