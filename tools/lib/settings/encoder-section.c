// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../../../drivers/portable/correction.h"
#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../text/names.h"
#include "encoder-section.h"
#include "match.h"
#include "record.h"

static bool is_version_3(const struct backup_section *section)
{
	return section && backup_version_for(section) >= 3;
}

bool encoder_section_omits(const struct backup_section *section, const struct siko_axis *axis,
			   const struct setting *setting)
{
	enum setting_id id = setting - settings;
	bool is_new = id == NOMINAL_SCALE || id == CORRECTION || id == RANGE_START_AUTO ||
		      (id == RANGE_START && attribute_exists(axis, NAME_RANGE_START_AUTO));

	return is_new && !is_version_3(section) && !is_geared(axis) && !is_trimmed(axis) &&
	       !has_correction(axis) && !has_placed_wrap(axis);
}

const char *encoder_section_implies(const struct backup_section *section,
				    const struct setting *setting)
{
	/* A section without a bias may be meant to change only a few settings. */
	if (!backup_find(section, NAME_CALIBBIAS))
		return NULL;
	if (setting == &settings[RANGE_START_AUTO] && !backup_find(section, NAME_RANGE_START))
		return "1";

	return setting == &settings[CORRECTION] ? CORRECTION_OFF : NULL;
}

const char *encoder_section_check(const struct store *store, const struct backup_section *section,
				  const struct siko_axis *axis)
{
	static const enum setting_id together[] = {
		NOMINAL_SCALE, SCALE, COUNT_DIRECTION, CORRECTION, RANGE_START, RANGE_START_AUTO,
	};

	for (size_t i = 0; i < ARRAY_SIZE(together) && is_version_3(section); i++) {
		const char *name = settings[together[i]].name;

		if (!backup_find(section, name) && attribute_exists(axis, name))
			return store_problem(store, section->line,
					     "this axis's %s line is missing%s", name,
					     together[i] != CORRECTION ? "" :
					     "; for no table, write 'correction = off'");
	}

	return NULL;
}

const char *encoder_section_not_restored(const struct store *store, const struct siko_axis *axis)
{
	const struct match *doubt = match_in_doubt(store, axis);
	const struct backup_section *section = match_section_of(store, axis);
	const char *missing = NULL;
	struct record record;

	if (!section && doubt)
		section = &store->backup.sections[doubt - store->matches];
	if (!is_version_3(section) || !is_uncalibrated(axis))
		return NULL;

	/* If the calibration is void, the table is dropped on purpose and so is not missing. */
	record_read(store->call, axis, &record);
	if (!same_text(backup_value(section, NAME_CORRECTION), CORRECTION_OFF) &&
	    attribute_exists(axis, NAME_CORRECTION) && !has_correction(axis) &&
	    !record_is_void(record.state))
		missing = "correction table";
	if (strcmp(backup_value(section, NAME_SCALE), backup_value(section, NAME_NOMINAL_SCALE)) &&
	    !is_trimmed(axis))
		missing = "measured scale";

	return missing ? pool_format(store->call->pool, "it has not got its %s back", missing) :
			 NULL;
}
