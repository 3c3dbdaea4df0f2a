// SPDX-License-Identifier: GPL-2.0-only
/*
 * long-plot FILE.svg FAILURES LABEL...: draw a million made-up rows, as sikoctl record does,
 * and print the most memory that this took, in MB. Each axis wanders within 100 mm of 0, but
 * for one row at 1000 mm and one at -1000 mm. FAILURES rows, spread evenly, have no position.
 */

#include <math.h>
#include <sys/resource.h>

#include "../../../tools/sikoctl/record/plot.h"

#define ROWS	1000000

static s64 counts_at(int row)
{
	if (row == 123457)
		return 100000;
	if (row == 876541)
		return -100000;

	return 9000 * sin(row / 50000.0) + row % 997;
}

int main(int argc, char **argv)
{
	int count = argc - 3, spacing = ROWS / atoi(argv[2]);
	struct column *columns = calloc(count, sizeof(*columns));
	struct siko_axis *axes = calloc(count, sizeof(*axes));
	const struct scale scale = { LENGTH, 0.01 };
	struct rusage usage;
	struct plot plot;

	for (int i = 0; i < count; i++) {
		snprintf(axes[i].name, VALUE_SIZE, "%s", argv[3 + i]);
		columns[i] = (struct column){ &axes[i], scale, .row = { .scale = scale } };
	}

	plot_begin(&plot, argv[1], columns, count);
	for (int row = 0; row < ROWS; row++) {
		const char *fault = row % spacing == spacing / 2 ? "corrupt" : NULL;
		s64 counts = counts_at(row);

		for (int i = 0; i < count; i++) {
			columns[i].row.fault = fault;
			columns[i].row.counts = counts;
		}
		plot_row(&plot, row / 10000.0);
	}
	plot_end(&plot);

	getrusage(RUSAGE_SELF, &usage);
	printf("%ld\n", usage.ru_maxrss / 1024);

	return 0;
}
