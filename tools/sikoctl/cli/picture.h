/* SPDX-License-Identifier: GPL-2.0-only */
/* The option --plot: a script from which gnuplot draws an SVG file. These exit on failure. */
#ifndef SIKOCTL_PICTURE_H
#define SIKOCTL_PICTURE_H

#include "support.h"

/* Check that the picture can be made, before the command does its work. */
void picture_check(const char *path);
/* Start a script for so many @panels, one above the other. Line style 1 is for their curves. */
FILE *picture_begin(int panels);
/* The next panel's title, which may be any text */
void picture_title(FILE *script, const char *title);
/* Make the next panel high enough for values from @least to @most, in counts of size @step. */
void picture_range(FILE *script, double least, double most, double step);
void picture_end(FILE *script, const char *path);

#endif
