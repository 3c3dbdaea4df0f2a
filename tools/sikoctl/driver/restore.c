// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl restore: plan every change, and only then make any. */

#include <unistd.h>

#include "../../../drivers/portable/calibration.h"
#include "axis-limits.h"
#include "faults.h"
#include "plan.h"

struct job {
	struct store store;
	struct plan *plans;
	int count;
	int changes, done;
	int status;
};

/* At boot nobody is there to try again, so one axis does not hold up the others. */
static void refuse(struct job *job, int status, const char *problem)
{
	if (!options.boot)
		errx(status, "%s", problem);
	warnx("%s", problem);
	job->status = status;
}

/* An unchanged value writes nothing, but shows whether a stream is in the way. */
static void check_for_stream(const struct plan *plan)
{
	for_each_setting(setting) {
		const struct change *change = &plan->changes[setting - settings];
		int ret;

		if (!change->differs || !(setting->flags & SETTING_RESCALES))
			continue;
		limits_pause(plan->axis);
		ret = axis_write(plan->axis, setting->name, change->from);
		if (ret)
			axis_fail(plan->axis, setting->name, ret);
	}
}

/* With @chosen, the user has named the axes. */
static void plan_axis(struct job *job, const struct axis *axis, bool chosen)
{
	const struct backup_section *section = store_section(&job->store, axis);
	const struct match *doubt = store_doubt(&job->store, axis);
	struct plan *plan = &job->plans[job->count];
	const char *problem;

	for (int i = 0; i < job->count; i++) {
		if (job->plans[i].axis == axis)
			return;
	}

	if (!section) {
		problem = format("%s has nothing for %s", job->store.path, axis->name);
		if (doubt || (chosen && !options.boot))
			refuse(job, EXIT_USAGE, doubt ? doubt->problem : problem);
		else if (!options.boot)
			warnx("%s", problem);
		return;
	}

	problem = plan_make(plan, &job->store, section, axis);
	if (problem && plan->status == EXIT_FAILED && !chosen)
		problem = format("%s; name the other axes to restore only those", problem);
	if (problem) {
		refuse(job, plan->status, problem);
		return;
	}
	job->changes += plan->count;
	job->count++;
}

static void check_file(struct job *job, bool chosen)
{
	const struct store *store = &job->store;

	for (int i = 0; i < store->backup.count; i++) {
		const struct match *match = &store->matches[i];
		const char *problem = check_names(store, &store->backup.sections[i]);

		if (problem)
			errx(EXIT_USAGE, "%s", problem);
		if (match->problem && !chosen)
			errx(EXIT_USAGE, "%s%s", match->problem,
			     match->rank ? "" : "; name the axes to restore only those");
	}
}

static bool changes_any(const struct plan *plan, unsigned int flags)
{
	for_each_setting(setting) {
		if (plan->changes[setting - settings].differs && (setting->flags & flags))
			return true;
	}

	return false;
}

/* What an encoder would read, or NULL. A bus sensor does not tell its zero point. */
static const char *predict(const struct plan *plan)
{
	const struct change *bias = &plan->changes[CALIBBIAS];
	struct calibration now = { }, then;
	struct scale scale;
	s64 counts;

	if (plan->axis->address || !bias->given || axis_read_position(plan->axis, &counts, &scale))
		return NULL;

	/* Only a change of direction matters, so take the present one for "up". */
	now.bias = atoll(bias->from);
	now.range = axis_wrap(plan->axis, &now.range_start);
	then = now;
	then.inverted = plan->changes[COUNT_DIRECTION].differs;
	then.bias = atoll(bias->to);
	if (plan->changes[RANGE_START].given)
		then.range_start = atoll(plan->changes[RANGE_START].to);

	return format_counts(forever, scale,
			     calibration_apply(&then, calibration_undo(&now, counts)));
}

static bool write_changes(struct job *job, const struct plan *plan)
{
	const struct axis *axis = plan->axis;

	for_each_setting(setting) {
		const struct change *change = &plan->changes[setting - settings];
		/* A change of direction takes an encoder's calibration away. */
		bool again = setting == &settings[CALIBBIAS] && change->given && !axis->address &&
			     plan->changes[COUNT_DIRECTION].differs;
		int ret = 0;

		if ((change->differs || again) && !options.dry_run)
			ret = axis_write(axis, setting->name, change->to);
		if (ret) {
			refuse(job, EXIT_FAILED,
			       format("stopped after %d of %d changes: %s: %s: %s", job->done,
				      job->changes, axis->name, setting->name, explain_error(ret)));
			return false;
		}
		if (change->warning)
			warnx("%s: %s", axis->name, change->warning);
		if (!change->differs)
			continue;

		job->done++;
		printf("%s: %s %s -> %s", axis->name, setting->name, plan_from(plan, setting),
		       plan_to(plan, setting));
		if (setting_in_counts(setting) && plan->new_scale.step && atoll(change->to))
			printf(" (%s counts%s)", change->to,
			       setting->kind == SETTING_COUNTS ? "" : "/s");
		putchar('\n');
	}

	return true;
}

static void carry_out(struct job *job, const struct plan *plan)
{
	const struct axis *axis = plan->axis;
	bool moves = !options.boot && changes_any(plan, SETTING_MOVES);
	const char *before = moves ? axis_position_text(axis) : NULL, *after;

	if (!write_changes(job, plan) || !moves)
		return;

	after = options.dry_run ? predict(plan) : axis_position_text(axis);
	printf("%s: position %s -> %s\n", axis->name, before, after ?: "not known in advance");
	if (plan->changes[COUNT_DIRECTION].differs && axis_has(axis, "calibrate") &&
	    (axis->address || !plan->changes[CALIBBIAS].given))
		printf("%s: it counts the other way, so calibrate it again\n", axis->name);
}

static bool changes_a_sensor(const struct plan *plan)
{
	for_each_setting(setting) {
		if (plan->changes[setting - settings].differs &&
		    !setting_in_driver(plan->axis, setting))
			return axis_has(plan->axis, "calibrate");
	}

	return false;
}

static void warn_of_next_boot(const struct job *job)
{
	for (int i = 0; i < job->count; i++) {
		for_each_setting(setting) {
			if (job->plans[i].changes[setting - settings].differs &&
			    setting_in_driver(job->plans[i].axis, setting)) {
				warnx("%s%s",
				      "the drivers forget this at the next boot, unless you run 'sikoctl save'",
				      options.uri ? " on that board" : "");
				return;
			}
		}
	}
}

/* A first word that is no file may be an axis. */
static bool is_file(const char *word)
{
	return word && (options.uri || !access(word, F_OK) || !names_an_axis(word));
}

int command_restore(char **args)
{
	const char *path = is_file(*args) ? *args++ : store_default_path(), *problem;
	bool chosen = *args || options.device, wrote_sensor = false;
	struct job job = { };
	struct axes axes;

	problem = store_load(&job.store, path);
	if (job.store.error == ENOENT && options.boot)
		return EXIT_OK;
	if (problem)
		errx(job.store.error && job.store.error != EFBIG ? EXIT_FAILED : EXIT_USAGE, "%s",
		     problem);

	axes = axes_select(args);
	store_match(&job.store);
	if (!options.boot)
		check_file(&job, chosen);
	job.plans = grow(NULL, axes.count, sizeof(*job.plans));
	for (int i = 0; i < axes.count; i++)
		plan_axis(&job, axes.all[i], chosen);

	/* Half a restore is worse than a late end. */
	catch_interrupts(NULL);
	signal(SIGPIPE, SIG_IGN);
	for (int i = 0; i < job.count && !options.dry_run; i++)
		check_for_stream(&job.plans[i]);
	for (int i = 0; i < job.count; i++) {
		carry_out(&job, &job.plans[i]);
		wrote_sensor |= changes_a_sensor(&job.plans[i]);
	}

	printf("%d %s %s\n", job.done, job.done == 1 ? "setting" : "settings",
	       options.dry_run ? "would change" : "changed");
	if (wrote_sensor && !options.dry_run)
		puts("A bus sensor does not tell its zero point: calibrate one that was replaced.");
	fflush(stdout);
	if (!options.dry_run && (options.uri || strcmp(path, SETTINGS_FILE)))
		warn_of_next_boot(&job);

	return job.status;
}
