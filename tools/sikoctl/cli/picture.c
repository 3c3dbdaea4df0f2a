// SPDX-License-Identifier: GPL-2.0-only
/* Running gnuplot to make the SVG file of --plot. */

#include <libgen.h>
#include <math.h>
#include <spawn.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../../lib/text/quote.h"
#include "picture.h"

#define WIDTH		900
#define PANEL_HEIGHT	280
/* U+2060, which has no width */
#define WORD_JOINER	"\u2060"

static FILE *scratch_file(void)
{
	FILE *file = fdopen(memfd_create("plot", 0), "w+");

	if (!file)
		err(EXIT_FAILED, "--plot needs a temporary file");

	return file;
}

/* gnuplot writes to a descriptor, because a file name in the script could pass for a command. */
static void run_gnuplot(FILE *script, FILE *picture)
{
	char name[] = "gnuplot", *arguments[] = { name, NULL };
	posix_spawn_file_actions_t actions;
	int status, error;
	pid_t child;

	if (fflush(script) || ferror(script))
		err(EXIT_FAILED, "--plot cannot write its temporary file");
	rewind(script);

	/* The script is UTF-8. gnuplot would warn about that in a board's usual C locale. */
	setenv("LC_ALL", "C.UTF-8", 1);
	/* gnuplot does not check its writes, so let SIGXFSZ kill it at a file size limit. */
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

void picture_check(const char *path)
{
	if (strcasecmp(strrchr(path, '.') ?: "", ".svg"))
		errx(EXIT_USAGE, "--plot takes a FILE.svg, not '%s'", printable(forever, path));
	if (access(dirname(format("%s", path)), W_OK))
		err(EXIT_FAILED, "%s", path);

	run_gnuplot(scratch_file(), scratch_file());
}

FILE *picture_begin(int panels)
{
	FILE *script = scratch_file();

	fprintf(script, "set terminal svg size %d,%d noenhanced background 'white'\n", WIDTH,
		PANEL_HEIGHT * panels + 40);
	fputs("set encoding utf8\nunset key\nset grid\nset lmargin 12\nset rmargin 4\n"
	      "set format y '%.12g'\n"
	      "set style line 1 linecolor '#1f5fa8' linewidth 1.5 pointtype 7 pointsize 0.15\n",
	      script);

	return script;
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

void picture_title(FILE *script, const char *title)
{
	fprintf(script, "set title %s offset 0,-0.7\n", quote_title(title));
}

void picture_range(FILE *script, double least, double most, double step)
{
	double margin = fmax((most - least) / 8, 2 * step);

	fprintf(script, "set yrange [%.15e:%.15e]\n", least - margin, most + margin);
}

void picture_end(FILE *script, const char *path)
{
	FILE *picture = scratch_file();
	char *bytes;
	off_t len;

	run_gnuplot(script, picture);

	len = lseek(fileno(picture), 0, SEEK_END);
	bytes = mmap(NULL, len, PROT_READ, MAP_PRIVATE, fileno(picture), 0);
	if (bytes == MAP_FAILED)
		errx(EXIT_FAILED, "gnuplot has drawn nothing");
	errno = -write_atomically(path, bytes, len);
	if (errno)
		err(EXIT_FAILED, "%s", path);
}
