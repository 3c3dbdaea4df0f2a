// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing one setting or another attribute, with all that follows from the change. */

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../axis/reading.h"
#include "../axis/trigger.h"
#include "calibrate.h"
#include "change.h"
#include "place.h"
#include "save.h"
#include "set.h"
#include "step.h"
#include "turn.h"
#include "unstored.h"
#include "validity.h"
#include "value.h"

/* An MA501's target has 24 bits, and no attribute gives that range. */
#define TARGET_RANGE	"[-8388608 1 8388607]"

static int write_converted(struct step *step, const struct plan *plan,
			   const struct setting *setting)
{
	const struct change *change = &plan->changes[setting - settings];
	const struct siko_axis *axis = plan->axis;
	int ret = plan_writes(plan, setting) ? step_write(step, setting->name, change->to,
							  change->from) : 0;

	if (ret)
		return attribute_fail(axis, setting->name, ret);

	if (change->warning)
		call_warn(step->call, "%s: %s", axis->name, change->warning);
	else if (change->differs && setting_in_counts(setting))
		call_warn(step->call, "%s: %s stays %s, which is %s in counts", axis->name,
			  setting->name, plan_to(plan, setting), change->to);

	return 0;
}

/*
 * Change a bus sensor's scale, and convert each setting in counts so that it means the same
 * distance. Return how many limits could not be converted and were switched off.
 */
static int write_scale(struct step *step, const char *scale)
{
	struct store no_file = { step->call };
	const char *problem;
	struct plan plan;
	int ret;

	problem = plan_new_scale(&plan, &no_file, step->axis, scale);
	if (problem)
		return context_fail(step->call->context, plan.error, "%s", problem);

	ret = step_begin(step);
	for_each_setting(setting)
		ret = ret ?: write_converted(step, &plan, setting);

	return step_end(step, ret) ?: plan.lost_limits;
}

/* An encoder's driver converts all counts itself, so the calibrated place keeps its position. */
static int write_encoder_scale(struct call *call, const struct siko_axis *axis, const char *scale)
{
	bool knows_place = !place_doubt(call, axis);
	int ret = change_write(call, axis, NAME_SCALE, scale);

	if (!ret && !is_uncalibrated(axis))
		validity_note_calibration(call, axis);
	if (!ret && knows_place)
		place_note(call, axis);

	return ret;
}

static int write_plainly(const struct call *call, const struct siko_axis *axis,
			 const struct setting *setting, const char *value)
{
	int ret = change_write(call, axis, setting->name, value);

	if (ret == -ERANGE && setting == &settings[SPEED_LIMIT] && counts_turns(axis))
		return context_fail(call->context, ret,
				    "%s: the encoder cannot be read often enough to count turns at that speed; lower it, or raise spi-max-frequency",
				    axis->name);

	return ret;
}

/* @old is the present value, or NULL if unknown. Return how many limits had to be switched off. */
static int write_setting(struct call *call, const struct siko_axis *axis,
			 const struct setting *setting, const char *value, const char *old)
{
	struct step step = { call, axis };
	int ret;

	call_announce_change(call);
	/* A fixed scale cannot be written. Parsing has shown that the axis has this value. */
	if (setting == &settings[NOMINAL_SCALE] ||
	    (setting == &settings[SCALE] && !scale_can_be_set(axis) && !scale_can_be_trimmed(axis)))
		return 0;
	if (!(setting->flags & SETTING_RESCALES))
		return write_plainly(call, axis, setting, value);
	/* Skip an unchanged value, because a bus with a limit on would refuse even that write. */
	if (old && !strcmp(old, value))
		return 0;
	if (!axis->address)
		return write_encoder_scale(call, axis, value);

	ret = step_check(call, axis, setting, old ?: value);
	if (ret)
		return ret;
	if (setting == &settings[SCALE])
		return write_scale(&step, value);

	/* While any limit on a bus is on, only an uncalibrated axis accepts this write. */
	ret = step_begin(&step);
	if (ret)
		return ret;
	ret = step_write(&step, setting->name, value, old);

	return step_end(&step, ret ? attribute_fail(axis, setting->name, ret) : 0);
}

static void report_move(const struct call *call, const struct siko_axis *axis,
			const struct setting *setting, const char *before)
{
	const char *after = reading_text(call->pool, axis), *advice = "";

	if (!(setting->flags & SETTING_ZERO) && attribute_exists(axis, "calibrate") &&
	    (axis->address || setting == &settings[COUNT_DIRECTION]))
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
	       attribute_integer(axis, NAME_CALIBBIAS) && !counts_turns(axis);
}

/* Some bus sensors shift their position as soon as they get a new calibration value. */
static bool sets_zero_point(const struct siko_axis *axis, const struct setting *setting)
{
	return setting == &settings[CALIBBIAS] ||
	       (axis->address && (setting->flags & SETTING_ZERO));
}

int set_setting(struct call *call, struct store *store, const struct siko_axis *axis,
		const struct setting *setting, const char *typed)
{
	const char *old, *value, *before = NULL;
	bool is_known, changes, spoils;
	int ret;

	if (setting == &settings[CALIBBIAS] && counts_turns(axis))
		return change_refuse(call, axis, setting->name, typed,
				     "the axis counts turns, so only 'sikoctl calibrate' sets that");

	ret = change_parse(call, axis, setting, typed, &value);
	if (!ret && store)
		ret = save_begin(store);
	if (ret)
		return ret;

	is_known = !attribute_read_long(call->pool, axis, setting->name, &old);
	changes = !is_known || strcmp(old, value);
	spoils = changes && spoils_bias(axis, setting);
	if (changes && ((setting->flags & SETTING_MOVES) || sets_zero_point(axis, setting)))
		before = reading_text(call->pool, axis);

	ret = write_setting(call, axis, setting, value, is_known ? old : NULL);
	if (ret < 0)
		return ret;
	if (!axis->address && setting == &settings[CALIBBIAS])
		validity_note_calibration(call, axis);
	else if (changes)
		validity_note_change(call, axis, setting);
	if (before)
		report_move(call, axis, setting, before);

	if (store && spoils)
		return context_fail(call->context, -ECANCELED,
				    "%s: the change is made, but not stored beside a calibration for the other direction; calibrate with --save",
				    axis->name);
	if (store)
		return save_changed_axis(store, axis, sets_zero_point(axis, setting)) ?: ret;
	if (setting != &settings[SCALE] || changes)
		warn_if_unstored(call, axis, setting);

	return ret;
}

static int set_target(const struct call *call, const struct siko_axis *axis, const char *typed)
{
	static const struct setting target = { "target", SETTING_COUNTS };
	const char *problem, *value;
	struct scale scale;
	int ret = change_read_scale(axis, &scale);

	if (ret)
		return ret;

	problem = value_parse_among(call->pool, TARGET_RANGE, &target, typed, scale, false, &value);
	if (problem)
		return change_refuse(call, axis, target.name, typed, problem);
	change_tell_rounding(call, axis, &target, typed, value, scale);

	return change_write(call, axis, target.name, value);
}

/* Write "calibrate" or "hardware_preset", which move the zero point. */
static int set_zero_point(struct call *call, const struct siko_axis *axis, const char *name,
			  const char *typed)
{
	const char *before = reading_text(call->pool, axis);
	bool calibrates = !strcmp(name, "calibrate");
	int ret;

	if (!calibrates && has_correction(axis))
		return change_refuse(call, axis, name, typed,
				     "that would shift the counts under its correction table; remove the table first");

	ret = calibrates ? calibrate_check(call, axis) : 0;
	ret = ret ?: change_write(call, axis, name, typed);
	if (ret)
		return ret;

	if (calibrates)
		calibrate_note(call, axis);
	else
		validity_note_preset(call, axis);
	report_move(call, axis, &settings[CALIBBIAS], before);
	if (!axis->address && calibrates)
		calibrate_warn_if_unstored(call, axis);
	else if (!axis->address)
		call_warn(call, "%s: a stored calibration no longer fits; calibrate with --save",
			  axis->name);

	return 0;
}

/* By writing 1 to "calibrated", the user confirms that a bus sensor's zero point is right. */
static int set_calibrated(struct call *call, const struct siko_axis *axis, const char *typed)
{
	int ret;

	if (strcmp(typed, "1"))
		return change_refuse(call, axis, NAME_CALIBRATED, typed,
				     "this takes only 1; for 0, use 'sikoctl uncalibrate'");
	if (!axis->address)
		return change_refuse(call, axis, NAME_CALIBRATED, typed,
				     "the encoder may have lost its bias; calibrate it, or set its calibbias");

	ret = change_write(call, axis, NAME_CALIBRATED, typed);
	if (!ret)
		validity_note_calibration(call, axis);

	return ret;
}

/* The trigger is never saved, because programs create IIO triggers and the names may change. */
static int set_trigger(const struct call *call, const struct siko_axis *axis, const char *typed)
{
	int ret = change_write(call, axis, NAME_TRIGGER, typed);

	if (!ret)
		call_warn(call, "%s: its device keeps this trigger until the next boot or replug",
			  axis->name);

	return ret;
}

static int set_attribute(struct call *call, struct siko_axis *axis, const char *name,
			 const char *typed)
{
	bool moves_zero = !strcmp(name, "calibrate") || !strcmp(name, "hardware_preset");
	struct store file = { call }, *store = call->flags & SIKO_SAVE ? &file : NULL;
	const struct setting *setting = setting_named(name);
	SCOPED_LOCKS locks = { call };
	int ret;

	if (!strcmp(name, "position") || !strcmp(name, "raw"))
		return context_fail(call->context, -EINVAL,
				    "to set the position, use 'sikoctl calibrate'");
	if (!strcmp(name, "label"))
		return context_fail(call->context, -EINVAL,
				    "a label is part of the description: set the property label in the devicetree node, or label= in /etc/sikoctl/buses.conf or after 'sikoctl attach'");
	if (store && !setting)
		return context_fail(call->context, -EINVAL,
				    "%s is no setting, so --save cannot store it", name);

	ret = moves_zero ? turn_take_in_place(&locks, NULL, axis) :
			   turn_take_axis(&locks, store, axis);
	if (ret)
		return ret;

	if (setting)
		return set_setting(call, store, axis, setting, typed);
	if (!strcmp(name, NAME_CALIBRATED))
		return set_calibrated(call, axis, typed);
	if (!strcmp(name, "target"))
		return set_target(call, axis, typed);
	if (!strcmp(name, NAME_TRIGGER))
		return set_trigger(call, axis, typed);
	if (moves_zero)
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
