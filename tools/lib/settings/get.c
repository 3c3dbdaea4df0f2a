// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/reading.h"
#include "../axis/search.h"
#include "get.h"
#include "table-text.h"
#include "value.h"

static int get_position(struct siko_axis *axis, struct attribute_value *result)
{
	const struct siko_reading *reading;
	int ret = siko_read(axis, &reading);

	result->is_position = true;
	result->counts = reading->counts;
	result->scale = reading->scale;
	result->fault = reading->fault;

	/* siko_read() fails for an axis without a scale, but here its counts are shown instead. */
	return reading->fault ? ret : 0;
}

int get_attribute(struct pool *pool, struct siko_axis *axis, const char *name, bool with_unit,
		  struct attribute_value *result)
{
	const struct setting *setting = setting_named(name);
	bool is_speed = setting && setting->kind == SETTING_COUNTS_PER_SECOND;
	int ret;

	*result = (struct attribute_value){ name, setting, "", .scale = { axis->dimension } };
	if (!strcmp(name, "position"))
		return get_position(axis, result);

	ret = attribute_read_long(pool, axis, name, &result->value);
	if (ret)
		return attribute_fail(axis, name, ret);

	result->counts = atoll(result->value);
	result->is_position = strcmp(result->value, LIMIT_OFF) &&
			      (setting ? setting->kind == SETTING_COUNTS : !strcmp(name, "target"));
	if (result->is_position || (is_speed && with_unit))
		ret = attribute_read_scale(axis, &result->scale);

	return ret ? attribute_fail(axis, name, ret) : 0;
}

const char *get_text(struct pool *pool, const struct attribute_value *result)
{
	if (result->is_position)
		return format_counts(pool, result->scale, result->counts);
	if (result->setting)
		return value_show(pool, result->setting, result->value, result->scale);

	return result->value;
}

/*
 * Return a text that siko_set() turns back into the same value. A speed is shown to twelve digits,
 * and a typed speed is rounded up to a whole count. Where those two roundings would change the
 * speed, give it in counts.
 */
static const char *exact_text(struct pool *pool, const struct attribute_value *result)
{
	const char *text = get_text(pool, result);
	s64 counts;

	if (result->setting == &settings[CORRECTION])
		return table_in_one_line(pool, result->value);
	if (result->setting == &settings[SPEED_LIMIT] && result->counts &&
	    (parse_speed(pool, text, result->scale, &counts) || counts != result->counts))
		return pool_format(pool, "%lld counts/s", result->counts);

	return text;
}

int siko_get(struct siko_axis *axis, const char *name, char *value, size_t size)
{
	struct attribute_value result;
	SCOPED_POOL pool = { };
	const char *text;
	int ret;

	if (size)
		*value = 0;

	ret = axis_follow(axis) ?: attribute_name(&pool, axis, name, &name) ?:
	      get_attribute(&pool, axis, name, true, &result);
	text = ret ? NULL : exact_text(&pool, &result);
	if (pool.exhausted)
		return context_out_of_memory(axis->context);
	if (ret)
		return ret;

	if (strlen(text) >= size)
		return context_fail(axis->context, -EOVERFLOW,
				    "%s: %s needs %zu bytes, and there are only %zu", axis->name,
				    name, strlen(text) + 1, size);
	memcpy(value, text, strlen(text) + 1);

	return 0;
}
