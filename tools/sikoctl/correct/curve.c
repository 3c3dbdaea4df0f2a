// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl correct --plot: drawing the measured errors. */

#include <math.h>

#include "../cli/picture.h"
#include "curve.h"

/*
 * A table that does not repeat keeps its end values beyond its ends. The picture shows that over
 * this fraction of the table's length.
 */
#define OVERHANG	0.05

struct dot {
	double shown, error;
};

static int compare_dots(const void *left, const void *right)
{
	const struct dot *a = left, *b = right;

	return (a->shown > b->shown) - (a->shown < b->shown);
}

/*
 * Return where the picture of a repeating table starts: at a whole turn if the driver counts the
 * turns, and otherwise at the wrap.
 */
static double start_of_turn(const struct measurements *measured)
{
	double turn = measured->table.range;

	return measured->counts_turns ? turn * floor(measured->list->shown / turn) :
					measured->calibration.range_start;
}

/* Return the table's points from left to right, with one unused element at each end. */
static struct dot *sorted_dots(const struct measurements *measured)
{
	double start = start_of_turn(measured), turn = measured->table.range;
	int count = measured->table.length;
	struct dot *dots = grow(NULL, count + 2, sizeof(*dots));

	for (int i = 0; i < count; i++) {
		double shown = measured->list[i].shown;

		if (measured->table.repeats)
			shown -= turn * floor((shown - start) / turn);
		dots[i + 1] = (struct dot){ shown, measured->list[i].error };
	}
	qsort(dots + 1, count, sizeof(*dots), compare_dots);

	return dots;
}

void draw_curve(const char *path, const char *label, const struct measurements *measured)
{
	double step = scale_apply(measured->scale, 1), turn = measured->table.range;
	double left, right, least = 0, most = 0;
	const char *unit = scale_unit(measured->scale);
	struct dot *dots = sorted_dots(measured);
	int count = measured->table.length;
	struct dot first = dots[1], last = dots[count];
	FILE *script = picture_begin(1);

	if (measured->table.repeats) {
		left = start_of_turn(measured);
		right = left + turn;
		dots[0] = (struct dot){ last.shown - turn, last.error };
		dots[count + 1] = (struct dot){ first.shown + turn, first.error };
	} else {
		double overhang = fmax(1, OVERHANG * (last.shown - first.shown));

		left = first.shown - overhang;
		right = last.shown + overhang;
		dots[0] = (struct dot){ left - overhang, first.error };
		dots[count + 1] = (struct dot){ right + overhang, last.error };
	}

	fputs("$dots << END\n", script);
	for (int i = 0; i < count + 2; i++) {
		fprintf(script, "%.15g %.15g\n", dots[i].shown * step, dots[i].error * step);
		least = fmin(least, dots[i].error);
		most = fmax(most, dots[i].error);
	}
	fputs("END\n", script);

	picture_title(script, format("%s: error, shown - true [%s]", label, unit));
	picture_range(script, least * step, most * step, step);
	fprintf(script, "set xrange [%.15e:%.15e]\nset xlabel 'shown [%s]' offset 0,0.4\n",
		left * step, right * step, unit);
	fputs("set format x '%.12g'\nset xzeroaxis linetype -1\n"
	      "plot $dots with linespoints linestyle 1 pointsize 0.5\n", script);
	picture_end(script, path);
}
