// SPDX-License-Identifier: LGPL-2.1-or-later
/* Marking an axis as uncalibrated, so that it has no position even after a reboot. */

#include <string.h>

#include "../../../drivers/portable/correction.h"
#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "change.h"
#include "record.h"
#include "turn.h"

/*
 * A correction table fits only the encoder that it was measured on, so it is removed. A trimmed
 * scale describes the machine, so it stays.
 */
static int drop_correction(const struct call *call, const struct siko_axis *axis)
{
	int ret;

	if (!has_correction(axis))
		return 0;

	ret = change_write(call, axis, NAME_CORRECTION, CORRECTION_OFF);
	if (!ret)
		call_warn(call, "%s: its correction table is removed, as it fits no other encoder",
			  axis->name);

	return ret;
}

static int uncalibrate(struct call *call, const struct siko_axis *axis)
{
	int ret;

	if (!attribute_exists(axis, NAME_CALIBRATED))
		return context_fail(call->context, -ENOTSUP,
				    "%s: its driver is too old to take a position away",
				    axis->name);

	call_announce_change(call);
	ret = change_write(call, axis, NAME_CALIBRATED, "0") ?: drop_correction(call, axis);
	if (ret)
		return ret;

	ret = record_write(call, axis, &(struct record){ RECORD_UNCALIBRATED });
	if (ret)
		return context_fail(call->context, not_bad_input(ret),
				    "%s has no position now, but gets it back at the next boot: %s: %s",
				    axis->name, RECORD_FILE, ret == -EREMOTE ?
				    "run sikoctl on that board" : strerror(-ret));
	call_report(call, "%s has no position until it is calibrated", axis->name);

	return 0;
}

int siko_uncalibrate(struct siko_axis *axis)
{
	SCOPED_POOL pool = { };
	struct call call = { axis->context, &pool };
	SCOPED_LOCKS locks = { &call };

	return call_end(&call, select_axis(&call, axis) ?: turn_take_axis(&locks, NULL, axis) ?:
			uncalibrate(&call, axis));
}
