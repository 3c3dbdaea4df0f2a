// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../../drivers/portable/correction.h"
#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../text/names.h"
#include "encoder-section.h"
#include "plan.h"
#include "value.h"

/*
 * A range that accepts any position. It is used when the true range depends on settings that have
 * not been written yet. The driver then checks the value.
 */
#define ANY_POSITION	"[-1000000000000000 1 1000000000000000]"

static struct pool *pool_of(const struct plan *plan)
{
	return plan->store->call->pool;
}

const char *plan_check_names(const struct store *store, const struct backup_section *section)
{
	for (int i = 0; i < section->count; i++) {
		const struct backup_entry *entry = &section->entries[i];

		if (entry->name && !same_name(entry->name, BACKUP_MODEL) &&
		    !same_name(entry->name, BACKUP_PORT) && !setting_named(entry->name))
			return store_problem(store, entry->line, "'%s' is no setting", entry->name);
	}

	return NULL;
}

static const char *unreadable(struct plan *plan, const char *name, int error)
{
	plan->error = not_bad_input(error);

	return pool_format(pool_of(plan), "%s: %s: %s", plan->axis->name, name,
			   error_advice(plan->axis->context, error));
}

static const char *check_model(struct plan *plan, const struct backup_section *section)
{
	const struct backup_entry *entry = backup_find(section, BACKUP_MODEL);
	const struct siko_axis *axis = plan->axis;
	const struct store *store = plan->store;
	char identity[VALUE_SIZE];
	int ret;

	if (!entry)
		return store_problem(store, section->line, "this axis's model line is missing");
	if (!same_text(entry->value, axis->model))
		return store_problem(store, entry->line,
				     "the settings are for model %s, but %s is model %s",
				     entry->value, axis->name, axis->model);
	if (!axis->address || store->call->boot)
		return NULL;

	/* Reading the identity fails if the sensor is not the described model. */
	ret = attribute_read(axis, "identity", identity);

	return ret ? unreadable(plan, "identity", ret) : NULL;
}

static const char *read_present(struct plan *plan, const struct setting *setting)
{
	struct change *change = &plan->changes[setting - settings];
	int ret = attribute_read_long(pool_of(plan), plan->axis, setting->name, &change->from);

	/* iiod can write a long table to the board, but cannot read it back. */
	if (ret == -EFBIG && setting->kind == SETTING_TABLE)
		change->from = "a long table";
	else if (ret && ret != -ENODATA)
		return unreadable(plan, setting->name, ret);

	return NULL;
}

static void decide(struct plan *plan, struct change *change)
{
	change->given = true;
	change->differs = strcmp(change->from, change->to);
	plan->count += change->differs;
}

static bool file_has_automatic_wrap(const struct plan *plan)
{
	return same_text(backup_value(plan->section, NAME_RANGE_START_AUTO), "1");
}

/*
 * Check the file's nominal_scale against the axis, to show that the encoder's description has not
 * changed. An older file has no nominal_scale, so its scale is checked instead.
 */
static const char *parse_described_scale(struct plan *plan, const char *text, const char **value)
{
	const struct setting *nominal = &settings[NOMINAL_SCALE];
	const struct siko_axis *axis = plan->axis;
	struct pool *pool = pool_of(plan);
	const char *problem;
	char described[VALUE_SIZE];
	double number;

	problem = parse_measure(pool, text, axis->dimension, 1, &number);
	if (problem)
		return problem;
	problem = value_parse(pool, axis, nominal, text, plan->file_scale, true, value);
	if (!problem || attribute_read(axis, nominal->name, described))
		return problem;

	return pool_format(pool, "one count of this axis is %s; has its description changed?",
			   format_amount(pool, axis_scale(axis, described), 1));
}

/*
 * Return the range of calibration values that the axis will accept once it has the file's
 * range_start, or NULL if the present range will still apply.
 */
static const char *future_calibration_values(struct plan *plan)
{
	const struct change *start = &plan->changes[RANGE_START];
	const struct change *automatic = &plan->changes[RANGE_START_AUTO];
	const struct siko_axis *axis = plan->axis;
	s64 range = attribute_integer(axis, "range") ?: encoder_span(axis);

	if (!strcmp(automatic->to, "1"))
		return automatic->differs ? ANY_POSITION : NULL;
	if (!start->given)
		return NULL;

	return pool_format(pool_of(plan), "[%s 1 %lld]", start->to, atoll(start->to) + range - 1);
}

static const char *parse_entry(struct plan *plan, const struct setting *setting, const char *text)
{
	const char **value = &plan->changes[setting - settings].to, *available = NULL;
	enum setting_id id = setting - settings;
	struct pool *pool = pool_of(plan);

	if (id == NOMINAL_SCALE || (id == SCALE && scale_can_be_trimmed(plan->axis) &&
				    !plan->changes[NOMINAL_SCALE].given))
		return parse_described_scale(plan, text, value);
	if (id == CALIBRATION_VALUE)
		available = future_calibration_values(plan);
	if (available)
		return value_parse_among(pool, available, setting, text, plan->file_scale, true,
					 value);

	return value_parse(pool, plan->axis, setting, text, plan->file_scale, true, value);
}

/*
 * Convert @value from counts of the scale @from to counts of the new scale, and make that the
 * change's new value. Return NULL, or why it cannot be converted.
 */
static const char *convert(struct plan *plan, const struct setting *setting, const char *value,
			   struct scale from)
{
	struct change *change = &plan->changes[setting - settings];
	struct pool *pool = pool_of(plan);
	const char *problem, *meaning = value_show(pool, setting, value, from);

	problem = value_rescale(pool, plan->axis, setting, value, from, plan->new_scale,
				&change->to);
	if (problem && (setting->flags & SETTING_SWITCHED)) {
		change->warning = pool_format(pool, "its %s of %s is switched off: %s",
					      setting->name, meaning, problem);
		change->to = LIMIT_OFF;
		plan->lost_limits++;
		return NULL;
	}
	if (!problem && (setting->flags & SETTING_SWITCHED) &&
	    fabs(atoll(value) * from.step - atoll(change->to) * plan->new_scale.step) >
	    plan->new_scale.step / 1e6)
		change->warning = pool_format(pool, "its %s of %s is rounded to %s, %s",
					      setting->name, meaning, plan_to(plan, setting),
					      "so that it trips no later");

	return problem;
}

/*
 * Note the file's scale, and the scale that the axis will have. The scale is not always written: at
 * boot, for example, a bus sensor keeps its own. If that sensor is silent, assume the file's scale.
 */
static void adopt_scale(struct plan *plan, bool is_written)
{
	plan->file_scale = axis_scale(plan->axis, plan->changes[SCALE].to);
	if (!is_written && !plan->old_scale.step)
		plan->old_scale = plan->file_scale;
	plan->new_scale = is_written ? plan->file_scale : plan->old_scale;
}

/* Whether the setting was measured or calibrated on one machine, and so is wrong on another */
static bool is_of_one_machine(const struct plan *plan, const struct setting *setting)
{
	return (setting->flags & SETTING_ZERO) ||
	       (setting == &settings[SCALE] && scale_can_be_trimmed(plan->axis)) ||
	       (setting == &settings[RANGE_START] && file_has_automatic_wrap(plan));
}

/* Whether the file's line can be skipped without a warning, because it changes nothing here */
static bool is_needless(const struct plan *plan, const struct setting *setting, const char *text)
{
	/* A linear encoder's automatic range_start only follows from its other settings. */
	if (setting == &settings[RANGE_START])
		return file_has_automatic_wrap(plan) && !is_geared(plan->axis);
	if (attribute_exists(plan->axis, setting->name))
		return false;

	return setting == &settings[NOMINAL_SCALE] ||
	       (setting == &settings[CORRECTION] && same_text(text, CORRECTION_OFF)) ||
	       (setting == &settings[RANGE_START_AUTO] && same_text(text, "1"));
}

/* NULL, or why the axis does not get the setting although the file has it */
static const char *obstacle(const struct plan *plan, const struct setting *setting)
{
	enum setting_id id = setting - settings;

	if (plan->axis->context->uri && (setting->flags & SETTING_LIMIT))
		return LIMITS_ARE_LOCAL;
	if ((id == CALIBBIAS || id == RANGE_START || id == RANGE_START_AUTO) &&
	    counts_turns(plan->axis))
		return "the axis counts turns";

	return NULL;
}

static bool is_wanted(struct plan *plan, const struct setting *setting, const char *text)
{
	const struct call *call = plan->store->call;
	const char *reason;

	if (is_needless(plan, setting, text))
		return false;

	reason = obstacle(plan, setting);
	if (reason) {
		plan->changes[setting - settings].warning =
			pool_format(call->pool, "%s is left out: %s", setting->name, reason);
		return false;
	}

	return (!call->boot || setting_in_driver(plan->axis, setting)) &&
	       !((call->flags & SIKO_KEEP_ZERO) && is_of_one_machine(plan, setting));
}

static const char *plan_entry(struct plan *plan, const struct setting *setting,
			      const struct backup_entry *entry)
{
	struct change *change = &plan->changes[setting - settings];
	bool wanted = is_wanted(plan, setting, entry->value);
	const struct siko_axis *axis = plan->axis;
	const struct store *store = plan->store;
	const char *problem;

	/* The file's scale is always needed, to turn the file's millimetres into counts. */
	if (!wanted && setting != &settings[SCALE])
		return NULL;

	if (!attribute_exists(axis, setting->name))
		return store_problem(store, entry->line, "%s has no %s", axis->name, setting->name);
	problem = parse_entry(plan, setting, entry->value);
	if (!problem)
		change->warning = value_rounding(pool_of(plan), setting, entry->value, change->to,
						 plan->file_scale);
	if (!problem && setting_in_counts(setting) && plan->file_scale.step != plan->new_scale.step)
		problem = convert(plan, setting, change->to, plan->file_scale);
	if (problem && setting->kind == SETTING_TABLE)
		return store_problem(store, entry->line, "%s: %s", setting->name, problem);
	if (problem)
		return store_problem(store, entry->line, "%s '%s': %s", setting->name, entry->value,
				     problem);
	if (setting == &settings[SCALE])
		adopt_scale(plan, wanted);

	problem = wanted ? read_present(plan, setting) : NULL;
	if (wanted && !problem)
		decide(plan, change);

	return problem;
}

/*
 * Convert a setting in counts that is not in the file to the file's scale, so that it still means
 * the same distance.
 */
static const char *plan_rescaled(struct plan *plan, const struct setting *setting)
{
	struct change *change = &plan->changes[setting - settings];
	const char *problem = read_present(plan, setting), *meaning;
	struct pool *pool = pool_of(plan);

	if (problem)
		return problem;

	problem = convert(plan, setting, change->from, plan->old_scale);
	if (!problem) {
		decide(plan, change);
		return NULL;
	}

	meaning = value_show(pool, setting, change->from, plan->new_scale);
	change->warning = pool_format(pool, "%s %s means %s, not %s, so set it again: %s",
				      setting->name, plan->store->path ? "then" : "now", meaning,
				      plan_from(plan, setting), problem);

	return NULL;
}

static const char *plan_setting(struct plan *plan, const struct setting *setting)
{
	const struct backup_entry *entry = backup_find(plan->section, setting->name);
	struct backup_entry implied = { plan->section->line, setting->name };

	implied.value = encoder_section_implies(plan->section, setting);
	if (!entry && implied.value)
		entry = &implied;

	return entry ? plan_entry(plan, setting, entry) : NULL;
}

static const char *plan_settings(struct plan *plan)
{
	plan->new_scale = plan->old_scale;
	plan->file_scale = plan->old_scale;
	for (enum setting_id id = 0; id < SETTINGS; id++)
		plan_leave_out(plan, id);

	for_each_setting(setting) {
		const char *problem = plan_setting(plan, setting);

		/* An encoder's driver converts all values itself. */
		if (!problem && plan->axis->address && plan->changes[SCALE].differs &&
		    setting_in_counts(setting) && !plan->changes[setting - settings].given &&
		    attribute_exists(plan->axis, setting->name))
			problem = plan_rescaled(plan, setting);
		if (problem)
			return problem;
	}

	return NULL;
}

const char *plan_make(struct plan *plan, const struct store *store,
		      const struct backup_section *section, const struct siko_axis *axis)
{
	const char *problem;

	*plan = (struct plan){ store, axis, section, .error = -EINVAL };
	problem = plan_check_names(store, section) ?: check_model(plan, section) ?:
		  encoder_section_check(store, section, axis);
	if (problem)
		return problem;

	/* At boot the sensor may have no power yet. */
	attribute_read_scale(axis, &plan->old_scale);

	return plan_settings(plan);
}

const char *plan_new_scale(struct plan *plan, const struct store *store,
			   const struct siko_axis *axis, const char *scale)
{
	struct backup_entry entry = { .name = NAME_SCALE, .value = scale };
	struct backup_section section = { .entries = &entry, .count = 1 };
	const char *problem;
	int ret;

	*plan = (struct plan){ store, axis, &section, .error = -EINVAL };
	ret = attribute_read_scale(axis, &plan->old_scale);
	problem = ret ? unreadable(plan, NAME_SCALE, ret) : plan_settings(plan);
	plan->section = NULL;

	return problem;
}

void plan_leave_out(struct plan *plan, enum setting_id id)
{
	plan->count -= plan->changes[id].differs;
	plan->changes[id] = (struct change){ .from = "", .to = "" };
}

bool plan_moves_position(const struct plan *plan)
{
	for_each_setting(setting) {
		if (plan->changes[setting - settings].differs && (setting->flags & SETTING_MOVES))
			return true;
	}

	return false;
}

bool plan_writes(const struct plan *plan, const struct setting *setting)
{
	const struct change *change = &plan->changes[setting - settings];
	enum setting_id id = setting - settings;

	if (change->differs || !change->given || !setting_in_driver(plan->axis, setting))
		return change->differs;
	/*
	 * The writes before these may change them: range_start switches range_start_auto off and
	 * wraps the calibration_value, and a new direction may take the bias away.
	 */
	if (id == RANGE_START || id == RANGE_START_AUTO || id == CALIBRATION_VALUE ||
	    id == CALIBBIAS)
		return plan_moves_position(plan);

	/* With a new scale, the driver converts what it holds in counts. */
	return plan->changes[SCALE].differs && setting_in_counts(setting);
}

const char *plan_from(const struct plan *plan, const struct setting *setting)
{
	const char *value = plan->changes[setting - settings].from;

	return *value ? value_show(pool_of(plan), setting, value, plan->old_scale) : "none";
}

const char *plan_to(const struct plan *plan, const struct setting *setting)
{
	return value_show(pool_of(plan), setting, plan->changes[setting - settings].to,
			  plan->new_scale);
}
