// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "../text/names.h"
#include "../text/number.h"
#include "plan.h"
#include "value.h"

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
	int ret = attribute_read(plan->axis, setting->name, change->from);

	if (ret == -ENODATA)
		change->from[0] = 0;
	else if (ret)
		return unreadable(plan, setting->name, ret);

	return NULL;
}

static void decide(struct plan *plan, struct change *change)
{
	change->given = true;
	change->differs = strcmp(change->from, change->to);
	plan->count += change->differs;
}

static const char *parse_entry(struct plan *plan, const struct setting *setting, const char *text)
{
	const struct change *start = &plan->changes[RANGE_START];
	char *value = plan->changes[setting - settings].to;
	struct pool *pool = pool_of(plan);
	s64 first, last;

	if (setting != &settings[CALIBRATION_VALUE] || !start->differs)
		return value_parse(pool, plan->axis, setting, text, plan->file_scale, true, value);

	/* An angle's calibration value must lie in the range that the file's range_start gives. */
	last = atoll(start->to) + attribute_read_wrap(plan->axis, &first) - 1;

	return value_parse_among(pool, pool_format(pool, "[%s 1 %lld]", start->to, last), setting,
				 text, plan->file_scale, true, value);
}

/* Make @value, in counts of the size @from, the change's new value. Return NULL, or why not. */
static const char *convert(struct plan *plan, const struct setting *setting, const char *value,
			   struct scale from)
{
	struct change *change = &plan->changes[setting - settings];
	struct pool *pool = pool_of(plan);
	const char *problem, *meaning = value_show(pool, setting, value, from);

	problem = value_rescale(pool, plan->axis, setting, value, from, plan->new_scale,
				change->to);
	if (problem && (setting->flags & SETTING_SWITCHED)) {
		change->warning = pool_format(pool, "its %s of %s is switched off: %s",
					      setting->name, meaning, problem);
		snprintf(change->to, VALUE_SIZE, LIMIT_OFF);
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

/* A sensor keeps its own scale at boot. If it is silent, the file's scale is all that is known. */
static void adopt_scale(struct plan *plan, bool is_written)
{
	plan->file_scale = scale_from_iio(plan->axis->dimension,
					  number_parse(plan->changes[SCALE].to));
	if (!is_written && !plan->old_scale.step)
		plan->old_scale = plan->file_scale;
	plan->new_scale = is_written ? plan->file_scale : plan->old_scale;
}

static const char *plan_entry(struct plan *plan, const struct setting *setting,
			      const struct backup_entry *entry)
{
	struct change *change = &plan->changes[setting - settings];
	const struct siko_axis *axis = plan->axis;
	const struct store *store = plan->store;
	bool wanted = !store->call->boot || setting_in_driver(axis, setting);
	const char *problem;

	if ((store->call->flags & SIKO_KEEP_ZERO) && (setting->flags & SETTING_ZERO))
		wanted = false;
	if (axis->context->uri && (setting->flags & SETTING_LIMIT)) {
		change->warning = pool_format(pool_of(plan), "%s is left out: " LIMITS_ARE_LOCAL,
					      setting->name);
		wanted = false;
	}
	/* The file's scale is always needed, to turn the file's millimetres into counts. */
	if (!wanted && setting != &settings[SCALE])
		return NULL;

	if (!attribute_exists(axis, setting->name))
		return store_problem(store, entry->line, "%s has no %s", axis->name, setting->name);
	problem = parse_entry(plan, setting, entry->value);
	if (!problem && setting_in_counts(setting) && plan->file_scale.step != plan->new_scale.step)
		problem = convert(plan, setting, pool_format(pool_of(plan), "%s", change->to),
				  plan->file_scale);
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

/* A value in counts that the file leaves alone keeps its meaning under the file's scale. */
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

static const char *plan_settings(struct plan *plan)
{
	plan->new_scale = plan->old_scale;
	plan->file_scale = plan->old_scale;

	for_each_setting(setting) {
		const struct backup_entry *entry = backup_find(plan->section, setting->name);
		const char *problem = entry ? plan_entry(plan, setting, entry) : NULL;

		if (!problem && plan->changes[SCALE].differs && setting_in_counts(setting) &&
		    !plan->changes[setting - settings].given &&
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
	problem = plan_check_names(store, section) ?: check_model(plan, section);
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
	plan->changes[id] = (struct change){ };
}

bool plan_writes(const struct plan *plan, const struct setting *setting)
{
	const struct change *change = &plan->changes[setting - settings];

	/* With a new scale, the driver converts what it holds in counts. */
	return change->differs || (change->given && plan->changes[SCALE].differs &&
				   setting_in_counts(setting) &&
				   setting_in_driver(plan->axis, setting));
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
