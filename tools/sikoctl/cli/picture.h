/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The option --plot: writing a script from which gnuplot draws an SVG file. These functions exit on
 * failure.
 */
#ifndef SIKOCTL_PICTURE_H
#define SIKOCTL_PICTURE_H

#include "support.h"

/* Check that the picture can be made, before the command does its work. */
void picture_check(const char *path);
/* Start a script with that many @panels, one above the other. Line style 1 is for the curves. */
FILE *picture_begin(int panels);
/* Set the next panel's title, which may be any text. */
void picture_title(FILE *script, const char *title);
/* Make the next panel high enough for values from @least to @most. @step is one count's size. */
void picture_range(FILE *script, double least, double most, double step);
void picture_end(FILE *script, const char *path);

#endif
