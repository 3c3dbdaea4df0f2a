/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How an axis differs from its section of a settings file. Finding that out writes nothing. */
#ifndef SIKO_PLAN_H
#define SIKO_PLAN_H

#include "setting.h"
#include "store.h"

/**
 * struct change - what a restore would do to one setting
 * @given: the section decides this setting
 * @differs: and the axis has another value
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
 * @new_scale: and after the restore
 * @file_scale: and in the file. It differs from @new_scale only if the scale is left as it is.
 * @count: how many of the @changes differ
 * @lost_limits: how many limits are switched off because they cannot keep their meaning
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
/* The same for a change of nothing but the @scale, as sysfs shows it. @store has no file. */
const char *plan_new_scale(struct plan *plan, const struct store *store,
			   const struct siko_axis *axis, const char *scale);
void plan_leave_out(struct plan *plan, enum setting_id id);
bool plan_moves_position(const struct plan *plan);
/* Whether the setting must be written. That can be so although it does not differ now. */
bool plan_writes(const struct plan *plan, const struct setting *setting);
/* The two values of a change, as people read them */
const char *plan_from(const struct plan *plan, const struct setting *setting);
const char *plan_to(const struct plan *plan, const struct setting *setting);
/* Return NULL, or a problem if the section has a name that is no setting. */
const char *plan_check_names(const struct store *store, const struct backup_section *section);

#endif
