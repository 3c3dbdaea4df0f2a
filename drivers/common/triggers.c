// SPDX-License-Identifier: GPL-2.0-only
/* The queue of triggers. Its functions may be called in any context. */

#include <linux/cleanup.h>
#include <linux/minmax.h>

#include "spin-guard.h"
#include "triggers.h"

void triggers_init(struct triggers *triggers, struct swait_queue_head *wait)
{
	triggers->wait = wait;
	raw_spin_lock_init(&triggers->lock);
}

/* Queue only the triggers of @source. A change of source drops the triggers that wait. */
void triggers_choose_source(struct triggers *triggers, enum trigger_source source)
{
	guard(raw_spin)(&triggers->lock);
	if (triggers->source == source)
		return;

	WRITE_ONCE(triggers->source, source);
	triggers->added = 0;
	triggers->taken = 0;
	triggers->uncounted = false;
}

static ktime_t *triggers_slot(struct triggers *triggers, u64 number)
{
	return &triggers->times[number % TRIGGER_TIMES];
}

void triggers_add(struct triggers *triggers, enum trigger_source source, ktime_t at)
{
	scoped_guard(raw_spin, &triggers->lock) {
		if (triggers->source != source)
			return;
		*triggers_slot(triggers, triggers->added++) = at;
	}
	swake_up_one(triggers->wait);
}

/* Note that triggers from @source may have been lost. */
void triggers_note_loss(struct triggers *triggers, enum trigger_source source)
{
	guard(raw_spin)(&triggers->lock);
	if (triggers->source == source)
		triggers->uncounted = true;
}

/* The queue is locked. A trigger whose time was overwritten gets the oldest time that is left. */
static ktime_t triggers_oldest(struct triggers *triggers)
{
	u64 waiting = triggers->added - triggers->taken;

	if (!waiting)
		return KTIME_MAX;

	return *triggers_slot(triggers, triggers->added - min_t(u64, waiting, TRIGGER_TIMES));
}

/* Take the oldest trigger. Return false if none waits. */
bool triggers_take(struct triggers *triggers, struct trigger *trigger)
{
	guard(raw_spin)(&triggers->lock);
	trigger->at = triggers_oldest(triggers);
	if (trigger->at == KTIME_MAX)
		return false;

	trigger->source = triggers->source;
	trigger->follows_loss = triggers->uncounted;
	triggers->uncounted = false;
	triggers->taken++;

	return true;
}

/* Return the time of the oldest waiting trigger, or KTIME_MAX if no trigger waits. */
ktime_t triggers_peek(struct triggers *triggers)
{
	guard(raw_spin)(&triggers->lock);
	return triggers_oldest(triggers);
}

/*
 * Predict the time of the next trigger from the last two, or return KTIME_MAX if there are
 * fewer.
 */
ktime_t triggers_expect(struct triggers *triggers)
{
	guard(raw_spin)(&triggers->lock);
	if (triggers->added < 2)
		return KTIME_MAX;

	return 2 * *triggers_slot(triggers, triggers->added - 1) -
	       *triggers_slot(triggers, triggers->added - 2);
}
