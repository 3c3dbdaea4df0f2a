// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>

#include "../../common/clock.h"
#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../port/port-name.h"
#include "../text/names.h"
#include "encoder-section.h"
#include "match.h"
#include "section.h"
#include "table-text.h"
#include "value.h"

/* Stands for a value in the file that cannot be parsed */
#define UNKNOWN	"?"
/* How long a call without the locks waits for another program's change, and how often it looks */
#define CHANGE_TIME	(3 * SECOND)
#define LOOK_INTERVAL	(50 * MS)

/**
 * struct snapshot - the settings of an axis, as the axis or as its section has them
 * @axis: the axis
 * @scale: the size of a count
 * @values: as sysfs shows them, or empty where there is none
 * @uncalibrated: the axis has the fault "uncalibrated"
 * @withheld: a setting that the model has but this device does not, or NULL
 */
struct snapshot {
	const struct siko_axis *axis;
	struct scale scale;
	const char *values[SETTINGS];
	bool uncalibrated;
	const struct setting *withheld;
};

static void start_snapshot(struct snapshot *snapshot, const struct siko_axis *axis)
{
	*snapshot = (struct snapshot){ axis };
	for (enum setting_id id = 0; id < SETTINGS; id++)
		snapshot->values[id] = "";
}

static const char *read_settings(struct pool *pool, struct snapshot *now,
				 const struct siko_axis *axis, const struct backup_section *section)
{
	start_snapshot(now, axis);
	now->uncalibrated = is_uncalibrated(axis);

	for_each_setting(setting) {
		int ret;

		if (!setting_is_saved(axis, setting) ||
		    encoder_section_omits(section, axis, setting))
			continue;

		ret = attribute_read_long(pool, axis, setting->name,
					  &now->values[setting - settings]);
		if (setting_is_withheld(axis, setting, ret))
			now->withheld = setting;
		else if (ret && ret != -ENODATA)
			return pool_format(pool, "%s: %s", setting->name,
					   error_advice(axis->context, ret));
	}
	now->scale = axis_scale(axis, now->values[SCALE]);

	return NULL;
}

/*
 * Read the axis's settings. A user other than root cannot take the locks, and neither can a call to
 * a remote board. Another program may then be in the middle of a change. So without the locks,
 * retry while the revision changes or a bus sensor is uncalibrated.
 */
static const char *read_axis(const struct call *call, struct snapshot *now,
			     const struct siko_axis *axis, const struct backup_section *section)
{
	struct timespec interval = to_timespec(LOOK_INTERVAL);
	s64 deadline = now_ns() + CHANGE_TIME;

	do {
		s64 revision = attribute_integer(axis, "revision");
		const char *problem = read_settings(call->pool, now, axis, section);

		if (problem || call->has_turn)
			return problem;
		if (revision == attribute_integer(axis, "revision") &&
		    !(axis->address && now->uncalibrated))
			return NULL;
	} while (now_ns() < deadline && !nanosleep(&interval, NULL));

	return "it is uncalibrated, or another program is changing it";
}

static void read_section(struct pool *pool, struct snapshot *old,
			 const struct backup_section *section, const struct snapshot *now)
{
	const struct backup_entry *model = section ? backup_find(section, BACKUP_MODEL) : NULL;
	const struct siko_axis *axis = now->axis;

	start_snapshot(old, axis);
	old->scale = now->scale;
	if (!section || (model && !same_text(model->value, axis->model)))
		return;

	for_each_setting(setting) {
		const struct backup_entry *entry = backup_find(section, setting->name);
		const char **value = &old->values[setting - settings];

		if (!entry || !setting_is_saved(axis, setting))
			continue;
		/* A value that cannot be parsed may still be a calibration, so it counts as set. */
		if (value_parse(pool, axis, setting, entry->value, old->scale, true, value))
			*value = UNKNOWN;
		else if (setting == &settings[SCALE])
			old->scale = axis_scale(axis, *value);
	}

	/*
	 * The file's scale was refused, so the size of the file's counts is unknown. Show them as
	 * counts, because the axis's present scale would give wrong distances.
	 */
	if (!strcmp(old->values[SCALE], UNKNOWN))
		old->scale.step = 0;
}

static bool is_set(const char *value)
{
	return *value && strcmp(value, "0");
}

/* Return NULL, or the sign that the axis no longer has the calibration that the file has. */
static const char *lost_calibration(const struct snapshot *old, const struct snapshot *now)
{
	const char *bias = now->values[CALIBBIAS], *old_bias = old->values[CALIBBIAS];

	if ((*old_bias && !*bias) ||
	    (now->axis->address && now->uncalibrated && is_set(old->values[CALIBRATION_VALUE])))
		return "it is uncalibrated";
	if (is_set(old_bias) && !is_set(bias))
		return "its calibbias is back at 0";
	if (now->axis->address && is_set(old->values[CALIBRATION_VALUE]) &&
	    !is_set(now->values[CALIBRATION_VALUE]))
		return "its calibration_value is back at 0, as a spare's is";
	if (!now->axis->address && is_set(bias) && !strcmp(bias, old_bias) &&
	    *old->values[COUNT_DIRECTION] &&
	    strcmp(old->values[COUNT_DIRECTION], now->values[COUNT_DIRECTION]))
		return "it counts the other way than when it was calibrated";

	return NULL;
}

/* The port by which a section can tell the axis from others, or NULL */
static const char *port_of(struct pool *pool, const struct siko_axis *axis)
{
	return *axis->device.tty ? stable_port_name(pool, axis->device.tty) : NULL;
}

/*
 * Whether another axis has the same label and no port tells the two apart. With @only_wanted, axes
 * that --device excludes are ignored.
 */
static bool has_twin(struct pool *pool, const struct siko_axis *axis, bool only_wanted)
{
	for (int i = 0; i < axis->context->present; i++) {
		const struct siko_axis *other = axis->context->axes[i];

		if (other == axis || (only_wanted && !other->wanted) ||
		    strcmp(other->label, axis->label))
			continue;
		if (same_device(other, axis) || !port_of(pool, other) || !port_of(pool, axis))
			return true;
	}

	return false;
}

/*
 * Return the user's part of a line's comment, or NULL if there is none. An earlier save may have
 * put the value with its unit first, as in "# 250.0 mm # the user's text".
 */
static const char *users_comment(struct pool *pool, const char *comment, struct scale scale)
{
	const char *mark = strchrnul(comment, '#');
	const char *first = pool_format(pool, "%.*s", (int)(mark - comment), comment);
	double number;
	s64 counts;

	if (!parse_quantity(pool, first, scale.dimension, &number) ||
	    (scale.step && !parse_speed(pool, first, scale, &counts)))
		return *mark ? mark + 1 : NULL;

	return comment;
}

/* The line's comment gives the value with its unit, and then what the user had written there. */
static void put_value(struct pool *pool, struct backup_section *section,
		      const struct setting *setting, const char *value, struct scale scale)
{
	struct backup_entry *entry;
	const char *ours, *theirs;

	entry = backup_put(pool, section, setting->name,
			   setting->kind == SETTING_TABLE ? table_in_one_line(pool, value) : value);
	if (!entry)
		return;

	theirs = entry->note ? users_comment(pool, entry->note, scale) : NULL;
	entry->note = theirs;
	if (scale.step && !setting_is_unused(setting, value) &&
	    (setting->kind == SETTING_SCALE || setting->kind == SETTING_COUNTS ||
	     (setting_in_counts(setting) && is_set(value)))) {
		ours = value_show(pool, setting, value, scale);
		entry->note = pool_format(pool, " %s%s%s", ours, theirs ? "  #" : "", theirs ?: "");
	}
}

static void put_settings(struct store *store, struct backup_section *section,
			 const struct snapshot *old, const struct snapshot *now)
{
	const struct call *call = store->call;

	/*
	 * Put nominal_scale far from the other lines of version 3, so that one careless edit cannot
	 * delete them all and leave what looks like a section of version 2.
	 */
	if (*now->values[NOMINAL_SCALE])
		backup_make_room(call->pool, section, NAME_NOMINAL_SCALE, BACKUP_MODEL);

	for_each_setting(setting) {
		const char *value = now->values[setting - settings];
		const char *before = old->values[setting - settings];
		struct backup_section *home = section;

		/* The rate belongs to the device, so only one of its axes' sections needs it. */
		if (setting == &settings[SAMPLING_FREQUENCY] &&
		    !backup_find(section, setting->name))
			home = match_rate_section(store, now->axis) ?: section;

		/* A remote board shows no limits, so the stored ones are kept. */
		if ((setting->flags & SETTING_LIMIT) && !*value)
			continue;
		if (setting_is_unused(setting, value) && !backup_find(home, setting->name))
			continue;

		if (*value)
			put_value(call->pool, home, setting, value, now->scale);
		else if (setting == now->withheld)
			call_warn(call, "%s has no %s, as with a linear encoder; it is left out",
				  now->axis->name, setting->name);
		else
			backup_remove(home, setting->name);

		if (*value && *before && strcmp(before, UNKNOWN) && strcmp(value, before))
			call_warn(call, "%s: storing %s %s in place of %s", now->axis->name,
				  setting->name, value_show(call->pool, setting, value, now->scale),
				  value_show(call->pool, setting, before, old->scale));
	}
}

static void put_identity(struct pool *pool, struct backup_section *section,
			 const struct siko_axis *axis)
{
	const char *port = port_of(pool, axis);

	section->label = axis->label;
	backup_put(pool, section, BACKUP_MODEL, axis->model);
	if (port)
		backup_put(pool, section, BACKUP_PORT, port);
	else if (!axis->context->uri)
		backup_remove(section, BACKUP_PORT);
}

const char *section_update(struct store *store, const struct siko_axis *axis, bool calibrated)
{
	struct backup_section *section = match_section_of(store, axis);
	const struct match *doubt = section ? NULL : match_in_doubt(store, axis);
	const struct call *call = store->call;
	struct snapshot old, now;
	struct pool *pool = call->pool;
	const char *problem;

	/* The board's own file is restored at boot, where no user says which device is meant. */
	if (has_twin(pool, axis, !store_is_default(store)))
		return pool_format(pool, "two axes are called %s; %s", axis->name,
				   "give them labels, or save each --device to a file of its own");
	if (doubt && !doubt->moved)
		return doubt->problem;

	problem = read_axis(call, &now, axis, section);
	if (problem)
		return problem;
	read_section(pool, &old, section, &now);
	if (!calibrated && !(call->flags & SIKO_FORCE))
		problem = lost_calibration(&old, &now) ?: encoder_section_not_restored(store, axis);
	if (problem)
		return pool_format(pool, "%s, and %s has a calibration; %s", problem, store->path,
				   "restore it, calibrate with --save, or save with --force");

	if (doubt)
		call_warn(call,
			  "%s: the section from its other port stays; --force would have replaced it",
			  axis->name);
	else if (section && has_twin(pool, axis, false))
		call_warn(call,
			  "%s: two axes have that label, so this replaces what either had stored",
			  axis->name);
	if ((now.uncalibrated && !counts_turns(axis)) ||
	    (setting_is_saved(axis, &settings[CALIBBIAS]) && !*now.values[CALIBBIAS]))
		call_warn(call, "%s: it is uncalibrated, so calibrate it with --save", axis->name);

	section = section ?: match_new_section(store, axis);
	if (!section)
		return "out of memory";
	put_identity(pool, section, axis);
	put_settings(store, section, &old, &now);

	return NULL;
}
