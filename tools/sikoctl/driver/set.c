// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl set and sikoctl calibrate. */

#include "../../lib/text/quote.h"
#include "axis-limits.h"
#include "faults.h"
#include "list.h"
#include "plan.h"
#include "save.h"

/* An MA501's target has 24 bits, and no file that says so. */
#define TARGET_LIMIT	0x800000

static struct scale scale_of(const struct axis *axis)
{
	struct scale scale;
	int ret = axis_read_scale(axis, &scale);

	if (ret)
		axis_fail(axis, NAME_SCALE, ret);

	return scale;
}

static void write_or_exit(const struct axis *axis, const char *name, const char *value)
{
	int ret = axis_write(axis, name, value);

	if (ret)
		axis_fail(axis, name, ret);
}

static void check(const struct axis *axis, const char *name, const char *typed, const char *problem)
{
	if (problem)
		errx(EXIT_USAGE, "%s: %s '%s': %s", axis->name, name, printable(forever, typed),
		     problem);
}

static void parse(const struct axis *axis, const struct setting *setting, const char *typed,
		  char value[VALUE_SIZE])
{
	struct scale scale = { axis->dimension };

	/* "No limit" needs no scale, so a silent sensor can be given it. */
	if (setting_in_counts(setting) && strcmp(typed, "0") && strcmp(typed, LIMIT_OFF))
		scale = scale_of(axis);
	check(axis, setting->name, typed, setting_parse(axis, setting, typed, scale, false, value));
}

static void set_target(const struct axis *axis, const char *typed)
{
	struct scale scale = scale_of(axis);
	s64 counts;

	check(axis, "target", typed, parse_counts(forever, typed, scale, &counts));
	if (counts < -TARGET_LIMIT || counts >= TARGET_LIMIT)
		check(axis, "target", typed,
		      format("out of the range %s to %s",
			     format_counts(forever, scale, -TARGET_LIMIT),
			     format_counts(forever, scale, TARGET_LIMIT - 1)));
	write_or_exit(axis, "target", format("%lld", counts));
}

/* Give the values in counts the meaning that they had under the scale @from. */
static int keep_meanings(const struct axis *axis, struct scale from)
{
	struct scale to = scale_of(axis);
	int status = EXIT_OK;

	for_each_setting(setting) {
		char old[VALUE_SIZE], new[VALUE_SIZE];
		const char *problem;
		int ret;

		if (!setting_in_counts(setting) || !axis_has(axis, setting->name))
			continue;
		ret = axis_read(axis, setting->name, old);
		if (ret)
			axis_fail(axis, setting->name, ret);
		if (!atoll(old))
			continue;

		problem = setting_rescale(axis, setting, old, from, to, new);
		ret = problem ? 0 : axis_write(axis, setting->name, new);
		if (!problem && !ret) {
			warnx("%s: %s stays %s, which is %s in counts", axis->name, setting->name,
			      setting_show(setting, new, to), new);
			continue;
		}
		warnx("%s: %s now means %s, not %s, so set it again: %s", axis->name, setting->name,
		      setting_show(setting, old, to), setting_show(setting, old, from),
		      problem ?: explain_error(ret));
		if (ret)
			status = EXIT_FAILED;
	}

	return status;
}

static void report_move(const struct axis *axis, const struct setting *setting, const char *before)
{
	const char *after = axis_position_text(axis), *advice = "";

	if (!(setting->flags & SETTING_ZERO) && setting != &settings[RANGE_START] &&
	    axis_has(axis, "calibrate"))
		advice = "; calibrate it again";
	if ((setting->flags & SETTING_MOVES) || strcmp(before, after))
		warnx("%s now reads %s, and read %s before%s", axis->name, after, before, advice);
	if ((setting->flags & SETTING_RESCALES) && setting != &settings[SCALE])
		warnx("%s: a count may now mean something else; %s", axis->name,
		      "check the described scale, and each value in counts");
}

/* An encoder's bias holds for one direction only. */
static bool spoils_bias(const struct axis *axis, const struct setting *setting)
{
	char bias[VALUE_SIZE];

	return !axis->address && setting == &settings[COUNT_DIRECTION] &&
	       !axis_read(axis, settings[CALIBBIAS].name, bias) && atoll(bias);
}

static int set_setting(const struct axis *axis, const struct setting *setting, const char *typed)
{
	/* Whether a sensor's calibration value shifts its position is the sensor's affair. */
	bool may_move = (setting->flags & SETTING_MOVES) ||
			(axis->address && (setting->flags & SETTING_ZERO));
	char old[VALUE_SIZE], value[VALUE_SIZE];
	struct scale scale = { };
	const char *before = NULL;
	int status = EXIT_OK;
	bool changes, spoils;
	struct store store;

	parse(axis, setting, typed, value);
	if (options.save)
		save_begin(&store, store_default_path());

	changes = axis_read(axis, setting->name, old) || strcmp(old, value);
	spoils = changes && spoils_bias(axis, setting);
	if (changes && may_move)
		before = axis_position_text(axis);
	if (changes && setting == &settings[SCALE])
		scale = scale_of(axis);

	/* A change and what follows from it go together. */
	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
	if (changes && (setting->flags & SETTING_RESCALES))
		limits_pause(axis);
	/* The check has found a fixed scale equal to the one that the axis has. */
	if (setting != &settings[SCALE] || axis_has(axis, AVAILABLE(NAME_SCALE)))
		write_or_exit(axis, setting->name, value);
	if (changes && setting == &settings[SCALE])
		status = keep_meanings(axis, scale);
	if (before)
		report_move(axis, setting, before);

	if (options.save && spoils)
		errx(EXIT_FAILED,
		     "%s: the change is made, but not stored beside a calibration for the other direction; calibrate with --save",
		     axis->name);
	if (options.save)
		return save_axis(&store, axis, setting == &settings[CALIBBIAS] ||
				 (axis->address && (setting->flags & SETTING_ZERO))) ?: status;
	if (setting != &settings[SCALE] || changes)
		warn_if_unstored(axis, setting);

	return status;
}

int command_set(char **args)
{
	const struct axis *axis = axis_named(args[0]);
	const char *name = attribute_name(axis, args[1]), *typed = join(args + 2), *before;
	const struct setting *setting = setting_named(name);

	if (!strcmp(name, "position") || !strcmp(name, "raw"))
		errx(EXIT_USAGE, "to set the position, use 'sikoctl calibrate'");
	if (setting)
		return set_setting(axis, setting, typed);
	if (options.save)
		errx(EXIT_USAGE, "%s is no setting, so --save cannot store it", name);

	if (!strcmp(name, "target")) {
		set_target(axis, typed);
	} else if (!strcmp(name, "calibrate") || !strcmp(name, "hardware_preset")) {
		before = axis_position_text(axis);
		write_or_exit(axis, name, typed);
		report_move(axis, &settings[CALIBBIAS], before);
		if (!axis->address && !strcmp(name, "calibrate"))
			warn_if_unstored(axis, &settings[CALIBBIAS]);
		else if (!axis->address)
			warnx("%s: a stored calibration no longer fits; calibrate with --save",
			      axis->name);
	} else {
		write_or_exit(axis, name, typed);
	}

	return EXIT_OK;
}

int command_calibrate(char **args)
{
	const struct setting *goal = &settings[CALIBRATION_VALUE];
	const struct axis *axis = axis_named(args[0]);
	char value[VALUE_SIZE];
	struct store store;
	struct scale scale;
	const char *fault;
	s64 counts;

	if (!axis_has(axis, "calibrate"))
		errx(EXIT_USAGE, "%s (%s) cannot be calibrated from here", axis->name, axis->model);
	fault = axis_read_position(axis, &counts, &scale);
	if (fault && strcmp(fault, UNCALIBRATED))
		errx(EXIT_FAILED, "%s is not calibrated: %s", axis->name, explain_fault(fault));

	if (args[1])
		parse(axis, goal, join(args + 1), value);
	if (options.save)
		save_begin(&store, store_default_path());

	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
	if (args[1])
		write_or_exit(axis, goal->name, value);
	write_or_exit(axis, "calibrate", "1");

	fault = axis_read_position(axis, &counts, &scale);
	printf("%s now reads %s", axis->name, fault ?: format_counts(forever, scale, counts));
	if (axis->address && !axis_read(axis, NAME_CALIBBIAS, value) && atoll(value))
		printf(", with its offset of %s", format_counts(forever, scale, atoll(value)));
	printf("\n");
	fflush(stdout);

	if (!options.save)
		warn_if_unstored(axis, axis->address ? goal : &settings[CALIBBIAS]);
	else if (save_axis(&store, axis, true))
		return EXIT_FAILED;

	return fault ? EXIT_FAULTS : EXIT_OK;
}
