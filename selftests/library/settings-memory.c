// SPDX-License-Identifier: GPL-2.0-only
/* Memory may run out at any point of a call that changes or saves settings. */
#include <siko.h>

#include "../lib/rig.h"

#define SAVED	"/tmp/settings.conf"
#define RISING	"events/in_distance7_thresh_rising_"

/* The number of allocations so far, and the number of the one that is to fail */
static int allocations, failing;

/* This replaces the C library's calloc(). With memset(), the compiler would make it call itself. */
void *calloc(size_t count, size_t size)
{
	void *memory = ++allocations == failing ? NULL : reallocarray(NULL, count, size);

	if (memory)
		explicit_bzero(memory, count * size);

	return memory;
}

static void fail_allocation(int number)
{
	allocations = 0;
	failing = number;
}

static struct siko_axis *open_axis(struct siko_context **context)
{
	struct siko_axis *axis;

	LINE("add msa510-1@7");
	plug("msa510");
	*context = siko_context_new(NULL);
	siko_context_set_timeout(*context, -1);
	CHECK_EQ(siko_find(*context, "7", &axis), 0);
	CHECK_EQ(siko_set(axis, "rising_limit", "1200 mm", 0), 0);
	unlink(SAVED);
	CHECK_EQ(siko_save(*context, SAVED, NULL, 0, 0), 0);

	return axis;
}

TEST(a_file_is_saved_whole_or_not_at_all)
{
	struct siko_context *context;
	struct siko_axis *axis = open_axis(&context);
	char *before = strdup(get(SAVED));
	int ret = -ENOMEM;

	CHECK_EQ(siko_set(axis, "rising_limit", "1300 mm", 0), 0);
	for (int i = 1; ret == -ENOMEM; i++) {
		CHECK_FILE(SAVED, before);
		fail_allocation(i);
		ret = siko_save(context, SAVED, NULL, 0, 0);
	}
	CHECK_EQ(ret, 0);
	CHECK(failing > 50);
	CHECK_HAS(get(SAVED), "rising_limit = 130000  # 1300.00 mm");

	free(before);
	siko_context_free(context);
}

TEST(a_limit_stays_on_and_keeps_its_meaning)
{
	struct siko_context *context;
	struct siko_axis *axis = open_axis(&context);
	int ret = -ENOMEM, late_failures = 0;

	for (int i = 1; ret; i += 3) {
		bool is_coarse;

		fail_allocation(0);
		CHECK(siko_restore(context, SAVED, NULL, 0, 0) >= 0);

		fail_allocation(i);
		ret = siko_set(axis, "scale", "0.1 mm", 0);
		CHECK(!ret || ret == -ENOMEM);
		CHECK_FILE(RISING "en", "1");
		is_coarse = !strcmp(get("in_distance7_scale"), "0.000100000");
		CHECK_FILE(RISING "value", is_coarse ? "12000" : "120000");
		late_failures += ret && is_coarse;
	}
	CHECK(late_failures);

	siko_context_free(context);
}

TEST(a_table_is_restored_whole_or_not_at_all)
{
	struct siko_context *context;
	struct siko_axis *axis;
	int ret = -ENOMEM;

	ENCODER("bits=24");
	plug("draw-wire");
	context = siko_context_new(NULL);
	CHECK_EQ(siko_find(context, "wire", &axis), 0);
	CHECK_EQ(siko_set(axis, "correction", "(0 1, 500 -2)", 0), 0);
	unlink(SAVED);
	CHECK_EQ(siko_save(context, SAVED, NULL, 0, 0), 0);
	CHECK_EQ(siko_set(axis, "correction", "off", 0), 0);

	for (int i = 1; ret == -ENOMEM; i += 3) {
		fail_allocation(i);
		ret = siko_restore(context, SAVED, NULL, 0, 0);
		if (strcmp(get("in_distance0_correction"), "off"))
			CHECK_FILE("in_distance0_correction", "0 1\n500 -2");
	}
	CHECK(ret >= 0 && failing > 50);
	CHECK_FILE("in_distance0_correction", "0 1\n500 -2");

	siko_context_free(context);
}
