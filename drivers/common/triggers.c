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

/* The triggers that wait are dropped, unless @source is the one that was chosen before. */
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

/* Triggers of @source may have come that nobody saw. */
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

/* When the oldest trigger that waits came, or KTIME_MAX if none waits */
ktime_t triggers_peek(struct triggers *triggers)
{
	guard(raw_spin)(&triggers->lock);
	return triggers_oldest(triggers);
}

/* When the next trigger comes if they keep their pace, or KTIME_MAX if they have none yet */
ktime_t triggers_expect(struct triggers *triggers)
{
	guard(raw_spin)(&triggers->lock);
	if (triggers->added < 2)
		return KTIME_MAX;

	return 2 * *triggers_slot(triggers, triggers->added - 1) -
	       *triggers_slot(triggers, triggers->added - 2);
}
