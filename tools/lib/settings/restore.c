// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/faults.h"
#include "../axis/reading.h"
#include "change.h"
#include "match.h"
#include "prediction.h"
#include "restore.h"
#include "step.h"
#include "turn.h"
#include "validity.h"

/**
 * struct job - a restore in progress
 * @call: the call
 * @store: the file
 * @chosen: the user has named the axes or their device
 * @plans: one for each axis that is restored
 * @verdicts: one for each plan
 * @count: how many plans
 * @changes: how many settings differ in all plans
 * @done: how many of those settings have been changed
 */
struct job {
	struct call *call;
	const struct store *store;
	bool chosen;
	struct plan *plans;
	struct verdict *verdicts;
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

/* Like fail_axis(), for a @result that has already set the context's message. 0 is passed on. */
static int keep_going(struct job *job, int result)
{
	if (!result)
		return 0;

	return fail_axis(job, not_bad_input(result),
			 pool_format(job->call->pool, "%s", job->call->context->error));
}

static int check_file(const struct job *job)
{
	const struct store *store = job->store;

	for (int i = 0; i < store->matched; i++) {
		const char *problem = plan_check_names(store, &store->backup.sections[i]);
		const struct match *match = &store->matches[i];

		if (problem)
			return context_fail(job->call->context, -EINVAL, "%s", problem);
		if (match->problem)
			return context_fail(job->call->context, -EINVAL, "%s%s", match->problem,
					    match->rank ? "" :
					    "; name the axes to restore only those");
	}

	return 0;
}

/* At boot, a bus sensor with calibration-required has no position until this write. */
static void give_position(struct job *job, const struct siko_axis *axis, struct verdict verdict)
{
	if (job->call->boot && !is_dry_run(job) && verdict.is_calibrated)
		keep_going(job, change_write(job->call, axis, NAME_CALIBRATED, "1"));
}

/* At boot, an axis that gets no settings must still not come up with a wrong position. */
static void judge_unplanned(struct job *job, const struct siko_axis *axis)
{
	struct verdict verdict = validity_judge_unplanned(job->store, axis);

	keep_going(job, validity_enforce(job->call, axis, verdict));
	give_position(job, axis, verdict);
}

static int lacks_section(struct job *job, const struct siko_axis *axis)
{
	const struct match *doubt = match_in_doubt(job->store, axis);
	const char *problem;

	/* report_damage() has already reported this problem. */
	if (doubt && job->call->boot && !strcmp(doubt->problem, job->store->problem ?: ""))
		return 0;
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

	problem = section ? plan_make(plan, job->store, section, axis) : NULL;
	if (job->call->boot && (!section || problem))
		judge_unplanned(job, axis);
	if (!section)
		return lacks_section(job, axis);
	if (problem && !is_bad_input(plan->error) && !job->chosen)
		problem = pool_format(job->call->pool,
				      "%s; name the other axes to restore only those", problem);
	if (problem)
		return fail_axis(job, plan->error, problem);

	job->verdicts[job->count++] = validity_judge(plan);
	job->changes += plan->count;

	return 0;
}

/* A streamed device normally refuses a new scale. Check that before anything is changed. */
static int check_for_stream(const struct call *call, const struct plan *plan)
{
	/*
	 * A stream may start before udev has restored the axis. So the driver lets an uncalibrated
	 * encoder take a new scale during a stream from this library.
	 */
	if (!plan->axis->address && (call->boot || is_uncalibrated(plan->axis)))
		return 0;

	for_each_setting(setting) {
		const struct change *change = &plan->changes[setting - settings];

		if (change->differs && (setting->flags & SETTING_RESCALES))
			return step_check(call, plan->axis, setting, change->from);
	}

	return 0;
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

static void report_move(const struct job *job, const struct plan *plan, const char *before,
			bool is_void)
{
	const struct siko_axis *axis = plan->axis;
	struct pool *pool = job->call->pool;
	const char *after;

	if (is_dry_run(job))
		after = is_void ? "nothing (uncalibrated)" : predict_position(plan);
	else
		after = reading_text(pool, axis);

	call_report(job->call, "%s: position %s -> %s", axis->name, before, after);
	if (plan->changes[COUNT_DIRECTION].differs && attribute_exists(axis, "calibrate") &&
	    (axis->address || !plan->changes[CALIBBIAS].given))
		call_report(job->call, "%s: it counts the other way, so calibrate it again",
			    axis->name);
}

static int restore_setting(struct job *job, struct step *step, const struct plan *plan,
			   const struct setting *setting)
{
	const struct change *change = &plan->changes[setting - settings];
	const struct siko_axis *axis = plan->axis;
	int ret = 0;

	if (plan_writes(plan, setting) && !is_dry_run(job))
		ret = step_write(step, setting->name, change->to, change->from);
	if (ret)
		return context_fail(axis->context, ret,
				    "stopped after %d of %d changes: %s: %s: %s", job->done,
				    job->changes, axis->name, setting->name,
				    error_advice(axis->context, ret));

	if (change->warning)
		call_warn(job->call, "%s: %s", axis->name, change->warning);
	if (change->differs) {
		report_change(job->call, plan, setting);
		job->done++;
	}

	return 0;
}

static bool is_one_step(const struct plan *plan)
{
	/*
	 * If the file has no bias for an encoder, nothing must change together with its direction.
	 */
	return plan_moves_position(plan) &&
	       (plan->axis->address || plan->changes[CALIBBIAS].given ||
		!plan->changes[COUNT_DIRECTION].differs);
}

static int restore_settings(struct job *job, const struct plan *plan)
{
	const struct setting *last = plan->axis->address ? NULL : &settings[CALIBBIAS];
	struct step step = { job->call, plan->axis };
	int ret = is_one_step(plan) && !is_dry_run(job) ? step_begin(&step) : 0;

	for_each_setting(setting) {
		if (!ret && setting != last)
			ret = restore_setting(job, &step, plan, setting);
	}
	if (!ret && last)
		ret = restore_setting(job, &step, plan, last);

	return step_end(&step, ret);
}

static void put_on_record(struct call *call, const struct plan *plan)
{
	const struct change *bias = &plan->changes[CALIBBIAS];

	for_each_setting(setting) {
		if (plan->changes[setting - settings].differs)
			validity_note_change(call, plan->axis, setting);
	}
	/* This also creates the record for a calibration that an older release has saved. */
	if (!plan->axis->address && bias->given && store_is_default(plan->store))
		validity_note_stored(plan->store, plan->axis, !*bias->from);
}

static int carry_out(struct job *job, const struct plan *plan, struct verdict verdict)
{
	const struct siko_axis *axis = plan->axis;
	struct call *call = job->call;
	const char *before = NULL;
	int ret;

	if (!call->boot && plan_moves_position(plan))
		before = reading_text(call->pool, axis);

	/*
	 * Enforce the verdict first. A spare is recognised by its factory values, and loses those
	 * as soon as it is partly restored.
	 */
	ret = validity_enforce(call, axis, verdict) ?: restore_settings(job, plan);
	/* At boot, an encoder that has not got its settings would read a wrong position. */
	if (ret && call->boot && !axis->address)
		attribute_write(axis, NAME_CALIBRATED, "0");
	if (ret)
		return keep_going(job, ret);

	give_position(job, axis, verdict);
	if (!is_dry_run(job))
		put_on_record(call, plan);
	if (before)
		report_move(job, plan, before, verdict.reason);
	if (counts_turns(axis) && is_uncalibrated(axis))
		call_report(call, "%s: " TURNS_ARE_UNKNOWN, axis->name);

	return 0;
}

static int carry_out_all(struct job *job)
{
	int ret = 0;

	call_announce_change(job->call);
	for (int i = 0; i < job->count && !ret && !is_dry_run(job); i++)
		ret = check_for_stream(job->call, &job->plans[i]);
	for (int i = 0; i < job->count && !ret; i++)
		ret = carry_out(job, &job->plans[i], job->verdicts[i]);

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

/* A file that is too large is bad input, like a file that cannot be parsed. */
static int error_of(const struct store *store)
{
	return store->error && store->error != -EFBIG ? not_bad_input(store->error) : -EINVAL;
}

int restore_load(struct store *store, FILE *file, bool some_axes)
{
	struct call *call = store->call;
	int ret = store_find(store);

	if (ret)
		return ret;

	store->problem = file ? store_load_stream(store, file) : store_load(store);
	if (!store->problem || call->boot || (some_axes && store->backup.count))
		return 0;

	return context_fail(call->context, error_of(store), "%s", store->problem);
}

/* Another program may have saved the board's file while this call waited for its turn. */
static int reload(struct job *job, struct store *store)
{
	if (!store_is_default(store))
		return 0;
	*store = (struct store){ job->call };

	return restore_load(store, NULL, job->chosen);
}

static void report_damage(struct job *job)
{
	const struct store *store = job->store;

	if (!store->problem || store->error == -ENOENT)
		return;

	if (job->call->boot)
		call_defer_failure(job->call, error_of(store), store->problem);
	else
		call_warn(job->call, "%s", store->problem);
}

int restore_axes(struct store *store, const struct selection *selection, int *lost_limits)
{
	struct call *call = store->call;
	struct job job = { call, store, selection->named || call->context->only_device };
	SCOPED_LOCKS locks = { call };
	int ret;

	job.plans = pool_alloc(call->pool, selection->count, sizeof(*job.plans));
	job.verdicts = pool_alloc(call->pool, selection->count, sizeof(*job.verdicts));
	if (!job.plans || !job.verdicts)
		return context_out_of_memory(call->context);

	ret = turn_take(&locks, NULL, selection) ?: reload(&job, store);
	if (ret)
		return ret;
	report_damage(&job);
	match_sections(store);

	ret = call->boot || job.chosen ? 0 : check_file(&job);
	for (size_t i = 0; i < selection->count && !ret; i++)
		ret = plan_axis(&job, selection->axes[i]);
	ret = ret ?: carry_out_all(&job);
	if (ret)
		return ret;
	if (!store->error)
		report_result(&job);

	for (int i = 0; i < job.count; i++)
		*lost_limits += job.plans[i].lost_limits;

	return job.done;
}

int siko_restore(struct siko_context *context, const char *path, struct siko_axis *const *axes,
		 size_t count, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { context, &pool, flags };
	struct store store = { &call, path };
	struct selection selection;
	int lost_limits = 0, ret;

	ret = call_check_flags(&call, SIKO_FORCE | SIKO_DRY_RUN | SIKO_KEEP_ZERO) ?:
	      restore_load(&store, NULL, count) ?: select_axes(&call, axes, count, &selection);

	return call_end(&call, ret ?: restore_axes(&store, &selection, &lost_limits));
}
