// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl record --plot: writing the script for gnuplot. */

#include <math.h>

#include "../cli/picture.h"
#include "plot.h"

/* A long recording uses at least half of its slices, which is about one for each pixel. */
#define MOST_SLICES	1024
#define FEWEST_SLICES	16
/* The most bytes that the SVG file may have, and gnuplot's bytes for a panel and for a slice */
#define PICTURE_BYTES	1900000
#define PANEL_BYTES	20000
#define SLICE_BYTES	340

void plot_begin(struct plot *plot, const char *path, const struct column *columns, int count)
{
	int affordable = (PICTURE_BYTES / count - PANEL_BYTES) / SLICE_BYTES;
	int room = fmax(FEWEST_SLICES, fmin(MOST_SLICES, affordable / 2 * 2));

	picture_check(path);

	*plot = (struct plot){ path, columns, count, grow(NULL, count, sizeof(*plot->outlines)) };
	for (int i = 0; i < count; i++) {
		struct slice *slices = grow(NULL, room, sizeof(*slices));

		plot->outlines[i] = (struct outline){ slices, room };
	}
}

void plot_row(struct plot *plot, double seconds)
{
	plot->seconds = seconds;
	for (int i = 0; i < plot->count; i++) {
		const struct siko_reading *row = &plot->columns[i].row;

		outline_add(&plot->outlines[i], seconds,
			    row->fault ? NAN : scale_apply(row->scale, row->counts));
	}
}

static void write_point(FILE *script, struct point point)
{
	fprintf(script, "%.6f %.15g NaN\n", point.seconds, point.value);
}

/*
 * Each data line has a time, a position, and the height of a cross that marks a failed row. Either
 * the position or the height is NaN. gnuplot breaks the curve at a position of NaN, so the cross is
 * written first, and the slice's lowest and highest points stay joined.
 */
static void write_slice(FILE *script, const struct slice *slice)
{
	bool rises = slice->lowest.seconds < slice->highest.seconds;

	if (!isnan(slice->failed_at))
		fprintf(script, "%.6f NaN 0.05\n", slice->failed_at);
	if (isnan(slice->lowest.value))
		return;

	write_point(script, rises ? slice->lowest : slice->highest);
	if (slice->lowest.seconds != slice->highest.seconds)
		write_point(script, rises ? slice->highest : slice->lowest);
}

static void write_range(FILE *script, const struct outline *outline, double step)
{
	double least = NAN, most = NAN;

	for (int i = 0; i < outline->count; i++) {
		least = fmin(least, outline->slices[i].lowest.value);
		most = fmax(most, outline->slices[i].highest.value);
	}
	least = isnan(least) ? 0 : least;
	picture_range(script, least, fmax(least, most), step);
}

static void write_panel(FILE *script, const struct plot *plot, int index)
{
	const struct column *column = &plot->columns[index];
	const struct outline *outline = &plot->outlines[index];
	const char *title = format("%s [%s]", column->axis->name, scale_unit(column->scale));

	fputs("$rows << END\n", script);
	for (int i = 0; i < outline->count; i++)
		write_slice(script, &outline->slices[i]);
	fputs("END\n", script);
	picture_title(script, title);
	write_range(script, outline, scale_apply(column->scale, 1));
	if (index == plot->count - 1)
		fputs("set xlabel 'time [s]; red crosses: rows without a position' offset 0,0.4\n",
		      script);
	fputs("plot $rows using 1:($2) with linespoints linestyle 1, ", script);
	fputs("$rows using 1:($3) axes x1y2 with points linestyle 2\n", script);
}

void plot_end(struct plot *plot)
{
	FILE *script = picture_begin(plot->count);

	fputs("set y2range [0:1]\nset style line 2 linecolor 'red' pointtype 2 pointsize 0.7\n",
	      script);
	fprintf(script, "set xrange [0:%.6f]\nset multiplot layout %d,1\n",
		fmax(plot->seconds, 0.001), plot->count);
	for (int i = 0; i < plot->count; i++)
		write_panel(script, plot, i);
	fputs("unset multiplot\n", script);
	picture_end(script, plot->path);
}
