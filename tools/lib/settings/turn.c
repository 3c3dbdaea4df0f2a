// SPDX-License-Identifier: LGPL-2.1-or-later

#include <libgen.h>
#include <stdlib.h>

#include "../../common/clock.h"
#include "../axis/reading.h"
#include "turn.h"

/* A reading that takes longer than this may not show where the axis stood when the call began. */
#define PROMPT_READING	(500 * MS)
/* An axis at rest may flicker by this many counts. */
#define JITTER		1

/* A lock on the file itself would not do, because each save replaces the file with a new one. */
static int lock_file(struct locks *locks, const struct store *store)
{
	int ret = store_is_default(store) ? lock_by_name(locks, "settings", SETTINGS_FILE) : 0;

	if (!ret)
		ret = lock_directory(locks,
				     dirname(pool_format(locks->call->pool, "%s", store->path)));

	return ret < 0 ? ret : 0;
}

/* The first selected axis on the same device as @axis, or NULL */
static const struct siko_axis *selected_beside(const struct selection *selection,
					       const struct siko_axis *axis)
{
	for (size_t i = 0; i < selection->count; i++) {
		if (same_device(selection->axes[i], axis))
			return selection->axes[i];
	}

	return NULL;
}

static int lock_devices(struct locks *locks, const struct selection *selection)
{
	const struct siko_context *context = locks->call->context;
	struct call *call = locks->call;

	/* The context's axes are sorted by their devices. iiod has no locks. */
	for (int i = 0; i < context->present && !context->uri; i++) {
		const struct siko_axis *axis = selected_beside(selection, context->axes[i]);
		int ret;

		if (!axis || (i && same_device(context->axes[i - 1], axis)))
			continue;
		ret = lock_by_name(locks, axis->device.id,
				   pool_format(call->pool, "the device of %s", axis->name));
		if (ret < 0)
			return ret;
		call->has_turn = ret;
	}

	return 0;
}

int turn_take(struct locks *locks, struct store *store, const struct selection *selection)
{
	int ret = store ? store_check_writable(store) ?: lock_file(locks, store) : 0;

	return ret ?: lock_devices(locks, selection);
}

int turn_take_axis(struct locks *locks, struct store *store, struct siko_axis *axis)
{
	return turn_take(locks, store, &(struct selection){ &axis, 1 });
}

static bool is_same_place(const struct siko_reading *before, const struct siko_reading *after)
{
	return !before->fault && !after->fault && before->revision == after->revision &&
	       llabs(before->counts - after->counts) <= JITTER;
}

int turn_take_in_place(struct locks *locks, struct store *store, struct siko_axis *axis)
{
	struct siko_reading before, after;
	s64 start = now_ns();
	bool is_prompt;
	int ret;

	locks->no_wait = true;
	ret = turn_take_axis(locks, store, axis);
	locks->no_wait = false;
	if (ret != -EAGAIN)
		return ret;
	locks_release(locks);

	reading_take(axis, &before);
	is_prompt = now_ns() - start < PROMPT_READING;
	ret = turn_take_axis(locks, store, axis);
	if (ret)
		return ret;

	reading_take(axis, &after);
	if (!is_prompt || !is_same_place(&before, &after))
		return context_fail(axis->context, -EBUSY,
				    "nothing is changed: %s may have moved during the wait for another program; try again",
				    axis->name);

	return 0;
}
