// SPDX-License-Identifier: LGPL-2.1-or-later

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
		return value_parse(pool, plan->axis, setting, text, plan->new_scale, true, value);

	/* An angle's calibration value must lie in the range that the file's range_start gives. */
	last = atoll(start->to) + attribute_read_wrap(plan->axis, &first) - 1;

	return value_parse_among(pool, pool_format(pool, "[%s 1 %lld]", start->to, last), setting,
				 text, plan->new_scale, true, value);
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
	if (problem)
		return store_problem(store, entry->line, "%s '%s': %s", setting->name, entry->value,
				     problem);
	if (setting == &settings[SCALE])
		plan->new_scale = scale_from_iio(axis->dimension, number_parse(change->to));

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

	problem = value_rescale(pool, plan->axis, setting, change->from, plan->old_scale,
				plan->new_scale, change->to);
	if (!problem) {
		decide(plan, change);
		return NULL;
	}

	meaning = value_show(pool, setting, change->from, plan->new_scale);
	change->warning = pool_format(pool, "%s then means %s, not %s, so set it again: %s",
				      setting->name, meaning, plan_from(plan, setting), problem);

	return NULL;
}

const char *plan_make(struct plan *plan, const struct store *store,
		      const struct backup_section *section, const struct siko_axis *axis)
{
	bool boot = store->call->boot;
	const char *problem;

	*plan = (struct plan){ store, axis, .old_scale = { axis->dimension }, .error = -EINVAL };
	problem = plan_check_names(store, section) ?: check_model(plan, section);
	if (problem)
		return problem;

	/* At boot the sensor may have no power yet, so the file's scale is used if it has one. */
	if (!boot || !backup_find(section, NAME_SCALE))
		attribute_read_scale(axis, &plan->old_scale);
	plan->new_scale = plan->old_scale;

	for_each_setting(setting) {
		const struct backup_entry *entry = backup_find(section, setting->name);

		problem = entry ? plan_entry(plan, setting, entry) : NULL;
		if (!problem && plan->changes[SCALE].differs && setting_in_counts(setting) &&
		    !plan->changes[setting - settings].given &&
		    attribute_exists(axis, setting->name))
			problem = plan_rescaled(plan, setting);
		if (problem)
			return problem;
	}
	if (boot)
		plan->old_scale = plan->new_scale;

	return NULL;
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
