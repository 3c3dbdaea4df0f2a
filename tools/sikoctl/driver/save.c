// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl save: bring the axes' sections up to date, and lose nothing else. */

#include <fcntl.h>
#include <libgen.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../../lib/port/port-name.h"
#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "faults.h"
#include "save.h"
#include "settings.h"

#define EXPLANATION	" A bare number is in counts, metres or radians. One with a unit works too: 250 mm."

struct snapshot {
	const struct axis *axis;
	struct scale scale;
	char values[SETTINGS][VALUE_SIZE];	/* empty where there is none */
	const struct setting *withheld;
};

static bool is_default(const struct store *store)
{
	return !strcmp(store->path, SETTINGS_FILE);
}

static bool is_damaged(const struct store *store)
{
	return store->len && !store->backup.text;
}

/* Some other file, or an empty one, holds no settings that could be lost. */
static bool may_hold_settings(const struct store *store)
{
	if (is_default(store))
		return store->len || !access(SETTINGS_FILE ".bak", F_OK);

	return memmem(store->bytes, store->len, BACKUP_MODEL, strlen(BACKUP_MODEL)) ||
	       memmem(store->bytes, store->len, "m\0o\0d\0e\0l", 9);
}

/* Held until the program ends, so that two saves do not undo each other. */
static void lock_directory(const char *path)
{
	const char *directory = dirname(format("%s", path));
	int fd;

	if (!strcmp(path, SETTINGS_FILE))
		mkdir(directory, 0755);
	if (access(directory, W_OK))
		err(EXIT_FAILED, "nothing is saved%s: %s",
		    geteuid() && !strcmp(path, SETTINGS_FILE) ? ", as that needs root" : "",
		    path);

	fd = open(directory, O_RDONLY | O_DIRECTORY);
	if (fd >= 0)
		flock(fd, LOCK_EX);
}

void save_begin(struct store *store, const char *path)
{
	const char *problem = NULL;
	struct stat file;

	*store = (struct store){ path };
	if (strcmp(path, "-")) {
		if (!stat(path, &file) && !S_ISREG(file.st_mode))
			errx(EXIT_FAILED, "nothing is saved: %s is no plain file", path);
		lock_directory(path);
		problem = store_load(store, path);
	}

	if (store->error && store->error != ENOENT)
		errx(EXIT_FAILED, "nothing is saved: %s", problem);
	if (problem && !store->error && may_hold_settings(store) && !options.force)
		errx(EXIT_USAGE,
		     "nothing is saved: %s; mend the file, %sor start anew with --force",
		     problem, access(format("%s.bak", path), F_OK) ? "" :
		     format("go back to %s.bak, ", path));

	if (!store->backup.text)
		backup_comment(forever, &store->backup.head, EXPLANATION);
	store_match(store);
}

static const char *take_snapshot(struct snapshot *now, const struct axis *axis)
{
	*now = (struct snapshot){ axis };

	for_each_setting(setting) {
		char *value = now->values[setting - settings];
		int ret = axis_has(axis, setting->name) ? axis_read(axis, setting->name, value) : 0;

		if (setting_is_withheld(axis, setting, ret))
			now->withheld = setting;
		if (ret == -ENODATA || now->withheld == setting)
			*value = 0;
		else if (ret)
			return format("%s: %s", setting->name, explain_error(ret));
	}
	now->scale = scale_from_iio(axis->dimension, atof(now->values[SCALE]));

	return NULL;
}

/* What the section has for each setting, as sysfs would show it */
static void read_section(struct snapshot *old, const struct backup_section *section,
			 const struct snapshot *now)
{
	const struct backup_entry *model = backup_find(section, BACKUP_MODEL);

	*old = (struct snapshot){ now->axis, now->scale };
	if (model && !same_text(model->value, now->axis->model))
		return;

	for_each_setting(setting) {
		const struct backup_entry *entry = backup_find(section, setting->name);
		char *value = old->values[setting - settings];

		if (!entry || !axis_has(now->axis, setting->name))
			continue;
		/* What cannot be understood may still be a calibration. */
		if (setting_parse(now->axis, setting, entry->value, old->scale, true, value))
			snprintf(value, VALUE_SIZE, "?");
		else if (setting == &settings[SCALE])
			old->scale = scale_from_iio(now->axis->dimension, atof(value));
	}
}

static bool is_set(const char *value)
{
	return *value && strcmp(value, "0");
}

/* Return NULL, or the sign that the axis no longer has the calibration that the file has. */
static const char *lost_calibration(const struct snapshot *old, const struct snapshot *now)
{
	const char *bias = now->values[CALIBBIAS], *old_bias = old->values[CALIBBIAS];

	if (*old_bias && !*bias)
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

static const char *port_of(const struct axis *axis)
{
	return axis->tty ? stable_port_name(forever, axis->tty) : NULL;
}

/* Another axis that no section could tell from this one, or NULL */
static const struct axis *twin_of(const struct axis *axis, struct axes axes)
{
	for (int i = 0; i < axes.count; i++) {
		const struct axis *other = axes.all[i];

		if (other != axis && !strcmp(other->label, axis->label) &&
		    (other->device == axis->device || !port_of(other) || !port_of(axis)))
			return other;
	}

	return NULL;
}

/* The value in people's units, and then whatever they had written beside the old one */
static void annotate(struct backup_entry *entry, const struct setting *setting, struct scale scale)
{
	const char *value = entry->value, *theirs = entry->note, *ours = NULL;
	double number;

	if (theirs) {
		char *first = strndup(theirs, strcspn(theirs, "#"));
		s64 counts;

		if (!parse_quantity(forever, first, scale.dimension, &number) ||
		    (scale.step && !parse_speed(forever, first, scale, &counts)))
			theirs = strchr(theirs, '#') ? strchr(theirs, '#') + 1 : NULL;
	}
	if (scale.step && !setting_is_unused(setting, value) &&
	    (setting->kind == SETTING_SCALE || setting->kind == SETTING_COUNTS ||
	     (setting_in_counts(setting) && is_set(value))))
		ours = format(" %s", setting_show(setting, value, scale));

	entry->note = ours && theirs ? format("%s  #%s", ours, theirs) : ours ?: theirs;
}

static struct backup_section *add_section(struct store *store, const struct axis *axis)
{
	store->matches = grow(store->matches, store->matched + 1, sizeof(*store->matches));
	store->matches[store->matched++] = (struct match){ axis };

	return backup_add_section(forever, &store->backup, axis->label);
}

static void put_settings(struct store *store, struct backup_section *section,
			 const struct snapshot *old, const struct snapshot *now)
{
	for_each_setting(setting) {
		const char *value = now->values[setting - settings];
		const char *before = old->values[setting - settings];
		struct backup_section *home = section;

		/* The rate belongs to the device, and goes with one of its axes. */
		if (setting == &settings[SAMPLING_FREQUENCY] &&
		    !backup_find(section, setting->name))
			home = store_rate_section(store, now->axis) ?: section;

		if ((setting->flags & SETTING_LIMIT) &&
		    (!*value || (setting_is_unused(setting, value) &&
				 !backup_find(home, setting->name))))
			continue;

		if (*value)
			annotate(backup_put(forever, home, setting->name, format("%s", value)),
				 setting, now->scale);
		else if (setting == now->withheld)
			warnx("%s has no %s, as with a linear encoder; it is left out",
			      now->axis->name, setting->name);
		else
			backup_remove(home, setting->name);

		if (*value && *before && *before != '?' && strcmp(value, before))
			warnx("%s: storing %s %s in place of %s", now->axis->name, setting->name,
			      setting_show(setting, value, now->scale),
			      setting_show(setting, before, old->scale));
	}
}

/* Return NULL, or why the axis's section stays as it is. */
static const char *update_section(struct store *store, const struct axis *axis, bool calibrated)
{
	struct backup_section *section = store_section(store, axis);
	const struct match *doubt = section ? NULL : store_doubt(store, axis);
	struct snapshot old = { }, now;
	const char *problem;

	/* At boot nobody says which device is meant. */
	if (twin_of(axis, is_default(store) ? axes_everywhere() : axes_discover()))
		return format("two axes are called %s; %s", axis->name,
			      "give them labels, or save each --device to a file of its own");
	if (doubt && !doubt->elsewhere)
		return doubt->problem;

	problem = take_snapshot(&now, axis);
	if (problem)
		return problem;
	if (section)
		read_section(&old, section, &now);
	problem = calibrated || options.force ? NULL : lost_calibration(&old, &now);
	if (problem)
		return format("%s, and %s has a calibration; %s", problem, store->path,
			      "restore it, calibrate with --save, or save with --force");

	if (doubt)
		warnx("%s: the section from its other port stays; --force would have replaced it",
		      axis->name);
	else if (section && twin_of(axis, axes_everywhere()))
		warnx("%s: two axes have that label, so this replaces what either had stored",
		      axis->name);
	if (axis_has(axis, settings[CALIBBIAS].name) && !*now.values[CALIBBIAS])
		warnx("%s: it is uncalibrated, so calibrate it with --save", axis->name);

	section = section ?: add_section(store, axis);
	section->label = axis->label;
	backup_put(forever, section, BACKUP_MODEL, axis->model);
	if (port_of(axis))
		backup_put(forever, section, BACKUP_PORT, port_of(axis));
	else if (!options.uri)
		backup_remove(section, BACKUP_PORT);
	put_settings(store, section, &old, &now);

	return NULL;
}

static void write_or_exit(const char *path, const void *text, size_t len)
{
	errno = -write_atomically(path, text, len);
	if (errno)
		err(EXIT_FAILED, "nothing is saved: %s", path);
}

/* A damaged file does not take the place of the last good one. */
static void keep_old_file(const struct store *store)
{
	bool damaged = is_damaged(store) && may_hold_settings(store);
	const char *copy = format("%s.%s", store->path, damaged ? "damaged" : "bak");
	struct stat file;

	write_or_exit(copy, store->bytes, store->len);
	if (!stat(store->path, &file))
		chmod(copy, file.st_mode & 0777);
	if (is_damaged(store))
		warnx("what was in %s is kept in %s", store->path, copy);
}

static void write_file(const struct store *store)
{
	struct backup check;
	const char *problem;
	size_t len;
	char *text;

	text = backup_print(forever, &store->backup, &len);
	problem = backup_parse(forever, &check, (u8 *)text, len);
	if (problem)
		errx(EXIT_FAILED, "nothing is saved, as line %d would be wrong: %s", check.line,
		     problem);

	if (!strcmp(store->path, "-")) {
		fputs(text, stdout);
	} else if (len != store->len || memcmp(text, store->bytes, len)) {
		if (store->len)
			keep_old_file(store);
		write_or_exit(store->path, text, len);
	}
}

int save_axis(struct store *store, const struct axis *axis, bool calibrated)
{
	const char *problem = update_section(store, axis, calibrated);

	if (problem) {
		warnx("%s: the change is made, but not stored: %s", axis->name, problem);
		return EXIT_FAILED;
	}
	write_file(store);
	warnx("%s: stored in %s", axis->name, store->path);

	return EXIT_OK;
}

int command_save(char **args)
{
	const char *path = *args ? *args++ : store_default_path();
	struct axes axes = axes_select(args);
	int saved = 0, skipped = !*args && *devices_gone();
	struct store store;

	if (!*args && names_an_axis(path))
		warnx("'%s' is taken for a file, not for the axis; %s", printable(forever, path),
		      "the next boot reads only what 'sikoctl save' stores without a FILE");

	save_begin(&store, path);
	for (int i = 0; i < axes.count; i++) {
		const char *problem = update_section(&store, axes.all[i], false);

		if (problem)
			warnx("%s is not saved: %s", axes.all[i]->name, problem);
		saved += !problem;
		skipped += !!problem;
	}
	if (!saved)
		errx(EXIT_FAILED, "nothing is saved");

	write_file(&store);
	if (strcmp(path, "-"))
		printf("saved %d %s in %s\n", saved, saved == 1 ? "axis" : "axes", path);

	return skipped ? EXIT_FAULTS : EXIT_OK;
}
