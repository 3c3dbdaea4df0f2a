// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print a line for each scan of some axes: its time, and each axis's position or fault.
 *
 *   cc stream.c $(pkg-config --cflags --libs siko) -o stream
 *   ./stream saw-fence lift
 */

#include <err.h>
#include <errno.h>
#include <siko.h>
#include <stdio.h>

#define MAX_AXES	32

static void print_scan(const struct siko_stream *stream, int count)
{
	printf("%.6f", siko_stream_time(stream) / 1e9);
	for (int i = 0; i < count; i++) {
		const struct siko_reading *reading = siko_stream_reading(stream, i);
		double position;

		if (siko_reading_position(reading, &position))
			printf(" %.6f", position);
		else
			printf(" %s", siko_reading_fault(reading));
	}
	printf("\n");
}

int main(int argc, char **argv)
{
	struct siko_context *context = siko_context_new(NULL);
	struct siko_axis *axes[MAX_AXES];
	struct siko_stream *stream;
	int count = argc - 1;

	if (!context)
		errx(1, "out of memory");
	if (count < 1 || count > MAX_AXES)
		errx(2, "usage: stream AXIS...");

	for (int i = 0; i < count; i++) {
		if (siko_find(context, argv[i + 1], &axes[i]) < 0)
			errx(1, "%s", siko_context_error(context));
	}
	if (siko_stream_open(axes, count, 0, &stream) < 0)
		errx(1, "%s", siko_context_error(context));

	/* The loop goes on while a device is unplugged. Its axes then have the fault "gone". */
	while (!fflush(stdout)) {
		int ret = siko_stream_next(stream, -1);

		if (!ret)
			print_scan(stream, count);
		else if (ret != -EINTR)
			errx(1, "%s", siko_context_error(context));
	}

	siko_stream_close(stream);
	siko_context_free(context);
	errx(1, "cannot write the output");
}
