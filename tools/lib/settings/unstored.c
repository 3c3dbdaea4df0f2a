// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../axis/attribute.h"
#include "match.h"
#include "plan.h"
#include "unstored.h"
#include "value.h"

/* The rate belongs to the device, so it may be in the section of another axis. */
static bool rate_is_stored(const struct store *store, const struct siko_axis *axis)
{
	const struct backup_section *section = match_rate_section(store, axis);
	const struct setting *rate = &settings[SAMPLING_FREQUENCY];
	char present[VALUE_SIZE];
	const char *stored;

	return section && !attribute_read(axis, rate->name, present) &&
	       !value_parse(store->call->pool, axis, rate, backup_find(section, rate->name)->value,
			    (struct scale){ }, true, &stored) && !strcmp(stored, present);
}

/* Whether the setting would have its present value after a boot */
static bool is_stored(const struct store *store, const struct siko_axis *axis,
		      const struct setting *setting, const struct change *change)
{
	if (setting == &settings[SAMPLING_FREQUENCY])
		return rate_is_stored(store, axis);

	return change->given ? !change->differs : setting_is_untouched(axis, setting);
}

void warn_if_unstored(struct call *call, const struct siko_axis *axis,
		      const struct setting *setting)
{
	struct store store = { call, SETTINGS_FILE };
	const struct backup_section *section;
	const char *uri = call->context->uri, *others = NULL;
	struct plan plan;
	bool lost;

	if (!uri && !store_load(&store))
		match_sections(&store);
	section = match_section_of(&store, axis);
	if (!section || plan_make(&plan, &store, section, axis))
		plan = (struct plan){ };

	lost = setting_in_driver(axis, setting) &&
	       !is_stored(&store, axis, setting, &plan.changes[setting - settings]);
	if (lost)
		call_warn(call,
			  "%s: this is not stored, and is lost at the next boot; run 'sikoctl save'%s",
			  axis->name, uri ? " on that board" : ", or use --save");

	/* The warning above also stands for the other settings that a boot loses. */
	for_each_setting(other) {
		if (!plan.changes[other - settings].differs ||
		    (lost && setting_in_driver(axis, other)))
			continue;
		others = others ? pool_format(call->pool, "%s, %s", others, other->name) :
				  other->name;
	}
	if (others)
		call_warn(call,
			  "%s: %s has another %s; 'sikoctl save' or --save stores what the axis has",
			  axis->name, SETTINGS_FILE, others);
}
