// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../axis/attribute.h"
#include "../text/quote.h"
#include "change.h"
#include "value.h"

int change_read_scale(const struct siko_axis *axis, struct scale *scale)
{
	int ret = attribute_read_scale(axis, scale);

	return ret ? attribute_fail(axis, NAME_SCALE, ret) : 0;
}

int change_parse(const struct call *call, const struct siko_axis *axis,
		 const struct setting *setting, const char *typed, const char **value)
{
	struct scale scale = { axis->dimension };
	const char *problem;
	int ret = 0;

	/* "0" and "off" need no scale, so they can be given even to a silent sensor. */
	if (setting_in_counts(setting) && strcmp(typed, "0") && strcmp(typed, LIMIT_OFF))
		ret = change_read_scale(axis, &scale);
	if (ret)
		return ret;

	problem = value_parse(call->pool, axis, setting, typed, scale, false, value);
	if (problem)
		return change_refuse(call, axis, setting->name, typed, problem);
	change_tell_rounding(call, axis, setting, typed, *value, scale);

	return 0;
}

void change_tell_rounding(const struct call *call, const struct siko_axis *axis,
			  const struct setting *setting, const char *typed, const char *value,
			  struct scale scale)
{
	const char *rounding = value_rounding(call->pool, setting, typed, value, scale);

	if (rounding)
		call_warn(call, "%s: %s", axis->name, rounding);
}

int change_refuse(const struct call *call, const struct siko_axis *axis, const char *name,
		  const char *typed, const char *problem)
{
	return context_fail(call->context, -EINVAL, "%s: %s '%s': %s", axis->name, name,
			    printable(call->pool, typed), problem);
}

int change_write(const struct call *call, const struct siko_axis *axis, const char *name,
		 const char *value)
{
	int ret = call_write(call, axis, name, value);

	return ret ? attribute_fail(axis, name, ret) : 0;
}
