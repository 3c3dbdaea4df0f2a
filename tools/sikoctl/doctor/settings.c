// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: compare the settings file with the axes. */

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/encoder.h"
#include "../../lib/settings/match.h"
#include "../../lib/settings/validity.h"
#include "doctor.h"

static struct call call;
static struct store store = { &call, SETTINGS_FILE };
static bool unusable;

static void check_records(void)
{
	struct store records = { &call, RECORD_FILE };
	const char *problem = store_load(&records);

	if (problem && records.error != -ENOENT)
		doctor_report(records.error == -EACCES ? "note" : "problem", "calibrations",
			      format("%s; a void calibration may go unnoticed", problem));
}

void doctor_check_file(struct siko_context *context)
{
	const char *problem;

	call = (struct call){ context, forever };
	check_records();
	problem = store_load(&store);
	unusable = problem && store.error != -ENOENT;
	if (store.error == -EACCES)
		doctor_report("note", "settings", format("%s, so it is not checked", problem));
	else if (unusable)
		doctor_report("problem", "settings",
			      format("%s; what is damaged is not restored; %s", problem,
				     "mend it and run 'sikoctl restore'"));

	match_sections(&store);
	for (int i = 0; i < store.matched; i++) {
		const struct match *match = &store.matches[i];

		/* Skip the first damage in the file, which has been reported above. */
		if (match->problem && strcmp(match->problem, problem ?: ""))
			doctor_report("problem", store.backup.sections[i].label,
				      format("%s%s", match->problem, match->rank ? "" :
					     "; connect it, or delete its section"));
	}
}

static bool is_lost_at_boot(const struct siko_axis *axis, enum setting_id id)
{
	const struct setting *setting = &settings[id];

	if (!setting_in_driver(axis, setting) || !setting_is_saved(axis, setting))
		return false;
	if (id == RANGE_START)
		return has_placed_wrap(axis);
	if (id == SCALE || id == CORRECTION)
		return !setting_is_untouched(axis, setting);

	/* These settings start as 0 or off. */
	return (id == CALIBBIAS || id == SPEED_LIMIT || (setting->flags & SETTING_SWITCHED)) &&
	       attribute_integer(axis, setting->name);
}

static void note_unstored(const struct siko_axis *axis, const struct plan *plan)
{
	for (enum setting_id id = 0; id < SETTINGS; id++) {
		if (!plan->changes[id].given && is_lost_at_boot(axis, id))
			doctor_report("note", axis->label,
				      format("its %s is lost at the next boot; %s",
					     settings[id].name, "run 'sikoctl save'"));
	}
}

static bool report_verdict(const struct siko_axis *axis, struct verdict verdict)
{
	if (verdict.reason)
		doctor_report("problem", axis->label,
			      format("%s%s", attribute_integer(axis, NAME_CALIBRATED) ?
				     "after a boot or a restore: " : "", verdict.reason));

	return verdict.reason;
}

bool doctor_check_settings(const struct siko_axis *axis)
{
	const struct backup_section *section = match_section_of(&store, axis);
	struct plan plan = { };
	const char *problem;
	bool wrong;

	if (store.error == -EACCES)
		return false;

	problem = section ? plan_make(&plan, &store, section, axis) : NULL;
	wrong = report_verdict(axis, section && !problem ? validity_judge(&plan) :
					validity_judge_unplanned(&store, axis));
	if (problem) {
		doctor_report("problem", axis->label, problem);
		return true;
	}

	/* An encoder's calibration is stored only in the settings file, which cannot be used. */
	if (unusable && !axis->address && attribute_integer(axis, NAME_CALIBRATED) &&
	    (!section || plan.changes[CALIBBIAS].differs)) {
		doctor_report("problem", axis->label,
			      format("it reads %s, which may lack its calibration",
				     reading_text(forever, axis)));
		return true;
	}

	for_each_setting(setting) {
		/* A program may choose its own rate and limits. */
		bool harmless = setting == &settings[SAMPLING_FREQUENCY] ||
				(setting->flags & SETTING_LIMIT);

		if (!plan.changes[setting - settings].differs)
			continue;
		doctor_report(harmless ? "note" : "problem", axis->label,
			      format("%s is %s, but %s has %s; %s", setting->name,
				     plan_from(&plan, setting), SETTINGS_FILE,
				     plan_to(&plan, setting),
				     "run 'sikoctl restore' or 'sikoctl save'"));
		wrong |= !harmless;
	}
	note_unstored(axis, &plan);

	return wrong || match_in_doubt(&store, axis);
}
