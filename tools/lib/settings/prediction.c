// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "../../../drivers/portable/calibration.h"
#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "prediction.h"
#include "table-text.h"

/* Empty if the axis has no such setting */
static const char *present_value(const struct plan *plan, enum setting_id id)
{
	const char *value;

	attribute_read_long(plan->store->call->pool, plan->axis, settings[id].name, &value);

	return value;
}

static const char *future_value(const struct plan *plan, enum setting_id id)
{
	return plan->changes[id].given ? plan->changes[id].to : present_value(plan, id);
}

static bool read_own_count(const struct plan *plan, s64 *count)
{
	bool is_shown = attribute_exists(plan->axis, NAME_SENSOR_RAW);
	struct calibration now = {
		.inverted = !strcmp(present_value(plan, COUNT_DIRECTION), "down"),
		.bias = atoll(present_value(plan, CALIBBIAS)),
	};
	char value[VALUE_SIZE];

	if (attribute_read(plan->axis, is_shown ? NAME_SENSOR_RAW : "raw", value))
		return false;
	/*
	 * An older driver has no sensor_raw. It has no table either, so the count can be worked
	 * out.
	 */
	*count = is_shown ? atoll(value) : calibration_undo(&now, atoll(value));

	return true;
}

/* A linear encoder wraps only if the user has set its range_start. */
static s64 future_range(const struct plan *plan)
{
	bool is_placed = !strcmp(future_value(plan, RANGE_START_AUTO), "0") ||
			 plan->changes[RANGE_START].given;

	return attribute_integer(plan->axis, "range") ?: is_placed ? encoder_span(plan->axis) : 0;
}

const char *predict_position(const struct plan *plan)
{
	struct pool *pool = plan->store->call->pool;
	struct correction table;
	struct calibration then;
	s64 count;

	/* A bus sensor does not tell its zero point. */
	if (plan->axis->address || !plan->changes[CALIBBIAS].given || !read_own_count(plan, &count))
		return "not known in advance";

	then = (struct calibration){
		.inverted = !strcmp(future_value(plan, COUNT_DIRECTION), "down"),
		.bias = atoll(future_value(plan, CALIBBIAS)),
		.range_start = atoll(future_value(plan, RANGE_START)),
		.range = future_range(plan),
	};
	if (!table_parse(pool, plan->axis, future_value(plan, CORRECTION), &table))
		then.correction = &table;

	return format_counts(pool, plan->new_scale, calibration_apply(&then, count));
}
