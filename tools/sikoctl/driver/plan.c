// SPDX-License-Identifier: GPL-2.0-only
#include "../../lib/text/names.h"
#include "axis-limits.h"
#include "faults.h"
#include "plan.h"

const char *check_names(const struct store *store, const struct backup_section *section)
{
	for (int i = 0; i < section->count; i++) {
		const struct backup_entry *entry = &section->entries[i];

		if (entry->name && !same_name(entry->name, BACKUP_MODEL) &&
		    !same_name(entry->name, BACKUP_PORT) && !setting_named(entry->name))
			return store_problem(store, entry->line, "'%s' is no setting", entry->name);
	}

	return NULL;
}

static const char *failed(struct plan *plan, const char *name, int error)
{
	plan->status = EXIT_FAILED;

	return format("%s: %s: %s", plan->axis->name, name, explain_error(error));
}

static const char *check_model(struct plan *plan, const struct store *store,
			       const struct backup_section *section)
{
	const struct backup_entry *entry = backup_find(section, BACKUP_MODEL);
	const struct axis *axis = plan->axis;
	char identity[VALUE_SIZE];
	int ret;

	if (!entry)
		return store_problem(store, section->line, "this axis's model line is missing");
	if (!same_text(entry->value, axis->model))
		return store_problem(store, entry->line,
				     "the settings are for model %s, but %s is model %s",
				     entry->value, axis->name, axis->model);

	ret = axis->address && !options.boot ? axis_read(axis, "identity", identity) : 0;

	return ret ? failed(plan, "identity", ret) : NULL;
}

static const char *read_present(struct plan *plan, const struct setting *setting)
{
	struct change *change = &plan->changes[setting - settings];
	int ret = axis_read(plan->axis, setting->name, change->from);

	if (ret == -ENODATA)
		change->from[0] = 0;
	else if (ret)
		return failed(plan, setting->name, ret);

	return NULL;
}

static void decide(struct plan *plan, struct change *change)
{
	change->given = true;
	change->differs = strcmp(change->from, change->to);
	plan->count += change->differs;
}

/* An angle's calibration value must lie in the range that the file gives it. */
static const char *parse_entry(struct plan *plan, const struct setting *setting, const char *text)
{
	const struct change *start = &plan->changes[RANGE_START];
	char *value = plan->changes[setting - settings].to;
	s64 first, last;

	if (setting != &settings[CALIBRATION_VALUE] || !start->differs)
		return setting_parse(plan->axis, setting, text, plan->new_scale, true, value);

	last = atoll(start->to) + axis_wrap(plan->axis, &first) - 1;

	return setting_parse_among(format("[%s 1 %lld]", start->to, last), setting, text,
				   plan->new_scale, true, value);
}

static const char *plan_entry(struct plan *plan, const struct store *store,
			      const struct setting *setting, const struct backup_entry *entry)
{
	struct change *change = &plan->changes[setting - settings];
	bool wanted = !options.boot || setting_in_driver(plan->axis, setting);
	const struct axis *axis = plan->axis;
	const char *problem;

	if (options.keep_zero && (setting->flags & SETTING_ZERO))
		wanted = false;
	if (options.uri && (setting->flags & SETTING_LIMIT)) {
		change->warning = format("%s is left out: " LIMITS_ARE_LOCAL, setting->name);
		wanted = false;
	}
	/* The file's units go by the file's scale. */
	if (!wanted && setting != &settings[SCALE])
		return NULL;

	if (!axis_has(axis, setting->name))
		return store_problem(store, entry->line, "%s has no %s", axis->name, setting->name);
	problem = parse_entry(plan, setting, entry->value);
	if (problem)
		return store_problem(store, entry->line, "%s '%s': %s", setting->name, entry->value,
				     problem);
	if (setting == &settings[SCALE])
		plan->new_scale = scale_from_iio(axis->dimension, atof(change->to));

	problem = wanted ? read_present(plan, setting) : NULL;
	if (wanted && !problem)
		decide(plan, change);

	return problem;
}

/* A value in counts that the file leaves alone keeps its meaning under the file's scale. */
static const char *plan_rescaled(struct plan *plan, const struct setting *setting)
{
	struct change *change = &plan->changes[setting - settings];
	const char *problem = read_present(plan, setting);

	if (problem)
		return problem;
	problem = setting_rescale(plan->axis, setting, change->from, plan->old_scale,
				  plan->new_scale, change->to);
	if (problem)
		change->warning = format("%s then means %s, not %s, so set it again: %s",
					 setting->name,
					 setting_show(setting, change->from, plan->new_scale),
					 plan_from(plan, setting), problem);
	else
		decide(plan, change);

	return NULL;
}

const char *plan_make(struct plan *plan, const struct store *store,
		      const struct backup_section *section, const struct axis *axis)
{
	const struct backup_entry *scale = backup_find(section, settings[SCALE].name);
	const char *problem;

	*plan = (struct plan){ axis, .old_scale = { axis->dimension }, .status = EXIT_USAGE };
	problem = check_names(store, section) ?: check_model(plan, store, section);
	if (problem)
		return problem;

	if (!options.boot || !scale)
		axis_read_scale(axis, &plan->old_scale);
	plan->new_scale = plan->old_scale;

	for_each_setting(setting) {
		const struct backup_entry *entry = backup_find(section, setting->name);

		problem = entry ? plan_entry(plan, store, setting, entry) : NULL;
		if (!problem && plan->changes[SCALE].differs && setting_in_counts(setting) &&
		    !plan->changes[setting - settings].given && axis_has(axis, setting->name))
			problem = plan_rescaled(plan, setting);
		if (problem)
			return problem;
	}
	if (options.boot)
		plan->old_scale = plan->new_scale;

	return NULL;
}

const char *plan_from(const struct plan *plan, const struct setting *setting)
{
	const char *value = plan->changes[setting - settings].from;

	return *value ? setting_show(setting, value, plan->old_scale) : "none";
}

const char *plan_to(const struct plan *plan, const struct setting *setting)
{
	return setting_show(setting, plan->changes[setting - settings].to, plan->new_scale);
}

static bool has_the_rate(const struct store *store, const struct axis *axis)
{
	const struct backup_section *section = store_rate_section(store, axis);
	const struct setting *rate = &settings[SAMPLING_FREQUENCY];
	char stored[VALUE_SIZE], present[VALUE_SIZE];

	return section && !axis_read(axis, rate->name, present) &&
	       !setting_parse(axis, rate, backup_find(section, rate->name)->value,
			      (struct scale){ }, true, stored) && !strcmp(stored, present);
}

void warn_if_unstored(const struct axis *axis, const struct setting *setting)
{
	const struct change *change;
	const struct backup_section *section;
	bool volatile_value = setting_in_driver(axis, setting), stored;
	const char *others = NULL;
	struct plan plan = { };
	struct store store = { };
	char value[VALUE_SIZE];

	if (!options.uri && !store_load(&store, SETTINGS_FILE))
		store_match(&store);
	section = store_section(&store, axis);
	if (section && plan_make(&plan, &store, section, axis))
		plan = (struct plan){ };

	change = &plan.changes[setting - settings];
	stored = setting == &settings[SAMPLING_FREQUENCY] ? has_the_rate(&store, axis) :
		 change->given && !change->differs;
	if (!change->given && (setting->flags & SETTING_LIMIT))
		stored = !axis_read(axis, setting->name, value) &&
			 setting_is_unused(setting, value);
	if (volatile_value && !stored)
		warnx("%s: this is not stored, and is lost at the next boot; run 'sikoctl save'%s",
		      axis->name, options.uri ? " on that board" : ", or use --save");

	for_each_setting(other) {
		if (plan.changes[other - settings].differs &&
		    (!volatile_value || stored || !setting_in_driver(axis, other)))
			others = others ? format("%s, %s", others, other->name) : other->name;
	}
	if (others)
		warnx("%s: %s has another %s; 'sikoctl save' or --save stores what the axis has",
		      axis->name, SETTINGS_FILE, others);
}
