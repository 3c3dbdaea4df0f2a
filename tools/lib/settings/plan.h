/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plan lists how an axis differs from its section of a settings file. Planning writes nothing. */
#ifndef SIKO_PLAN_H
#define SIKO_PLAN_H

#include "setting.h"
#include "store.h"

/**
 * struct change - what a restore would do to one setting
 * @given: the section gives a value for this setting, or implies one
 * @differs: that value differs from the axis's value
 * @from: the axis's value; empty for the bias of an uncalibrated encoder
 * @to: the section's value
 * @warning: for the user, or NULL
 */
struct change {
	bool given;
	bool differs;
	const char *from;
	const char *to;
	const char *warning;
};

/**
 * struct plan - what a restore would do to one axis
 * @store: the file
 * @axis: the axis
 * @section: the axis's section
 * @changes: for each enum setting_id
 * @old_scale: the size of a count now
 * @new_scale: the size of a count after the restore
 * @file_scale: the size of a count in the file. It differs from @new_scale only if the restore
 *	leaves the scale alone.
 * @count: how many of the @changes differ
 * @lost_limits: how many limits will be switched off because they cannot be converted to @new_scale
 * @error: the negative errno that goes with the problem that plan_make() returns
 */
struct plan {
	const struct store *store;
	const struct siko_axis *axis;
	const struct backup_section *section;
	struct change changes[SETTINGS];
	struct scale old_scale, new_scale, file_scale;
	int count;
	int lost_limits;
	int error;
};

/* Return NULL, or what is wrong. At boot, settings that a sensor holds are left out. */
const char *plan_make(struct plan *plan, const struct store *store,
		      const struct backup_section *section, const struct siko_axis *axis);
/* Plan a change of only the @scale, which is in the form of sysfs. @store has no file. */
const char *plan_new_scale(struct plan *plan, const struct store *store,
			   const struct siko_axis *axis, const char *scale);
void plan_leave_out(struct plan *plan, enum setting_id id);
bool plan_moves_position(const struct plan *plan);
/*
 * Whether the setting must be written. Even a setting that does not differ must be written if an
 * earlier write of the plan may change it.
 */
bool plan_writes(const struct plan *plan, const struct setting *setting);
/* The two values of a change, as people read them */
const char *plan_from(const struct plan *plan, const struct setting *setting);
const char *plan_to(const struct plan *plan, const struct setting *setting);
/* Return NULL, or a problem if the section has a name that is no setting. */
const char *plan_check_names(const struct store *store, const struct backup_section *section);

#endif
