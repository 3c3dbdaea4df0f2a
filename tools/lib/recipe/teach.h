/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Teaching a recipe: putting the axes' positions into the recipe file's cells. This does no I/O. */
#ifndef SIKO_RECIPE_TEACH_H
#define SIKO_RECIPE_TEACH_H

#include "file.h"

/**
 * struct lesson - what to write for one axis
 * @axis: the axis
 * @scale: the scale of the axis's reading
 * @counts: the position of that reading
 * @tolerance: in display units, or NAN to keep the tolerance that the file has
 * @old_target: the target that the position replaces, in display units, or NAN
 */
struct lesson {
	struct siko_axis *axis;
	struct scale scale;
	s64 counts;
	double tolerance;
	double old_target;
};

/*
 * Put the @lessons into the recipe called @name, and give the new file as @bytes. Call
 * recipe_file_check() first, and do not use @file afterwards. Return 0, or a negative errno with
 * the context's message set.
 */
int recipe_teach(struct recipe_file *file, const char *name, const struct lesson *lessons,
		 size_t count, const u8 **bytes, size_t *len);

#endif
