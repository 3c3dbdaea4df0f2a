// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>

#include "../../../drivers/portable/calibration.h"
#include "../axis/attribute.h"
#include "../axis/faults.h"
#include "../axis/reading.h"
#include "match.h"
#include "pause.h"
#include "plan.h"
#include "restore.h"

/**
 * struct job - a restore in progress
 * @call: the call
 * @store: the file
 * @chosen: the user has named the axes or their device
 * @plans: one for each axis that is restored
 * @count: how many plans
 * @changes: how many settings differ in all plans
 * @done: how many of those settings have been changed
 */
struct job {
	struct call *call;
	const struct store *store;
	bool chosen;
	struct plan *plans;
	int count;
	int changes;
	int done;
};

static bool is_dry_run(const struct job *job)
{
	return job->call->flags & SIKO_DRY_RUN;
}

/* At boot nobody is there to try again, so one axis's failure does not stop the others. */
static int fail_axis(struct job *job, int error, const char *problem)
{
	if (!job->call->boot)
		return context_fail(job->call->context, error, "%s", problem);
	call_defer_failure(job->call, error, problem);

	return 0;
}

static int check_file(const struct job *job)
{
	const struct store *store = job->store;

	for (int i = 0; i < store->matched; i++) {
		const char *problem = plan_check_names(store, &store->backup.sections[i]);
		const struct match *match = &store->matches[i];

		if (problem)
			return context_fail(job->call->context, -EINVAL, "%s", problem);
		if (match->problem && !job->chosen)
			return context_fail(job->call->context, -EINVAL, "%s%s", match->problem,
					    match->rank ? "" :
					    "; name the axes to restore only those");
	}

	return 0;
}

static int lacks_section(struct job *job, const struct siko_axis *axis)
{
	const struct match *doubt = match_in_doubt(job->store, axis);
	const char *problem;

	if (doubt)
		return fail_axis(job, -EINVAL, doubt->problem);
	if (job->call->boot)
		return 0;

	problem = pool_format(job->call->pool, "%s has nothing for %s", job->store->path,
			      axis->name);
	if (job->chosen)
		return fail_axis(job, -EINVAL, problem);
	call_warn(job->call, "%s", problem);

	return 0;
}

static int plan_axis(struct job *job, const struct siko_axis *axis)
{
	const struct backup_section *section = match_section_of(job->store, axis);
	struct plan *plan = &job->plans[job->count];
	const char *problem;

	/* The user may have named an axis twice. */
	for (int i = 0; i < job->count; i++) {
		if (job->plans[i].axis == axis)
			return 0;
	}
	if (!section)
		return lacks_section(job, axis);

	problem = plan_make(plan, job->store, section, axis);
	if (problem && !is_bad_input(plan->error) && !job->chosen)
		problem = pool_format(job->call->pool,
				      "%s; name the other axes to restore only those", problem);
	if (problem)
		return fail_axis(job, plan->error, problem);

	job->changes += plan->count;
	job->count++;

	return 0;
}

/*
 * A bus takes no new scale while a program streams it. Writing the present value changes
 * nothing but fails in the same way, so the restore can stop before its first change.
 */
static int check_for_stream(const struct plan *plan, struct pause *pause)
{
	for_each_setting(setting) {
		const struct change *change = &plan->changes[setting - settings];
		int ret;

		if (!change->differs || !(setting->flags & SETTING_RESCALES))
			continue;
		pause_limits(pause, plan->axis);
		ret = pause_write(pause, plan->axis, setting, change->from);
		if (ret)
			return attribute_fail(plan->axis, setting->name, ret);
	}

	return 0;
}

static bool moves_position(const struct plan *plan)
{
	for_each_setting(setting) {
		if (plan->changes[setting - settings].differs && (setting->flags & SETTING_MOVES))
			return true;
	}

	return false;
}

/* What the axis would read after the restore. A bus sensor does not tell its zero point. */
static const char *predict_position(struct pool *pool, const struct plan *plan)
{
	const struct change *bias = &plan->changes[CALIBBIAS];
	struct calibration now = { }, then;
	struct siko_reading reading;

	if (plan->axis->address || !bias->given || reading_take(plan->axis, &reading))
		return "not known in advance";

	/* Only a change of direction matters, so the present direction is taken for "up". */
	now.bias = atoll(bias->from);
	now.range = attribute_read_wrap(plan->axis, &now.range_start);
	then = now;
	then.inverted = plan->changes[COUNT_DIRECTION].differs;
	then.bias = atoll(bias->to);
	if (plan->changes[RANGE_START].given)
		then.range_start = atoll(plan->changes[RANGE_START].to);

	return format_counts(pool, reading.scale,
			     calibration_apply(&then, calibration_undo(&now, reading.counts)));
}

static bool needs_write(const struct plan *plan, const struct setting *setting)
{
	const struct change *change = &plan->changes[setting - settings];

	/* A change of direction takes an encoder's calibration away, so its bias is written too. */
	return change->differs || (setting == &settings[CALIBBIAS] && change->given &&
				   !plan->axis->address && plan->changes[COUNT_DIRECTION].differs);
}

static void report_change(const struct call *call, const struct plan *plan,
			  const struct setting *setting)
{
	const char *value = plan->changes[setting - settings].to, *in_counts = "";

	if (setting_in_counts(setting) && plan->new_scale.step && atoll(value))
		in_counts = pool_format(call->pool, " (%s counts%s)", value,
					setting->kind == SETTING_COUNTS ? "" : "/s");
	call_report(call, "%s: %s %s -> %s%s", plan->axis->name, setting->name,
		    plan_from(plan, setting), plan_to(plan, setting), in_counts);
}

static void report_move(const struct job *job, const struct plan *plan, const char *before)
{
	const struct siko_axis *axis = plan->axis;
	struct pool *pool = job->call->pool;

	call_report(job->call, "%s: position %s -> %s", axis->name, before,
		    is_dry_run(job) ? predict_position(pool, plan) : reading_text(pool, axis));
	if (plan->changes[COUNT_DIRECTION].differs && attribute_exists(axis, "calibrate") &&
	    (axis->address || !plan->changes[CALIBBIAS].given))
		call_report(job->call, "%s: it counts the other way, so calibrate it again",
			    axis->name);
}

static int fail_write(struct job *job, const struct siko_axis *axis, const struct setting *setting,
		      int error)
{
	return fail_axis(job, not_bad_input(error),
			 pool_format(job->call->pool, "stopped after %d of %d changes: %s: %s: %s",
				     job->done, job->changes, axis->name, setting->name,
				     error_advice(axis->context, error)));
}

static int carry_out(struct job *job, const struct plan *plan, const struct pause *pause)
{
	const struct siko_axis *axis = plan->axis;
	const struct call *call = job->call;
	const char *before = NULL;

	if (!call->boot && moves_position(plan))
		before = reading_text(call->pool, axis);

	for_each_setting(setting) {
		const struct change *change = &plan->changes[setting - settings];
		int ret = 0;

		if (needs_write(plan, setting) && !is_dry_run(job))
			ret = pause_write(pause, axis, setting, change->to);
		if (ret)
			return fail_write(job, axis, setting, ret);

		if (change->warning)
			call_warn(call, "%s: %s", axis->name, change->warning);
		if (change->differs) {
			report_change(call, plan, setting);
			job->done++;
		}
	}

	if (before)
		report_move(job, plan, before);

	return 0;
}

static int carry_out_all(struct job *job)
{
	SCOPED_PAUSE pause = { job->call };
	int ret = 0;

	call_announce_change(job->call);
	for (int i = 0; i < job->count && !ret && !is_dry_run(job); i++)
		ret = check_for_stream(&job->plans[i], &pause);
	for (int i = 0; i < job->count && !ret; i++)
		ret = carry_out(job, &job->plans[i], &pause);

	return ret;
}

static void report_result(const struct job *job)
{
	bool changed_driver = false, changed_sensor = false;
	const struct call *call = job->call;
	const char *uri = call->context->uri;

	call_report(call, "%d %s %s", job->done, job->done == 1 ? "setting" : "settings",
		    is_dry_run(job) ? "would change" : "changed");
	if (is_dry_run(job))
		return;

	for (const struct plan *plan = job->plans; plan < job->plans + job->count; plan++) {
		for_each_setting(setting) {
			if (!plan->changes[setting - settings].differs)
				continue;
			if (setting_in_driver(plan->axis, setting))
				changed_driver = true;
			else if (attribute_exists(plan->axis, "calibrate"))
				changed_sensor = true;
		}
	}

	if (changed_sensor)
		call_report(call,
			    "A bus sensor does not tell its zero point: calibrate one that was replaced.");
	if (changed_driver && (uri || !store_is_default(job->store)))
		call_warn(call,
			  "the drivers forget this at the next boot, unless you run 'sikoctl save'%s",
			  uri ? " on that board" : "");
}

int restore_load(struct store *store, FILE *file)
{
	int ret = store_find(store);
	const char *problem;

	if (ret)
		return ret;

	problem = file ? store_load_stream(store, file) : store_load(store);
	if (!problem)
		return 0;

	/* A file that is too large is bad input, like a file that cannot be parsed. */
	ret = store->error && store->error != -EFBIG ? not_bad_input(store->error) : -EINVAL;

	return context_fail(store->call->context, ret, "%s", problem);
}

int restore_axes(struct store *store, const struct selection *selection)
{
	struct call *call = store->call;
	struct job job = { call, store, selection->named || call->context->only_device };
	int ret;

	match_sections(store);
	job.plans = pool_alloc(call->pool, selection->count, sizeof(*job.plans));
	if (!job.plans)
		return context_out_of_memory(call->context);

	ret = call->boot ? 0 : check_file(&job);
	for (size_t i = 0; i < selection->count && !ret; i++)
		ret = plan_axis(&job, selection->axes[i]);
	ret = ret ?: carry_out_all(&job);
	if (ret)
		return ret;
	report_result(&job);

	return job.done;
}

int siko_restore(struct siko_context *context, const char *path, struct siko_axis *const *axes,
		 size_t count, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { context, &pool, flags };
	struct store store = { &call, path };
	struct selection selection;
	int ret;

	ret = call_check_flags(&call, SIKO_FORCE | SIKO_DRY_RUN | SIKO_KEEP_ZERO) ?:
	      restore_load(&store, NULL) ?: select_axes(&call, axes, count, &selection);

	return call_end(&call, ret ?: restore_axes(&store, &selection));
}
