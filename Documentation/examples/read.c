// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print where an axis is.
 *
 *   cc read.c $(pkg-config --cflags --libs siko) -o read
 *   ./read saw-fence
 */

#include <err.h>
#include <siko.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	struct siko_context *context = siko_context_new(NULL);
	const struct siko_reading *reading;
	struct siko_axis *axis;
	double position;

	if (!context)
		errx(1, "out of memory");
	if (argc != 2)
		errx(2, "usage: read AXIS");

	if (siko_find(context, argv[1], &axis) < 0)
		errx(1, "%s", siko_context_error(context));

	siko_read(axis, &reading);
	if (!siko_reading_position(reading, &position))
		errx(1, "%s", siko_context_error(context));
	printf("%.6f %s\n", position, siko_axis_unit(axis));

	siko_context_free(context);

	return 0;
}
