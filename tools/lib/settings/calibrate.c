// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../axis/reading.h"
#include "../text/quote.h"
#include "calibrate.h"
#include "change.h"
#include "encoder-section.h"
#include "match.h"
#include "place.h"
#include "save.h"
#include "step.h"
#include "turn.h"
#include "unstored.h"
#include "validity.h"
#include "wrap.h"

/* Far beyond any axis's range, and still exact as a double */
#define MAX_COUNTS	1e15

static int check_axis(const struct siko_axis *axis)
{
	struct siko_reading reading;
	int ret;

	if (!attribute_exists(axis, "calibrate"))
		return context_fail(axis->context, -EINVAL,
				    "%s (%s) cannot be calibrated from here", axis->name,
				    axis->model);

	ret = reading_take(axis, &reading);
	if (ret && strcmp(reading.fault, FAULT_UNCALIBRATED))
		return context_fail(axis->context, not_bad_input(ret), "%s is not calibrated: %s",
				    axis->name, siko_fault_advice(reading.fault));

	return 0;
}

/* Some bus sensors have an offset, which they add to their calibration value. */
static int read_offset(const struct siko_axis *axis, s64 *offset)
{
	char value[VALUE_SIZE] = "0";
	int ret = 0;

	if (axis->address && attribute_exists(axis, NAME_CALIBBIAS))
		ret = attribute_read(axis, NAME_CALIBBIAS, value);
	*offset = ret ? 0 : atoll(value);

	return ret;
}

/* Report what the axis reads after its calibration. Return the axis's fault, or NULL. */
static const char *report_position(const struct call *call, const struct siko_axis *axis)
{
	const char *remark = "";
	struct siko_reading reading;
	s64 offset;

	reading_take(axis, &reading);
	if (!read_offset(axis, &offset) && offset)
		remark = pool_format(call->pool, ", with its offset of %s",
				     format_counts(call->pool, reading.scale, offset));
	call_report(call, "%s now reads %s%s", axis->name,
		    reading.fault ?: format_counts(call->pool, reading.scale, reading.counts),
		    remark);

	return reading.fault;
}

/*
 * Write the calibration @value, unless it is NULL, and calibrate. Some bus sensors shift their
 * position as soon as they get a new value, so the two writes are one step; see step.h.
 */
static int write_calibration(struct call *call, const struct siko_axis *axis, const char *value)
{
	const char *name = NAME_CALIBRATION_VALUE;
	struct step step = { call, axis };
	char old[VALUE_SIZE];
	int ret;

	ret = value ? attribute_read(axis, name, old) : 0;
	if (ret)
		return attribute_fail(axis, name, ret);

	if (value && strcmp(value, old)) {
		ret = axis->address ? step_begin(&step) : 0;
		if (ret)
			return ret;
		ret = step_write(&step, name, value, old);
	}
	ret = ret ? attribute_fail(axis, name, ret) : change_write(call, axis, "calibrate", "1");

	return step_end(&step, ret);
}

/*
 * Refuse to calibrate an encoder whose saved scale or correction table has not been restored. It
 * would get a position again, but a wrong one.
 */
static int check_restored(struct call *call, const struct siko_axis *axis)
{
	struct store store = { call, SETTINGS_FILE };
	const char *problem;

	if (axis->address || call->context->uri || (call->flags & SIKO_FORCE) ||
	    !is_uncalibrated(axis))
		return 0;

	store_load(&store);
	match_sections(&store);
	problem = encoder_section_not_restored(&store, axis);
	if (problem)
		return context_fail(call->context, -EINVAL,
				    "%s is not calibrated: %s from %s; run 'sikoctl restore --axis %s', or go without it with --force",
				    axis->name, problem, store.path,
				    quote_shell(call->pool, axis->name));

	return 0;
}

int calibrate_check(struct call *call, const struct siko_axis *axis)
{
	int ret = check_restored(call, axis);

	if (!ret && counts_turns(axis) && !attribute_integer(axis, NAME_SPEED_LIMIT))
		return context_fail(call->context, -EINVAL,
				    "%s is not calibrated: to count turns, the driver must know the highest speed; run 'sikoctl set %s speed_limit SPEED --save'",
				    axis->name, quote_shell(call->pool, axis->name));

	return ret;
}

void calibrate_note(struct call *call, const struct siko_axis *axis)
{
	const char *warning = wrap_warning(call->pool, axis);

	validity_note_calibration(call, axis);
	place_note(call, axis);
	if (warning)
		call_warn(call, "%s: %s", axis->name, warning);
}

void calibrate_warn_if_unstored(struct call *call, const struct siko_axis *axis)
{
	enum setting_id needed = axis->address ? CALIBRATION_VALUE : CALIBBIAS;

	/*
	 * The zero point of an axis that counts turns is never saved. Its speed limit must be
	 * saved, because the next calibration needs it.
	 */
	warn_if_unstored(call, axis, &settings[counts_turns(axis) ? SPEED_LIMIT : needed]);
}

/* @store is NULL unless the axis is to be saved. */
static int calibrate(struct call *call, struct store *store, const struct siko_axis *axis,
		     const char *typed, const char **fault)
{
	const char *value = NULL;
	int ret = calibrate_check(call, axis);

	if (!ret && typed)
		ret = change_parse(call, axis, &settings[CALIBRATION_VALUE], typed, &value);
	if (!ret && store)
		ret = save_begin(store);
	if (ret)
		return ret;

	call_announce_change(call);
	ret = write_calibration(call, axis, value);
	if (ret)
		return ret;
	*fault = report_position(call, axis);
	calibrate_note(call, axis);

	if (store)
		return save_changed_axis(store, axis, true);
	calibrate_warn_if_unstored(call, axis);

	return 0;
}

int calibrate_as_typed(struct call *call, struct siko_axis *axis, const char *typed,
		       const char **fault)
{
	struct store file = { call }, *store = call->flags & SIKO_SAVE ? &file : NULL;
	SCOPED_LOCKS locks = { call };

	return turn_take_in_place(&locks, store, axis) ?: check_axis(axis) ?:
	       calibrate(call, store, axis, typed, fault);
}

/* Give the calibration value, as @text, with which the axis will read @position. */
static int value_for(const struct call *call, const struct siko_axis *axis, double position,
		     const char **text)
{
	struct scale scale;
	int ret = change_read_scale(axis, &scale);
	double counts;
	s64 offset;

	if (ret)
		return ret;
	if (position && !scale.step)
		return context_fail(call->context, -EINVAL,
				    "%s has no scale, so it can be calibrated only to 0",
				    axis->name);

	counts = position * display_units_per_si_unit(axis->dimension) / (scale.step ?: 1);
	if (!isfinite(counts) || fabs(counts) > MAX_COUNTS)
		return context_fail(call->context, -EINVAL,
				    "%s: that position is not a number, or far out of range",
				    axis->name);

	ret = read_offset(axis, &offset);
	if (ret)
		return attribute_fail(axis, NAME_CALIBBIAS, ret);
	*text = format_counts(call->pool, scale, llround(counts) - offset);

	return 0;
}

int siko_calibrate(struct siko_axis *axis, double position, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { axis->context, &pool, flags };
	struct store file = { &call }, *store = flags & SIKO_SAVE ? &file : NULL;
	const char *text = NULL, *fault = NULL;
	SCOPED_LOCKS locks = { &call };
	int ret;

	ret = call_check_flags(&call, SIKO_SAVE | SIKO_FORCE) ?: select_axis(&call, axis) ?:
	      turn_take_in_place(&locks, store, axis) ?: check_axis(axis) ?:
	      value_for(&call, axis, position, &text) ?:
	      calibrate(&call, store, axis, text, &fault);
	if (!ret && fault)
		ret = context_fail(call.context, -EIO, "%s is calibrated, but has no position: %s",
				   axis->name, siko_fault_advice(fault));

	return call_end(&call, ret);
}
