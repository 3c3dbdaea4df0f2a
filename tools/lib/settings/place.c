// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "place.h"
#include "record.h"

static int describe_place(const struct siko_axis *axis, struct record *record)
{
	static const char * const deciding[] = {
		NAME_COUNT_DIRECTION, NAME_CORRECTION, NAME_CALIBBIAS, NULL,
	};

	return attribute_read(axis, NAME_CALIBRATION_VALUE, record->calibrated_at) ?:
	       settings_fingerprint(axis, deciding, &record->fingerprint);
}

/* Without this record the only harm is that a trim is refused, so a failure gives no warning. */
void place_note(struct call *call, const struct siko_axis *axis)
{
	struct record record;

	if (!scale_can_be_trimmed(axis))
		return;

	record_read(call, axis, &record);
	if (!describe_place(axis, &record))
		record_write(call, axis, &record);
}

const char *place_doubt(const struct call *call, const struct siko_axis *axis)
{
	struct record then, now;

	record_read(call, axis, &then);
	if (!*then.calibrated_at || describe_place(axis, &now))
		return RECORD_FILE " does not tell where it was calibrated";
	if (strcmp(then.calibrated_at, now.calibrated_at))
		return "its calibration_value has changed since it was calibrated";
	if (then.fingerprint != now.fingerprint)
		return "its direction, correction or bias has changed since it was calibrated";

	return NULL;
}
