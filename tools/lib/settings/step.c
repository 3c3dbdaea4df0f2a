// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../axis/attribute.h"
#include "../axis/sysfs.h"
#include "step.h"
#include "validity.h"

static int check_for_streams(const struct siko_axis *axis)
{
	s64 start = now_ns();
	int ret;

	do {
		ret = sysfs_is_streamed(&axis->device) ? -EBUSY : 0;
	} while (attribute_retry(ret, start));

	return ret;
}

int step_check(const struct call *call, const struct siko_axis *axis,
	       const struct setting *setting, const char *present)
{
	int ret;

	/*
	 * iiod does not show whether a buffer is enabled. So write the present value again, which
	 * changes nothing but is refused during a stream.
	 */
	if (call->context->uri)
		ret = call_write(call, axis, setting->name, present);
	else
		ret = check_for_streams(axis);

	return ret ? attribute_fail(axis, setting->name, ret) : 0;
}

static int hide_position(struct step *step)
{
	int ret;

	/* An older driver on a remote board has no such attribute. */
	if (!attribute_integer(step->axis, NAME_CALIBRATED))
		return 0;

	ret = call_write(step->call, step->axis, NAME_CALIBRATED, "0");
	step->hides_position = !ret;

	return ret ? attribute_fail(step->axis, NAME_CALIBRATED, ret) : 0;
}

/* The change goes ahead even if no record can be written, as on a remote or read-only board. */
static void void_record(struct step *step)
{
	const struct record half_changed = { RECORD_HALF_CHANGED };

	record_read(step->call, step->axis, &step->old_record);
	if (!record_is_void(step->old_record.state))
		step->voids_record = !record_write(step->call, step->axis, &half_changed);
}

static void put_record_back(const struct step *step)
{
	/* Use a separate pool, because the call's pool may have run out. */
	SCOPED_POOL pool = { .when_exhausted = step->call->pool->when_exhausted };
	struct call call = { step->call->context, &pool };
	int ret = record_write(&call, step->axis, &step->old_record);

	if (ret)
		call_warn(&call, "%s: it needs a new calibration after the next boot: %s: %s",
			  step->axis->name, RECORD_FILE, strerror(-ret));
}

int step_begin(struct step *step)
{
	int ret = hide_position(step);

	if (!ret && step->axis->address)
		void_record(step);

	return ret;
}

int step_write(struct step *step, const char *name, const char *value, const char *present)
{
	int ret = call_write(step->call, step->axis, name, value);
	char now[VALUE_SIZE];

	if (!ret || !present || attribute_read(step->axis, name, now) || strcmp(now, present))
		step->has_changed = true;

	return ret;
}

int step_end(struct step *step, int result)
{
	int ret;

	if (result && step->has_changed) {
		if (step->hides_position)
			validity_note_half_change(step->call, step->axis);
		return result;
	}

	if (step->voids_record)
		put_record_back(step);
	if (!step->hides_position)
		return result;

	/* Unlike call_write(), this works when memory has run out. */
	ret = attribute_write(step->axis, NAME_CALIBRATED, "1");

	return result ?: ret ? attribute_fail(step->axis, NAME_CALIBRATED, ret) : 0;
}
