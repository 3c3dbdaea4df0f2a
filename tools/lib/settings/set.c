// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing one setting or another attribute, with all that follows from the change. */

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "../axis/reading.h"
#include "change.h"
#include "pause.h"
#include "save.h"
#include "unstored.h"
#include "value.h"

/* An MA501's target has 24 bits, and no attribute gives that range. */
#define TARGET_RANGE	"[-8388608 1 8388607]"

/* Give a value in counts the meaning that it had before the scale went @from one @to another. */
static int keep_meaning(struct call *call, const struct pause *pause, const struct siko_axis *axis,
			const struct setting *setting, struct scale from, struct scale to)
{
	char old[VALUE_SIZE], new[VALUE_SIZE];
	int ret = pause_read(pause, axis, setting, old);
	struct pool *pool = call->pool;
	const char *problem, *warning;

	if (ret)
		return attribute_fail(axis, setting->name, ret);
	if (!atoll(old))
		return 0;

	problem = value_rescale(pool, axis, setting, old, from, to, new);
	ret = problem ? 0 : pause_write(pause, axis, setting, new);
	if (!problem && !ret) {
		call_warn(call, "%s: %s stays %s, which is %s in counts", axis->name, setting->name,
			  value_show(pool, setting, new, to), new);
		return 0;
	}

	warning = pool_format(pool, "%s: %s now means %s, not %s, so set it again: %s", axis->name,
			      setting->name, value_show(pool, setting, old, to),
			      value_show(pool, setting, old, from),
			      problem ?: error_advice(call->context, ret));
	if (ret)
		call_defer_failure(call, not_bad_input(ret), warning);
	else
		call_warn(call, "%s", warning);

	return 0;
}

static int keep_meanings(struct call *call, const struct pause *pause, const struct siko_axis *axis,
			 struct scale from)
{
	struct scale to;
	int ret = change_read_scale(axis, &to);

	for_each_setting(setting) {
		if (!ret && setting_in_counts(setting) && attribute_exists(axis, setting->name))
			ret = keep_meaning(call, pause, axis, setting, from, to);
	}

	return ret;
}

static int write_setting(struct call *call, const struct siko_axis *axis,
			 const struct setting *setting, const char *value, bool changes)
{
	bool new_scale = changes && setting == &settings[SCALE];
	SCOPED_PAUSE pause = { call };
	struct scale old_scale;
	int ret;

	ret = new_scale ? change_read_scale(axis, &old_scale) : 0;
	if (ret)
		return ret;

	call_announce_change(call);
	/* A fixed scale cannot be written. Parsing has shown that the axis has this value. */
	if (setting == &settings[SCALE] && !attribute_exists(axis, AVAILABLE(NAME_SCALE)))
		return 0;

	if (setting->flags & SETTING_RESCALES)
		pause_limits(&pause, axis);
	ret = change_write(call, axis, setting->name, value);

	return !ret && new_scale ? keep_meanings(call, &pause, axis, old_scale) : ret;
}

static void report_move(const struct call *call, const struct siko_axis *axis,
			const struct setting *setting, const char *before)
{
	const char *after = reading_text(call->pool, axis), *advice = "";

	if (!(setting->flags & SETTING_ZERO) && setting != &settings[RANGE_START] &&
	    attribute_exists(axis, "calibrate"))
		advice = "; calibrate it again";
	if ((setting->flags & SETTING_MOVES) || strcmp(before, after))
		call_warn(call, "%s now reads %s, and read %s before%s", axis->name, after, before,
			  advice);
	if ((setting->flags & SETTING_RESCALES) && setting != &settings[SCALE])
		call_warn(call, "%s: a count may now mean something else; %s", axis->name,
			  "check the described scale, and each value in counts");
}

/* An encoder's bias is right only for the direction in which it was calibrated. */
static bool spoils_bias(const struct siko_axis *axis, const struct setting *setting)
{
	return !axis->address && setting == &settings[COUNT_DIRECTION] &&
	       attribute_integer(axis, NAME_CALIBBIAS);
}

/* Some bus sensors shift their position as soon as they get a new calibration value. */
static bool sets_zero_point(const struct siko_axis *axis, const struct setting *setting)
{
	return setting == &settings[CALIBBIAS] ||
	       (axis->address && (setting->flags & SETTING_ZERO));
}

static int set_setting(struct call *call, const struct siko_axis *axis,
		       const struct setting *setting, const char *typed)
{
	bool save = call->flags & SIKO_SAVE, changes, spoils;
	char old[VALUE_SIZE], value[VALUE_SIZE];
	SCOPED_STORE store = { call };
	const char *before = NULL;
	int ret;

	ret = change_parse(call, axis, setting, typed, value);
	if (!ret && save)
		ret = save_begin(&store);
	if (ret)
		return ret;

	changes = attribute_read(axis, setting->name, old) || strcmp(old, value);
	spoils = changes && spoils_bias(axis, setting);
	if (changes && ((setting->flags & SETTING_MOVES) || sets_zero_point(axis, setting)))
		before = reading_text(call->pool, axis);

	ret = write_setting(call, axis, setting, value, changes);
	if (ret)
		return ret;
	if (before)
		report_move(call, axis, setting, before);

	if (save && spoils)
		return context_fail(call->context, -ECANCELED,
				    "%s: the change is made, but not stored beside a calibration for the other direction; calibrate with --save",
				    axis->name);
	if (save)
		return save_changed_axis(&store, axis, sets_zero_point(axis, setting));
	if (setting != &settings[SCALE] || changes)
		warn_if_unstored(call, axis, setting);

	return 0;
}

static int set_target(const struct call *call, const struct siko_axis *axis, const char *typed)
{
	static const struct setting target = { "target", SETTING_COUNTS };
	char value[VALUE_SIZE];
	const char *problem;
	struct scale scale;
	int ret = change_read_scale(axis, &scale);

	if (ret)
		return ret;

	problem = value_parse_among(call->pool, TARGET_RANGE, &target, typed, scale, false, value);

	return problem ? change_refuse(call, axis, target.name, typed, problem) :
			 change_write(call, axis, target.name, value);
}

/* Write "calibrate" or "hardware_preset", which move the zero point. */
static int set_zero_point(struct call *call, const struct siko_axis *axis, const char *name,
			  const char *typed)
{
	const char *before = reading_text(call->pool, axis);
	int ret = change_write(call, axis, name, typed);

	if (ret)
		return ret;

	report_move(call, axis, &settings[CALIBBIAS], before);
	if (!axis->address && !strcmp(name, "calibrate"))
		warn_if_unstored(call, axis, &settings[CALIBBIAS]);
	else if (!axis->address)
		call_warn(call, "%s: a stored calibration no longer fits; calibrate with --save",
			  axis->name);

	return 0;
}

static int set_attribute(struct call *call, const struct siko_axis *axis, const char *name,
			 const char *typed)
{
	const struct setting *setting = setting_named(name);

	if (!strcmp(name, "position") || !strcmp(name, "raw"))
		return context_fail(call->context, -EINVAL,
				    "to set the position, use 'sikoctl calibrate'");
	if (setting)
		return set_setting(call, axis, setting, typed);
	if (call->flags & SIKO_SAVE)
		return context_fail(call->context, -EINVAL,
				    "%s is no setting, so --save cannot store it", name);

	if (!strcmp(name, "target"))
		return set_target(call, axis, typed);
	if (!strcmp(name, "calibrate") || !strcmp(name, "hardware_preset"))
		return set_zero_point(call, axis, name, typed);

	return change_write(call, axis, name, typed);
}

int siko_set(struct siko_axis *axis, const char *name, const char *value, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { axis->context, &pool, flags };
	int ret;

	ret = call_check_flags(&call, SIKO_SAVE | SIKO_FORCE) ?: select_axis(&call, axis) ?:
	      attribute_name(&pool, axis, name, &name);

	return call_end(&call, ret ?: set_attribute(&call, axis, name, value));
}
