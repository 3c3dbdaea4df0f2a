// SPDX-License-Identifier: LGPL-2.1-or-later
/* Loading a recipe: checking that each axis can reach its target, and then making it active. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../text/quote.h"
#include "active.h"
#include "displays.h"
#include "load.h"

/* On an axis that wraps after one turn, -10° and 350° are the same place. */
static bool is_one_turn(const struct siko_target *target, struct scale scale)
{
	return fabs(scale_apply(scale, target->wrap) - 360) < scale.step / 2;
}

/* Each of these returns NULL, or why the axis cannot get to its target. */
static const char *check_range(struct pool *pool, const struct siko_target *target,
			       struct scale scale, s64 *counts)
{
	double nearest = round(target->position / scale.step);
	s64 least, most;

	if (axis_read_reach(target->axis, &least, &most))
		return "its range cannot be read";
	if (is_one_turn(target, scale))
		nearest -= floor((nearest - least) / target->wrap) * target->wrap;
	if (!(nearest >= least && nearest <= most))
		return pool_format(pool, "it reads only from %s to %s",
				   format_counts(pool, scale, least),
				   format_counts(pool, scale, most));
	*counts = nearest;

	return NULL;
}

static const char *check_step(struct pool *pool, const struct siko_target *target,
			      struct scale scale, s64 counts)
{
	if (target_is_within(target, scale, counts))
		return NULL;

	return pool_format(pool, "its nearest position, %s, is outside the tolerance of %s",
			   format_counts(pool, scale, counts),
			   target_text(pool, target, target->tolerance));
}

static const char *check_limit(struct pool *pool, const struct siko_target *target,
			       struct scale scale, s64 counts, const char *name)
{
	char limit[VALUE_SIZE];

	if (attribute_read(target->axis, name, limit) || !strcmp(limit, LIMIT_OFF) ||
	    (*name == 'r' ? counts <= atoll(limit) : counts >= atoll(limit)))
		return NULL;

	return pool_format(pool, "that is past its %s of %s; --force loads it all the same", name,
			   format_counts(pool, scale, atoll(limit)));
}

static const char *check_target(const struct call *call, const struct siko_target *target)
{
	struct pool *pool = call->pool;
	const char *problem;
	struct scale scale;
	s64 counts = 0;

	/*
	 * Do not refuse the recipe for this, as the other axes still need their targets. An axis
	 * that cannot be read never counts as in position.
	 */
	if (attribute_read_scale(target->axis, &scale)) {
		call_warn(call, "%s: its scale cannot be read, so its target is not checked",
			  target->label);
		return NULL;
	}
	if (!scale.step)
		return "it has no scale; describe one";

	problem = check_range(pool, target, scale, &counts) ?:
		  check_step(pool, target, scale, counts);
	if (problem || (call->flags & SIKO_FORCE))
		return problem;

	return check_limit(pool, target, scale, counts, "rising_limit") ?:
	       check_limit(pool, target, scale, counts, "falling_limit");
}

static int check_targets(const struct call *call, const struct recipe_file *file,
			 struct recipe *recipe)
{
	int row = file->recipes[recipe->number - 1].row;

	if (!recipe->count)
		return recipe_file_refuse(file, row, file->name_column, "'%s' moves no axis",
					  recipe->name);

	recipe_bind(recipe, call->context);
	for (int i = 0; i < recipe->count; i++) {
		const struct siko_target *target = &recipe->targets[i];
		const char *problem = check_target(call, target);

		if (!problem)
			continue;
		recipe_file_refuse(file, row, recipe_file_column_of(file, target->axis),
				   "the axis cannot reach %s: %s",
				   target_text(call->pool, target, target->position), problem);
		return -ERANGE;
	}

	return 0;
}

static void report(const struct call *call, const struct recipe_file *file,
		   const struct recipe *recipe)
{
	for (int i = 0; i < file->column_count; i++) {
		if (file->columns[i].problem && *sheet_cell(&file->sheet, file->sheet.header, i))
			call_warn(call, "a recipe that uses the column '%.80s' is refused: %s",
				  printable(call->pool, file->sheet.columns[i].name),
				  file->columns[i].problem);
	}

	call_report(call, call->flags & SIKO_DRY_RUN ? "%s can be loaded" : "%s is active",
		    recipe->name);
	for (int i = 0; i < recipe->count; i++) {
		const struct siko_target *target = &recipe->targets[i];

		call_report(call, "%s: %s, within %s", target->label,
			    target_text(call->pool, target, target->position),
			    target_text(call->pool, target, target->tolerance));
	}
}

/* The recipe is the one called @name, or else the one with that @number. */
static int load(struct call *call, const char *name, int number)
{
	struct siko_context *context = call->context;
	struct recipe_file file = { context, call->pool };
	struct recipe recipe;
	int ret;

	ret = call_check_flags(call, SIKO_DRY_RUN | SIKO_FORCE) ?: recipe_file_load(&file) ?:
	      recipe_file_check(&file);
	if (ret)
		return ret;

	if (name)
		number = recipe_file_find(&file, name) + 1;
	if (number < 1 || number > file.count)
		return context_fail(context, -ENXIO,
				    "%s has no recipe %s; see 'sikoctl recipe list'", RECIPE_FILE,
				    name ? pool_format(call->pool, "'%s'",
						       printable(call->pool, name)) :
					   pool_format(call->pool, "number %d", number));

	ret = recipe_file_take(&file, number - 1, &recipe) ?: check_targets(call, &file, &recipe);
	if (!ret && !(call->flags & SIKO_DRY_RUN)) {
		call_announce_change(call);
		ret = active_write(context, call->pool, &recipe);
	}
	if (ret)
		return ret;
	report(call, &file, &recipe);

	return 0;
}

static int load_and_send(struct siko_context *context, const char *name, int number,
			 unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { context, &pool, flags };
	int ret = load(&call, name, number);

	if (ret || (flags & SIKO_DRY_RUN))
		return call_end(&call, ret);

	/* The recipe is active by now, so the call must not look as if it had been refused. */
	ret = displays_send(context);
	if (ret < 0)
		call_warn(&call, "the displays lack their targets: %s", context->error);

	return ret < 0 ? 1 : ret;
}

int siko_recipe_load(struct siko_context *context, const char *name, unsigned int flags)
{
	return load_and_send(context, name, 0, flags);
}

int siko_recipe_load_number(struct siko_context *context, int number, unsigned int flags)
{
	return load_and_send(context, NULL, number, flags);
}

int siko_recipe_unload(struct siko_context *context)
{
	SCOPED_POOL pool = { };

	return recipe_check_local(context) ?: active_write(context, &pool, NULL);
}

const char *recipe_outdated(const struct recipe_file *file, const struct recipe *active)
{
	int index = recipe_file_find(file, active->name);
	struct recipe now;

	if (index < 0)
		return pool_format(file->pool, "%s is active, but %s no longer has it",
				   active->name, RECIPE_FILE);

	/* An axis that is absent shows as such, and says nothing about the file. */
	if (recipe_file_take(file, index, &now) || same_targets(&now, active))
		return NULL;

	return pool_format(file->pool,
			   "%s has changed in %s since it was loaded; the old targets hold until you load it again",
			   active->name, RECIPE_FILE);
}
