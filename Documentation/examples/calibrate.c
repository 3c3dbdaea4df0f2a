// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make an axis read a position, in metres or radians, and store that for the next boot.
 *
 *   cc calibrate.c $(pkg-config --cflags --libs siko) -o calibrate
 *   ./calibrate saw-fence 0.15
 */

#include <err.h>
#include <siko.h>
#include <stdio.h>
#include <stdlib.h>

static void print_note(enum siko_note kind, const char *text, void *unused)
{
	(void)unused;
	fprintf(kind == SIKO_NOTE_WARNING ? stderr : stdout, "%s\n", text);
}

int main(int argc, char **argv)
{
	struct siko_context *context = siko_context_new(NULL);
	struct siko_axis *axis;
	double position;
	char *end;

	if (!context)
		errx(1, "out of memory");
	if (argc != 3)
		errx(2, "usage: calibrate AXIS POSITION");
	position = strtod(argv[2], &end);
	if (end == argv[2] || *end)
		errx(2, "'%s' is not a plain number of metres or radians", argv[2]);

	siko_context_set_note_handler(context, print_note, NULL);
	if (siko_find(context, argv[1], &axis) < 0 || siko_calibrate(axis, position, SIKO_SAVE) < 0)
		errx(1, "%s", siko_context_error(context));

	siko_context_free(context);

	return 0;
}
