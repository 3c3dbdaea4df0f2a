// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: compare the recipes with the axes, and the active recipe with the displays. */

#include "../../lib/axis/faults.h"
#include "../../lib/recipe/active.h"
#include "../../lib/recipe/displays.h"
#include "../../lib/recipe/load.h"
#include "doctor.h"

static void check_file(struct siko_context *context, const struct recipe *active)
{
	struct recipe_file file = { context, forever };
	const char *outdated;

	if (recipe_file_load(&file) || recipe_file_check(&file)) {
		if (file.sheet.error != -ENOENT || active->name)
			doctor_report(file.sheet.error == -EACCES ? "note" : "problem", "recipes",
				      siko_context_error(context));
		return;
	}

	for (int i = 0; i < file.column_count; i++) {
		if (!file.columns[i].problem || !*sheet_cell(&file.sheet, file.sheet.header, i))
			continue;
		recipe_file_refuse(&file, file.sheet.header, i, "%s", file.columns[i].problem);
		doctor_report("problem", "recipes", siko_context_error(context));
	}

	outdated = active->name ? recipe_outdated(&file, active) : NULL;
	if (outdated)
		doctor_report("problem", "recipes", outdated);
}

static void check_display(const struct recipe *active, const struct siko_target *target)
{
	const char *wanted = target_text(forever, target, target->position);
	struct display_target display;
	int ret = display_read_target(target, &display);

	if (ret)
		doctor_report("problem", target->label,
			      format("its target cannot be compared with the %s of %s: %s", wanted,
				     active->name, error_advice(target->axis->context, ret)));
	else if (display.held != display.wanted)
		doctor_report("problem", target->label,
			      format("the display's target is %s, but %s has %s; %s",
				     format_counts(forever, display.scale, display.held),
				     active->name, wanted,
				     "'sikoctl recipe check' sends it again"));
}

void doctor_check_recipes(struct siko_context *context)
{
	struct recipe active;

	if (active_load(context, forever, &active))
		doctor_report("problem", "recipes", siko_context_error(context));
	check_file(context, &active);

	recipe_bind(&active, context);
	for (int i = 0; i < active.count; i++) {
		const struct siko_target *target = &active.targets[i];

		if (!target->axis)
			doctor_report("problem", target->label,
				      format("%s is active, and needs one axis in %s of this name",
					     active.name, display_unit(target->dimension)));
		else if (is_on_a_display(target))
			check_display(&active, target);
	}
}
