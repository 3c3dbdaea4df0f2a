// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../text/number.h"
#include "../text/quote.h"
#include "change.h"
#include "match.h"
#include "validity.h"
#include "value.h"

#define FACTORY_DIRECTION	"up"
/* The MSA510/1's factory scale, in metres. No other sensor has a scale that can be set. */
#define FACTORY_SCALE		0.00001

static const char * const reasons[RECORD_STATES] = {
	[RECORD_UNCALIBRATED] = "it was marked as uncalibrated",
	[RECORD_SPARE] =
		"its sensor showed factory values in place of the saved ones, as a spare does",
	[RECORD_REVERSED] =
		"the file's count_direction is not the one with which it was calibrated",
	[RECORD_PRESET] = "a hardware preset has moved its zero since it was saved",
	[RECORD_HALF_CHANGED] = "a change of its settings failed half-way",
	[RECORD_DAMAGED] = "its record in " RECORD_FILE " is damaged",
};

static bool are_factory_values(const struct siko_axis *axis, const char *calibration_value,
			       const char *direction, const char *scale)
{
	return !strcmp(calibration_value, "0") && !strcmp(direction, FACTORY_DIRECTION) &&
	       (!scale_can_be_set(axis) || number_parse(scale) == FACTORY_SCALE);
}

/* The result is false for a sensor that does not answer. */
static bool shows_factory_values(const struct siko_axis *axis)
{
	char value[VALUE_SIZE], direction[VALUE_SIZE], scale[VALUE_SIZE] = "";

	return !attribute_read(axis, NAME_CALIBRATION_VALUE, value) &&
	       !attribute_read(axis, NAME_COUNT_DIRECTION, direction) &&
	       !(scale_can_be_set(axis) && attribute_read(axis, NAME_SCALE, scale)) &&
	       are_factory_values(axis, value, direction, scale);
}

static struct verdict void_because(const struct call *call, const struct siko_axis *axis,
				   const char *reason, enum record_state state)
{
	const char *name = quote_shell(call->pool, axis->name), *cure;

	if (attribute_exists(axis, "calibrate"))
		cure = pool_format(call->pool, "'sikoctl calibrate %s VALUE --save'", name);
	else
		cure = pool_format(call->pool, "'sikoctl set %s " NAME_CALIBRATED " 1'", name);

	return (struct verdict){ pool_format(call->pool, "%s; it has no position until %s", reason,
					     cure), state };
}

static struct verdict void_on_record(const struct call *call, const struct siko_axis *axis,
				     enum record_state state)
{
	return void_because(call, axis, reasons[state], state);
}

/* Whether the section has the setting, with a value other than @factory_value */
static bool file_departs(const struct plan *plan, enum setting_id id, const char *factory_value)
{
	const struct backup_entry *entry = backup_find(plan->section, settings[id].name);
	const char *value;

	if (!entry || value_parse(plan->store->call->pool, plan->axis, &settings[id], entry->value,
				  plan->file_scale, true, &value))
		return false;

	return id == SCALE ? number_parse(value) != FACTORY_SCALE : strcmp(value, factory_value);
}

static bool is_reversed(const struct record *record, const char *direction)
{
	return *record->direction && strcmp(record->direction, direction);
}

static struct verdict judge_sensor(const struct plan *plan, const struct record *record)
{
	const struct change *direction = &plan->changes[COUNT_DIRECTION];
	const struct siko_axis *axis = plan->axis;
	const struct call *call = plan->store->call;
	bool has_value = file_departs(plan, CALIBRATION_VALUE, "0");
	bool is_calibrated = has_value || record->state == RECORD_CALIBRATED;
	bool is_set_up = file_departs(plan, COUNT_DIRECTION, FACTORY_DIRECTION) ||
			 (scale_can_be_set(axis) && file_departs(plan, SCALE, NULL));
	/*
	 * Factory values are the sign of a spare only if the sensor should have other values. A
	 * file from elsewhere that has no calibration may be meant to set up a new machine, whose
	 * sensors rightly have factory values.
	 */
	bool expects_other_values = has_value ||
				    (is_set_up && (is_calibrated || store_is_default(plan->store)));

	if (record_is_void(record->state))
		return void_on_record(call, axis, record->state);
	if (expects_other_values && !record->factory_values && shows_factory_values(axis))
		return void_on_record(call, axis, RECORD_SPARE);
	if (direction->differs && is_reversed(record, direction->to))
		return void_on_record(call, axis, RECORD_REVERSED);

	return (struct verdict){ .is_calibrated = is_calibrated };
}

static struct verdict lost_from_file(const struct store *store, const struct siko_axis *axis)
{
	return void_because(store->call, axis,
			    pool_format(store->call->pool, "%s gives no calibration for it",
					store->path), RECORD_UNKNOWN);
}

static struct verdict judge_encoder(struct plan *plan, const struct record *record)
{
	const struct change *bias = &plan->changes[CALIBBIAS];
	const struct change *turn = &plan->changes[COUNT_DIRECTION];
	const struct siko_axis *axis = plan->axis;
	const struct call *call = plan->store->call;
	char direction[VALUE_SIZE], present_bias[VALUE_SIZE];
	bool is_on_record;

	attribute_read(axis, NAME_COUNT_DIRECTION, direction);
	attribute_read(axis, NAME_CALIBBIAS, present_bias);

	/*
	 * After a void calibration, the file's bias and table belong to the old encoder. Leave them
	 * out, unless the record shows that the user has since set that same bias.
	 */
	if (record_is_void(record->state) && (!bias->given || strcmp(bias->to, record->bias))) {
		plan_leave_out(plan, CALIBBIAS);
		plan_leave_out(plan, CORRECTION);
	}
	is_on_record = *record->bias &&
		       !strcmp(record->bias, bias->given ? bias->to : present_bias);

	if (record_is_void(record->state) && !is_on_record)
		return void_on_record(call, axis, record->state);
	if (is_on_record ? is_reversed(record, turn->given ? turn->to : direction) :
			   !bias->given && turn->differs && atoll(present_bias)) {
		plan_leave_out(plan, CALIBBIAS);
		return void_because(call, axis, reasons[RECORD_REVERSED], RECORD_UNKNOWN);
	}
	if (call->boot && record->state == RECORD_CALIBRATED &&
	    !backup_find(plan->section, NAME_CALIBBIAS))
		return lost_from_file(plan->store, axis);

	return (struct verdict){ };
}

struct verdict validity_judge(struct plan *plan)
{
	struct record record;

	record_read(plan->store->call, plan->axis, &record);

	return plan->axis->address ? judge_sensor(plan, &record) : judge_encoder(plan, &record);
}

struct verdict validity_judge_unplanned(const struct store *store, const struct siko_axis *axis)
{
	struct record record;

	record_read(store->call, axis, &record);
	if (record_is_void(record.state))
		return void_on_record(store->call, axis, record.state);
	/* A bus sensor keeps its calibration whatever happens to the file. */
	if (axis->address)
		return (struct verdict){ .is_calibrated = record.state == RECORD_CALIBRATED };
	/* Deleting the whole file is the way to start anew. */
	if (store->error == -ENOENT)
		return (struct verdict){ };

	if (store->error || store->backup.loss.problem || record.state == RECORD_CALIBRATED ||
	    match_section_of(store, axis) || match_in_doubt(store, axis))
		return lost_from_file(store, axis);

	return (struct verdict){ };
}

static void write_or_warn(struct call *call, const struct siko_axis *axis,
			  const struct record *record)
{
	int ret = record_write(call, axis, record);

	if (ret)
		call_warn(call, "%s: the next boot will not know of this: %s: %s", axis->name,
			  RECORD_FILE, ret == -EREMOTE ? "it is out of reach with --uri" :
			  strerror(-ret));
}

int validity_enforce(struct call *call, const struct siko_axis *axis, struct verdict verdict)
{
	bool is_dry_run = call->flags & SIKO_DRY_RUN;
	struct record record;
	int ret;

	/* An older driver on a remote board cannot mark an axis as uncalibrated. */
	if (!verdict.reason || !attribute_exists(axis, NAME_CALIBRATED))
		return 0;

	ret = is_dry_run ? 0 : change_write(call, axis, NAME_CALIBRATED, "0");
	if (ret)
		return ret;
	call_warn(call, "%s: %s%s", axis->name, is_dry_run ? "after a restore: " : "",
		  verdict.reason);

	record_read(call, axis, &record);
	if (!is_dry_run && verdict.state && !record_is_void(record.state))
		write_or_warn(call, axis, &(struct record){ verdict.state });

	return 0;
}

/* Put the calibration that the axis has now into @record. */
static void describe(const struct siko_axis *axis, struct record *record)
{
	attribute_read(axis, NAME_COUNT_DIRECTION, record->direction);
	if (!axis->address)
		attribute_read(axis, NAME_CALIBBIAS, record->bias);
}

/*
 * Write the record of a good calibration. Warn of a failure only if the old record would then take
 * the position from a good axis: the old record is void, or the sensor would look like a spare.
 */
static void write_good_record(struct call *call, const struct siko_axis *axis,
			      enum record_state old_state, const struct record *record)
{
	if (record_is_void(old_state) || (record->factory_values && !call->context->uri))
		write_or_warn(call, axis, record);
	else
		record_write(call, axis, record);
}

void validity_note_calibration(struct call *call, const struct siko_axis *axis)
{
	struct record old, record;

	record_read(call, axis, &old);
	if (axis->address)
		record = (struct record){ RECORD_CALIBRATED,
					  .factory_values = shows_factory_values(axis) };
	else if (record_is_void(old.state))
		record = (struct record){ old.state };
	else
		return;

	describe(axis, &record);
	write_good_record(call, axis, old.state, &record);
}

void validity_note_change(struct call *call, const struct siko_axis *axis,
			  const struct setting *setting)
{
	enum setting_id id = setting - settings;
	struct record record;

	if (!axis->address || (id != SCALE && id != COUNT_DIRECTION && id != CALIBRATION_VALUE))
		return;

	record_read(call, axis, &record);
	record.factory_values = shows_factory_values(axis);
	write_good_record(call, axis, RECORD_UNKNOWN, &record);
}

void validity_note_half_change(struct call *call, const struct siko_axis *axis)
{
	call_warn(call, "%s: %s", axis->name,
		  void_on_record(call, axis, RECORD_HALF_CHANGED).reason);

	/* step_begin() ignores a failure to write this record, so try again and warn the user. */
	if (axis->address)
		write_or_warn(call, axis, &(struct record){ RECORD_HALF_CHANGED });
}

void validity_note_preset(struct call *call, const struct siko_axis *axis)
{
	struct record record;

	record_read(call, axis, &record);
	if (*record.bias)
		write_or_warn(call, axis, &(struct record){ RECORD_PRESET });
}

static void note_stored_encoder(struct call *call, const struct siko_axis *axis,
				const struct record *old, bool calibrated)
{
	struct record record = *old;

	describe(axis, &record);
	calibrated |= is_trimmed(axis) || has_correction(axis);
	/* Every encoder starts with a bias of 0, so that alone shows no calibration. */
	if (!counts_turns(axis) && *record.bias &&
	    (calibrated || atoll(record.bias) || !strcmp(record.bias, old->bias))) {
		record.state = RECORD_CALIBRATED;
	} else if (counts_turns(axis) || !record_is_void(old->state)) {
		/* The file has no calibration that could be lost, or be void. */
		record.state = RECORD_UNKNOWN;
		*record.direction = 0;
		*record.bias = 0;
	} else {
		return;
	}
	write_good_record(call, axis, old->state, &record);
}

static void note_stored_sensor(const struct store *store, const struct siko_axis *axis,
			       struct record *record)
{
	const struct backup_section *section = match_section_of(store, axis);

	if (!section || record_is_void(record->state))
		return;

	/*
	 * Record this, or the next boot would take the saved calibration_value for a calibration.
	 */
	if (record->state == RECORD_UNKNOWN && is_uncalibrated(axis)) {
		write_or_warn(store->call, axis, &(struct record){ RECORD_UNCALIBRATED });
		return;
	}

	/*
	 * If factory values were saved, they are no sign of a spare, even after the file is edited.
	 */
	record->factory_values = are_factory_values(axis,
						    backup_value(section, NAME_CALIBRATION_VALUE),
						    backup_value(section, NAME_COUNT_DIRECTION),
						    backup_value(section, NAME_SCALE));
	record_write(store->call, axis, record);
}

void validity_note_stored(const struct store *store, const struct siko_axis *axis, bool calibrated)
{
	struct record record;

	record_read(store->call, axis, &record);
	if (axis->address)
		note_stored_sensor(store, axis, &record);
	else
		note_stored_encoder(store->call, axis, &record, calibrated);
}
