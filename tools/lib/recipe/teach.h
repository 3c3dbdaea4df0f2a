/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Putting positions into the recipe file's cells. This does no I/O. */
#ifndef SIKO_RECIPE_TEACH_H
#define SIKO_RECIPE_TEACH_H

#include "file.h"

/**
 * struct lesson - what to write for one axis
 * @axis: the axis
 * @scale: of its reading
 * @counts: of its reading
 * @tolerance: in display units, or NAN to leave the file's as it is
 */
struct lesson {
	struct siko_axis *axis;
	struct scale scale;
	s64 counts;
	double tolerance;
};

/*
 * Give the bytes of the checked @file with these @lessons in the recipe called @name. The new bytes
 * are checked in turn. @file is of no use afterwards. Return 0, or a negative errno and a message.
 */
int recipe_teach(struct recipe_file *file, const char *name, const struct lesson *lessons,
		 size_t count, const u8 **bytes, size_t *len);

#endif
