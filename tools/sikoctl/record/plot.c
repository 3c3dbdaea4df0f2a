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
/* A long recording uses at least half of its slices, which is about one for each pixel. */
#define MOST_SLICES	1024
#define FEWEST_SLICES	16
/* What the picture may take, and what gnuplot writes for an empty panel and for a slice */
#define PICTURE_BYTES	1900000
#define PANEL_BYTES	20000
#define SLICE_BYTES	340
/* U+2060, which has no width */
#define WORD_JOINER	"\u2060"

static FILE *scratch_file(void)
{
	FILE *file = fdopen(memfd_create("plot", 0), "w+");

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
	/* gnuplot does not check its writes, so a size limit has to kill it. */
	signal(SIGXFSZ, SIG_DFL);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
	error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	signal(SIGXFSZ, SIG_IGN);

	if (error)
		errx(EXIT_FAILED, "--plot needs gnuplot, which Debian has as gnuplot-nox: %s",
		     strerror(error));
	if (waitpid(child, &status, 0) < 0 || status)
		errx(EXIT_FAILED, "gnuplot has failed, so there is no picture");
}

void plot_begin(struct plot *plot, const char *path, const struct column *columns, int count)
{
	int affordable = (PICTURE_BYTES / count - PANEL_BYTES) / SLICE_BYTES;
	int room = fmax(FEWEST_SLICES, fmin(MOST_SLICES, affordable / 2 * 2));

	if (strcasecmp(strrchr(path, '.') ?: "", ".svg"))
		errx(EXIT_USAGE, "--plot takes a FILE.svg, not '%s'", printable(forever, path));
	if (access(dirname(format("%s", path)), W_OK))
		err(EXIT_FAILED, "%s", path);

	run_gnuplot(scratch_file(), scratch_file());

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

/*
 * gnuplot misreads an apostrophe that starts a text or follows another apostrophe. It copies
 * the other sequences here into the picture as they are, and XML allows none of them.
 */
static const char *quote_title(const char *text)
{
	static const char * const cures[][2] = {
		{ "''", "'" WORD_JOINER "'" },
		{ "]]>", "]]" WORD_JOINER ">" },
		{ "&#", "&" WORD_JOINER "#" },
		{ "\xef\xbf\xbe", "?" },
		{ "\xef\xbf\xbf", "?" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cures); i++) {
		for (const char *at; (at = strstr(text, cures[i][0]));)
			text = format("%.*s%s%s", (int)(at - text), text, cures[i][1],
				      at + strlen(cures[i][0]));
	}

	return quote_gnuplot(forever, format("%s%s", *text == '\'' ? WORD_JOINER : "", text));
}

static void write_point(FILE *script, struct point point)
{
	fprintf(script, "%.6f %.15g NaN\n", point.seconds, point.value);
}

/*
 * A line has a time, a position and the height of a cross, of which one is NaN. gnuplot breaks
 * the curve at such a position, so a slice's cross comes first and leaves its peaks joined.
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
	double least = NAN, most = NAN, margin;

	for (int i = 0; i < outline->count; i++) {
		least = fmin(least, outline->slices[i].lowest.value);
		most = fmax(most, outline->slices[i].highest.value);
	}
	least = isnan(least) ? 0 : least;
	most = fmax(least, most);
	margin = fmax((most - least) / 8, 2 * step);
	fprintf(script, "set yrange [%.15e:%.15e]\n", least - margin, most + margin);
}

static void write_panel(FILE *script, const struct plot *plot, int index)
{
	const struct column *column = &plot->columns[index];
	const struct outline *outline = &plot->outlines[index];
	const char *title = format("%s [%s]", column->axis->name, scale_unit(column->scale));

	fputs("$rows << END\n", script);
	for (int i = 0; i < outline->count; i++)
		write_slice(script, &outline->slices[i]);
	fprintf(script, "END\nset title %s offset 0,-0.7\n", quote_title(title));
	write_range(script, outline, scale_apply(column->scale, 1));
	if (index == plot->count - 1)
		fputs("set xlabel 'time [s]; red crosses: rows without a position' offset 0,0.4\n",
		      script);
	fputs("plot $rows using 1:($2) with linespoints linestyle 1, ", script);
	fputs("$rows using 1:($3) axes x1y2 with points linestyle 2\n", script);
}

void plot_end(struct plot *plot)
{
	FILE *script = scratch_file(), *picture = scratch_file();
	char *bytes;
	off_t len;

	fprintf(script, "set terminal svg size %d,%d noenhanced background 'white'\n", WIDTH,
		PANEL_HEIGHT * plot->count + 40);
	fputs("set encoding utf8\nunset key\nset grid\nset lmargin 12\nset rmargin 4\n"
	      "set format y '%.12g'\nset y2range [0:1]\n"
	      "set style line 1 linecolor '#1f5fa8' linewidth 1.5 pointtype 7 pointsize 0.15\n"
	      "set style line 2 linecolor 'red' pointtype 2 pointsize 0.7\n", script);
	fprintf(script, "set xrange [0:%.6f]\nset multiplot layout %d,1\n",
		fmax(plot->seconds, 0.001), plot->count);
	for (int i = 0; i < plot->count; i++)
		write_panel(script, plot, i);
	fputs("unset multiplot\n", script);
	run_gnuplot(script, picture);

	len = lseek(fileno(picture), 0, SEEK_END);
	bytes = mmap(NULL, len, PROT_READ, MAP_PRIVATE, fileno(picture), 0);
	if (bytes == MAP_FAILED)
		errx(EXIT_FAILED, "gnuplot has drawn nothing");
	errno = -write_atomically(plot->path, bytes, len);
	if (errno)
		err(EXIT_FAILED, "%s", plot->path);
}
