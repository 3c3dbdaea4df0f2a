/* SPDX-License-Identifier: GPL-2.0-only */
/* A recording as a picture, drawn by gnuplot. */
#ifndef SIKOCTL_PLOT_H
#define SIKOCTL_PLOT_H

#include "column.h"
#include "outline.h"

struct plot {
	const char *path;
	const struct column *columns;
	int count;
	struct outline *outlines;	/* by column */
	double seconds;
};

/* Exit at once if the picture cannot be made, rather than after the recording. */
void plot_begin(struct plot *plot, const char *path, const struct column *columns, int count);
void plot_row(struct plot *plot, double seconds);
/* Exits on failure. */
void plot_end(struct plot *plot);

#endif
