// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set an axis's rising limit, and wait until the axis reaches it.
 * This is not a safety function.
 *
 *   cc wait-for-limit.c $(pkg-config --cflags --libs siko) -o wait-for-limit
 *   ./wait-for-limit saw-fence 1200mm
 */

#include <err.h>
#include <siko.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	struct siko_context *context = siko_context_new(NULL);
	struct siko_limits *limits;
	struct siko_axis *axis;
	int state;

	if (!context)
		errx(1, "out of memory");
	if (argc != 3)
		errx(2, "usage: wait-for-limit AXIS LIMIT");

	if (siko_find(context, argv[1], &axis) < 0 ||
	    siko_set(axis, "rising_limit", argv[2], 0) < 0 ||
	    siko_limits_open(axis, &limits) < 0)
		errx(1, "%s", siko_context_error(context));

	do {
		state = siko_limits_wait(limits, -1);
		if (state < 0)
			errx(1, "%s", siko_context_error(context));
		if (state & SIKO_LIMIT_UNKNOWN)
			warnx("the position is unknown for now");
	} while (!(state & (SIKO_LIMIT_RISING | SIKO_LIMIT_FALLING | SIKO_LIMIT_CROSSED)));
	printf("%s has reached a limit\n", siko_axis_label(axis));

	siko_limits_close(limits);
	siko_context_free(context);

	return 0;
}
