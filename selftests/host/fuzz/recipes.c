// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any recipe file is read or refused with a message. A recipe comes back the same from the
 * active recipe's file. Teaching a recipe changes no other recipe's name or targets.
 */

#include <math.h>
#include <string.h>

#include "../../../tools/lib/recipe/active.h"
#include "../../../tools/lib/recipe/teach.h"
#include "../made-up-board.h"
#include "fuzz.h"

static struct made_up_board board;

static void check_active(struct pool *pool, const struct recipe *recipe)
{
	struct recipe copy;

	assert(!active_parse(&board.context, pool, active_print(pool, recipe), &copy));
	assert(!strcmp(copy.name, recipe->name) && same_targets(&copy, recipe));
}

static int parse(struct recipe_file *file, const u8 *bytes, size_t len)
{
	int ret = recipe_file_parse(file, bytes, len) ?: recipe_file_check(file);

	assert(!ret || !strncmp(board.context.error, RECIPE_FILE ":", strlen(RECIPE_FILE ":")));

	return ret;
}

static void check_teaching(const struct recipe_file *before, const u8 *bytes, size_t len)
{
	struct recipe_file file = { before->context, before->pool }, after = file;
	struct lesson lesson = { &board.axes[1], { LENGTH, 0.001 }, 1234, 0.5 };
	int column = recipe_file_column_of(before, lesson.axis);
	int taught = recipe_file_find(before, "Door");
	struct recipe old, new;

	if (column >= 0 && !isnan(before->columns[column].tolerance))
		lesson.tolerance = NAN;
	parse(&file, bytes, len);
	if (recipe_teach(&file, "Door", &lesson, 1, &bytes, &len))
		return;

	assert(!parse(&after, bytes, len));
	assert(after.count == before->count + (taught < 0));
	for (int i = 0; i < before->count; i++) {
		if (i == taught || recipe_file_take(before, i, &old))
			continue;
		assert(!recipe_file_take(&after, i, &new));
		assert(!strcmp(old.name, new.name) && same_targets(&old, &new));
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	SCOPED_POOL pool = { };
	struct recipe_file file = { &board.context, &pool };
	struct recipe recipe;

	if (!board.context.present) {
		make_up_axis(&board, "saw-fence", LENGTH);
		make_up_axis(&board, "lift", LENGTH);
		make_up_axis(&board, "table", ANGLE);
	}

	active_parse(&board.context, &pool, memcpy(pool_alloc(&pool, size + 1, 1), data, size),
		     &recipe);
	if (parse(&file, data, size))
		return 0;

	for (int i = 0; i < file.count; i++) {
		if (!recipe_file_take(&file, i, &recipe) && recipe.count)
			check_active(&pool, &recipe);
	}
	check_teaching(&file, data, size);

	return 0;
}
