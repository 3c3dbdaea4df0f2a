// SPDX-License-Identifier: GPL-2.0-only
/* Recipes, as a program uses them. */

#include <sys/stat.h>

#include "../lib/library.h"

#define FILE_NAME	"/etc/sikoctl/recipes.csv"
#define ACTIVE		"/var/lib/sikoctl/active-recipe"

#define SCOPED_RECIPE	__attribute__((__cleanup__(close_recipe))) struct siko_recipe

/* Also remove the files, as the next case expects none. */
static void close_recipe(struct siko_recipe **recipe)
{
	siko_recipe_close(*recipe);
	unlink(FILE_NAME);
	unlink(FILE_NAME ".bak");
	unlink(ACTIVE);
}

/* The stop is at 100 mm, and the table at -120 mm. */
static struct siko_recipe *plug_saw(struct siko_context *context)
{
	struct siko_recipe *recipe;
	FILE *file;

	LINE("add ma501@3 position=1000; add msa510-1@7; add msa111c@8");
	ENCODER("position=-12000");
	plug("msa510-ssi");
	plug("format");

	mkdir("/etc/sikoctl", 0755);
	file = fopen(FILE_NAME, "w");
	CHECK(file);
	fputs("recipe,stop [mm],table [mm]\ntolerance,0.1,0.5\nA,250,-120\nB,100,\n", file);
	fclose(file);
	CHECK_EQ(siko_recipe_open(context, &recipe), 0);

	return recipe;
}

static void add_name(int number, const char *name, void *names)
{
	sprintf(strchr(names, 0), "%d=%s ", number, name);
}

TEST(a_watch_follows_what_another_context_loads)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_CONTEXT *other = siko_context_new(NULL);
	SCOPED_RECIPE *recipe = plug_saw(context);
	char names[32] = "";

	CHECK_EQ(siko_recipe_list(other, add_name, names), 2);
	CHECK_TEXT(names, "1=A 2=B ");
	CHECK_EQ(siko_recipe_check(recipe), 0);
	CHECK(!siko_recipe_name(recipe) && !siko_recipe_target(recipe, 0));

	CHECK_EQ(siko_recipe_load(other, "a", 0), 0);
	CHECK_EQ(siko_recipe_update(recipe), 1);
	CHECK_EQ(siko_recipe_update(recipe), 0);
	CHECK_TEXT(siko_recipe_name(recipe), "A");
	CHECK_EQ(siko_recipe_check(recipe), 0);

	CHECK_EQ(siko_recipe_load_number(other, 3, 0), -ENXIO);
	CHECK_EQ(siko_recipe_load_number(other, 2, SIKO_SAVE), -EINVAL);
	CHECK_EQ(siko_recipe_load_number(other, 2, 0), 0);
	CHECK_EQ(siko_recipe_check(recipe), 1);
	CHECK_EQ(siko_recipe_number(recipe), 2);

	CHECK_EQ(siko_recipe_unload(other), 0);
	CHECK_EQ(siko_recipe_check(recipe), 0);
	CHECK_EQ(siko_recipe_number(recipe), 0);
}

TEST(a_target_judges_the_readings_of_a_stream)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_RECIPE *recipe = plug_saw(context);
	SCOPED_STREAM *stream = open_stream(context, "stop", 50);
	const struct siko_target *target;
	double distance;

	CHECK_EQ(siko_recipe_load(context, "A", 0), 0);
	CHECK_EQ(siko_recipe_update(recipe), 1);
	CHECK(!siko_recipe_target_of(recipe, find(context, "lift")));
	target = siko_recipe_target_of(recipe, find(context, "stop"));
	CHECK(target == siko_recipe_target(recipe, 0) && !siko_recipe_target(recipe, 2));
	CHECK_TEXT(text("%s %g %g %s", siko_target_label(target), siko_target_position(target),
			siko_target_tolerance(target), siko_target_unit(target)),
		   "stop 0.25 0.0001 m");

	CHECK(siko_target_distance(target, next_reading(stream), &distance));
	CHECK_EQ(llround(distance * 1000000), 150000);
	LINE("set 3 position=2501");
	for (int i = 0; !siko_target_reached(target, next_reading(stream)); i++)
		CHECK(i < 200);
}

TEST(updates_give_a_display_its_target_back)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_RECIPE *recipe = plug_saw(context);

	CHECK_EQ(siko_recipe_load(context, "A", 0), 0);
	for (int cut = 0; cut < 2; cut++) {
		CHECK_EQ(number("out_distance3_raw"), 2500);
		LINE("set 3 power=0; set 3 power=1");
		for (int i = 0; i < 15; i++) {
			CHECK(siko_recipe_update(recipe) >= 0);
			sleep_ns(100 * MS);
		}
	}
	CHECK_EQ(number("out_distance3_raw"), 2500);
	/* Let the last thread end, or its memory would count as leaked. */
	sleep_ns(200 * MS);
}

TEST(an_axis_that_comes_back_counts_again)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_RECIPE *recipe = plug_saw(context);
	struct siko_axis *table = find(context, "table");

	CHECK_EQ(siko_recipe_save(context, "C", &table, 1, "1 mm"), 0);
	CHECK_EQ(siko_recipe_load(context, "C", 0), 0);
	rebind_table("unbind");
	CHECK_EQ(siko_recipe_check(recipe), 0);
	CHECK(!siko_target_axis(siko_recipe_target(recipe, 0)));

	rebind_table("bind");
	sleep_ns(1100 * MS);
	CHECK_EQ(siko_recipe_check(recipe), 1);
}

TEST(a_remote_board_has_no_recipes)
{
	SCOPED_CONTEXT *context = siko_context_new("ip:127.0.0.1");
	struct siko_recipe *recipe;

	CHECK_EQ(siko_recipe_open(context, &recipe), -EOPNOTSUPP);
	CHECK_EQ(siko_recipe_list(context, NULL, NULL), -EOPNOTSUPP);
	CHECK_EQ(siko_recipe_load(context, "A", 0), -EOPNOTSUPP);
	CHECK_EQ(siko_recipe_unload(context), -EOPNOTSUPP);
	CHECK_EQ(siko_recipe_save(context, "A", NULL, 0, NULL), -EOPNOTSUPP);
}
