// SPDX-License-Identifier: GPL-2.0-only
#include <libgen.h>
#include <math.h>
#include <spawn.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../../lib/text/quote.h"
#include "plot.h"

#define WIDTH		900
#define PANEL_HEIGHT	280

static FILE *scratch_file(void)
{
	FILE *file = tmpfile();

	if (!file)
		err(EXIT_FAILED, "--plot needs a temporary file");

	return file;
}

/* No file's name goes into the script, where it could be taken for a command. */
static void run_gnuplot(FILE *script, FILE *picture)
{
	char name[] = "gnuplot", *arguments[] = { name, NULL };
	posix_spawn_file_actions_t actions;
	int status, error;
	pid_t child;

	if (fflush(script) || ferror(script))
		err(EXIT_FAILED, "--plot cannot write its temporary file");
	rewind(script);

	/* The script is UTF-8, of which gnuplot warns in a board's usual C locale. */
	setenv("LC_ALL", "C.UTF-8", 1);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
	error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
	posix_spawn_file_actions_destroy(&actions);

	if (error)
		errx(EXIT_FAILED, "--plot needs gnuplot, which Debian has as gnuplot-nox: %s",
		     strerror(error));
	if (waitpid(child, &status, 0) < 0 || status)
		errx(EXIT_FAILED, "gnuplot has failed, so there is no picture");
}

void plot_begin(struct plot *plot, const char *path, const struct column *columns, int count)
{
	if (strcasecmp(strrchr(path, '.') ?: "", ".svg"))
		errx(EXIT_USAGE, "--plot takes a FILE.svg, not '%s'", printable(forever, path));
	if (access(dirname(format("%s", path)), W_OK))
		err(EXIT_FAILED, "%s", path);

	*plot = (struct plot){ path, columns, count, scratch_file() };
	run_gnuplot(plot->script, scratch_file());

	plot->least = grow(NULL, count, sizeof(double));
	plot->most = grow(NULL, count, sizeof(double));
	for (int i = 0; i < count; i++) {
		plot->least[i] = NAN;
		plot->most[i] = NAN;
	}
	fputs("$rows << END\n", plot->script);
}

/* Each axis has two columns, of which one is NaN: its position, and a mark for none. */
void plot_row(struct plot *plot, double seconds)
{
	plot->seconds = seconds;
	fprintf(plot->script, "%.6f", seconds);
	for (int i = 0; i < plot->count; i++) {
		const struct column *column = &plot->columns[i];
		double value = scale_apply(column->row.scale, column->row.counts);

		if (column->row.fault) {
			fputs(" NaN 0.05", plot->script);
			continue;
		}
		fprintf(plot->script, " %.*f NaN", scale_decimals(column->row.scale), value);
		plot->least[i] = fmin(plot->least[i], value);
		plot->most[i] = fmax(plot->most[i], value);
	}
	fputc('\n', plot->script);
}

static void write_panel(const struct plot *plot, int index)
{
	const struct column *column = &plot->columns[index];
	double least = isnan(plot->least[index]) ? 0 : plot->least[index];
	double most = fmax(least, plot->most[index]);
	double margin = fmax((most - least) / 8, 2 * scale_apply(column->scale, 1));

	fprintf(plot->script, "set title %s offset 0,-0.7\n",
		quote_gnuplot(forever,
			      format("%s [%s]", column->axis->name, scale_unit(column->scale))));
	fprintf(plot->script, "set yrange [%.15e:%.15e]\n", least - margin, most + margin);
	if (index == plot->count - 1)
		fputs("set xlabel 'time [s]; red crosses: rows without a position' offset 0,0.4\n",
		      plot->script);
	fprintf(plot->script, "plot $rows using 1:($%d) with linespoints linestyle 1, ",
		2 + 2 * index);
	fprintf(plot->script, "$rows using 1:($%d) axes x1y2 with points linestyle 2\n",
		3 + 2 * index);
}

void plot_end(struct plot *plot)
{
	FILE *picture = scratch_file();
	char *bytes;
	off_t len;

	fprintf(plot->script, "END\nset terminal svg size %d,%d noenhanced background 'white'\n",
		WIDTH, PANEL_HEIGHT * plot->count + 40);
	fputs("set encoding utf8\nunset key\nset grid\nset lmargin 12\nset rmargin 4\n"
	      "set format y '%.12g'\nset y2range [0:1]\n"
	      "set style line 1 linecolor '#1f5fa8' linewidth 1.5 pointtype 7 pointsize 0.15\n"
	      "set style line 2 linecolor 'red' pointtype 2 pointsize 0.7\n", plot->script);
	fprintf(plot->script, "set xrange [0:%.6f]\nset multiplot layout %d,1\n",
		fmax(plot->seconds, 0.001), plot->count);
	for (int i = 0; i < plot->count; i++)
		write_panel(plot, i);
	fputs("unset multiplot\n", plot->script);
	run_gnuplot(plot->script, picture);

	len = lseek(fileno(picture), 0, SEEK_END);
	bytes = mmap(NULL, len, PROT_READ, MAP_PRIVATE, fileno(picture), 0);
	if (bytes == MAP_FAILED)
		errx(EXIT_FAILED, "gnuplot has drawn nothing");
	errno = -write_atomically(plot->path, bytes, len);
	if (errno)
		err(EXIT_FAILED, "%s", plot->path);
}
