// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for limits. */

#include <poll.h>

#include "../lib/library.h"

#define VALUE	"events/in_distance0_thresh_rising_value"
#define ENABLE	"events/in_distance0_thresh_rising_en"

static struct siko_limits *watch_table(struct siko_context *context)
{
	struct siko_limits *limits;

	CHECK_EQ(siko_limits_open(find(context, "table"), &limits), 0);

	return limits;
}

static void set_limit(void)
{
	PUT(VALUE, "1000");
	PUT(ENABLE, "1");
	while (!strcmp(get("in_distance0_limit"), "unknown"))
		sleep_ns(MS);
}

TEST(each_watcher_hears_of_each_change)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_limits *first, *second;

	plug("msa510-ssi");
	set_limit();
	first = watch_table(context);
	second = watch_table(context);
	CHECK_EQ(siko_limits_wait(first, 20), -ETIMEDOUT);
	CHECK_EQ(poll(&(struct pollfd){ siko_limits_fd(first), POLLIN }, 1, 20), 0);

	ENCODER("position=1000");
	CHECK_EQ(poll(&(struct pollfd){ siko_limits_fd(first), POLLIN }, 1, PATIENCE_MS), 1);
	CHECK_EQ(siko_limits_wait(first, 0), SIKO_LIMIT_RISING | SIKO_LIMIT_CROSSED);
	ENCODER("position=0");
	CHECK_EQ(siko_limits_wait(first, PATIENCE_MS), 0);
	/* The axis is back within its limit, but the second waiter still learns of the crossing. */
	CHECK_EQ(siko_limits_wait(second, 0), SIKO_LIMIT_CROSSED);

	ENCODER("high-from=0");
	CHECK_EQ(siko_limits_wait(first, PATIENCE_MS), SIKO_LIMIT_UNKNOWN);
	siko_limits_close(first);
	siko_limits_close(second);
}

TEST(the_first_wait_tells_what_already_holds)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_limits *limits;

	ENCODER("position=2000");
	plug("msa510-ssi");
	set_limit();
	limits = watch_table(context);
	CHECK_EQ(poll(&(struct pollfd){ siko_limits_fd(limits), POLLIN }, 1, 0), 1);
	CHECK_EQ(siko_limits_wait(limits, 0), SIKO_LIMIT_RISING);
	PUT(ENABLE, "0");
	CHECK_EQ(siko_limits_wait(limits, PATIENCE_MS), SIKO_LIMIT_UNKNOWN);
	siko_limits_close(limits);
}

TEST(a_rebind_is_unknown_until_a_limit_is_on_again)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_limits *limits;

	plug("msa510-ssi");
	set_limit();
	limits = watch_table(context);
	rebind_table("unbind");
	rebind_table("bind");
	CHECK_EQ(siko_limits_wait(limits, PATIENCE_MS), SIKO_LIMIT_UNKNOWN);
	CHECK_EQ(siko_limits_wait(limits, 300), -ETIMEDOUT);

	set_limit();
	CHECK_EQ(siko_limits_wait(limits, PATIENCE_MS), 0);
	ENCODER("position=1000");
	CHECK_EQ(siko_limits_wait(limits, PATIENCE_MS), SIKO_LIMIT_RISING | SIKO_LIMIT_CROSSED);
	siko_limits_close(limits);
}
