// SPDX-License-Identifier: LGPL-2.1-or-later
/* Saving the axes' present positions as a recipe. */

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../settings/lock.h"
#include "../settings/selection.h"
#include "../text/names.h"
#include "../text/quote.h"
#include "active.h"
#include "teach.h"

/*
 * The start of a new file. sheet.c needs a header of at least two cells, so "#" holds the place of
 * the first axis's heading.
 */
#define NEW_FILE	RECIPE_HEADING ",#\n"

static int read_file(struct recipe_file *file)
{
	struct stat status;
	bool is_new = stat(RECIPE_FILE, &status) ? errno == ENOENT : !status.st_size;
	int ret;

	if (is_new)
		ret = recipe_file_parse(file, (const u8 *)NEW_FILE, strlen(NEW_FILE));
	else
		ret = recipe_file_load(file);
	ret = ret ?: recipe_file_check(file);
	if (is_new)
		file->column_count = 1;
	if (ret)
		context_fail(file->context, ret, "nothing is saved: %s", file->context->error);

	return ret;
}

/* Without named axes, take those that the recipe moves, or else those that have a column. */
static int select_from_file(const struct recipe_file *file, const char *name,
			    struct selection *selection)
{
	struct siko_axis **axes = pool_alloc(file->pool, file->column_count, sizeof(*axes));
	int index = recipe_file_find(file, name);
	int row = index < 0 ? file->sheet.header : file->recipes[index].row;
	size_t count = 0;

	if (!axes)
		return context_out_of_memory(file->context);

	for (int i = 0; i < file->column_count; i++) {
		const struct recipe_column *column = &file->columns[i];

		if (!column->has_targets || !*sheet_cell(&file->sheet, row, i))
			continue;
		if (!column->axis)
			return recipe_file_refuse(file, row, i, "%s. Name the axes to save",
						  column->problem);
		axes[count++] = column->axis;
	}
	if (count)
		*selection = (struct selection){ axes, count };

	return 0;
}

static int choose_tolerance(const struct recipe_file *file, const char *typed,
			    struct lesson *lesson)
{
	int column = recipe_file_column_of(file, lesson->axis);
	const char *problem;

	if (!typed) {
		bool has_one = column >= 0 && !isnan(file->columns[column].tolerance);

		lesson->tolerance = has_one ? NAN : lesson->scale.step;
		return 0;
	}

	problem = parse_quantity(file->pool, typed, lesson->axis->dimension, &lesson->tolerance);
	if (!problem && lesson->tolerance < 0)
		problem = "it cannot be negative";
	if (problem)
		return context_fail(file->context, -EINVAL, "%s: tolerance '%s': %s",
				    lesson->axis->name, printable(file->pool, typed), problem);

	return 0;
}

static int take_lesson(const struct recipe_file *file, const struct selection *selection,
		       size_t index, const char *tolerance, struct lesson *lesson)
{
	struct siko_axis *axis = selection->axes[index];
	const struct siko_reading *reading;

	for (size_t i = 0; i < index; i++) {
		if (selection->axes[i] == axis)
			return context_fail(file->context, -EINVAL, "%s is named twice",
					    axis->name);
	}
	if (siko_read(axis, &reading))
		return context_fail(file->context, -ENODATA, "nothing is saved: %s",
				    file->context->error);
	*lesson = (struct lesson){ axis, reading->scale, reading->counts };

	return choose_tolerance(file, tolerance, lesson);
}

/* The group must be able to read a new file, whatever root's umask is. */
static int replace_file(const struct sheet *old, const u8 *bytes, size_t len)
{
	struct stat status;

	if (stat(RECIPE_FILE, &status))
		return write_with_mode(RECIPE_FILE, 0644, (const char *)bytes, len);

	return (status.st_size ? write_with_mode(RECIPE_FILE ".bak", status.st_mode & 0777,
						 (const char *)old->bytes, old->len) : 0) ?:
	       write_atomically(RECIPE_FILE, (const char *)bytes, len);
}

static void report(const struct call *call, const char *name, const struct lesson *lesson,
		   bool is_tolerance_given)
{
	struct scale display_unit = { lesson->scale.dimension, 1 };
	const char *tolerance, *replaced = "";

	if (!isnan(lesson->old_target))
		replaced = pool_format(call->pool, ", in place of %s",
				       format_amount(call->pool, display_unit, lesson->old_target));
	call_report(call, "%s: %s is saved in %s%s", lesson->axis->name,
		    format_counts(call->pool, lesson->scale, lesson->counts),
		    printable(call->pool, name), replaced);
	if (isnan(lesson->tolerance))
		return;

	tolerance = format_amount(call->pool, display_unit, lesson->tolerance);
	if (is_tolerance_given)
		call_report(call, "%s: its tolerance is %s in all recipes", lesson->axis->name,
			    tolerance);
	else
		call_warn(call, "%s had no tolerance, and gets one count, %s; %s",
			  lesson->axis->name, tolerance,
			  "change that in the file or with --tolerance");
}

static int save(struct call *call, const char *name, struct selection *selection,
		const char *tolerance)
{
	struct recipe_file file = { call->context, call->pool };
	struct lesson *lessons;
	const u8 *bytes;
	size_t len;
	int ret;

	ret = read_file(&file) ?: selection->named ? 0 : select_from_file(&file, name, selection);
	if (ret)
		return ret;
	lessons = pool_alloc(call->pool, selection->count, sizeof(*lessons));
	if (!lessons)
		return -ENOMEM;

	for (size_t i = 0; i < selection->count && !ret; i++) {
		ret = take_lesson(&file, selection, i, tolerance, &lessons[i]);
		lessons[i].old_target = recipe_file_target(&file, name, selection->axes[i]);
	}
	ret = ret ?: recipe_teach(&file, name, lessons, selection->count, &bytes, &len);
	if (ret)
		return ret;

	call_announce_change(call);
	ret = replace_file(&file.sheet, bytes, len);
	if (ret)
		return context_fail(call->context, not_bad_input(ret), "nothing is saved: %s: %s",
				    RECIPE_FILE, strerror(-ret));
	for (size_t i = 0; i < selection->count; i++)
		report(call, name, &lessons[i], tolerance);

	return 0;
}

static void reload_if_active(const struct call *call, const char *name)
{
	struct siko_context *context = call->context;
	struct recipe active;

	if (active_load(context, call->pool, &active) || !active.name ||
	    !same_text(name, active.name))
		return;

	if (siko_recipe_load(context, name, 0) < 0)
		call_warn(call, "the active recipe keeps its old targets: %s", context->error);
}

int siko_recipe_save(struct siko_context *context, const char *name, struct siko_axis *const *axes,
		     size_t count, const char *tolerance)
{
	SCOPED_POOL pool = { };
	struct call call = { context, &pool };
	struct store store = { &call, RECIPE_FILE };
	SCOPED_LOCKS locks = { &call };
	struct selection selection;
	int ret = recipe_check_local(context);

	if (ret)
		return ret;
	if (geteuid())
		return context_fail(context, -EACCES, "nothing is saved: only root may change %s",
				    RECIPE_FILE);

	mkdir(SETTINGS_FOLDER, 0755);
	ret = store_check_writable(&store) ?: lock_by_name(&locks, "recipes", RECIPE_FILE);
	if (ret >= 0)
		ret = select_axes(&call, axes, count, &selection) ?:
		      save(&call, name, &selection, tolerance);
	if (!ret)
		reload_if_active(&call, name);

	return call_end(&call, ret);
}
