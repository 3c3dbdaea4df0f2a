// SPDX-License-Identifier: GPL-2.0-only
/* Flushing standard output, and removing half a line if a write fails. */

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"

/* How long a pipe may stay full once sikoctl has been told to end */
#define PATIENCE_MS	1000

/* Why the first write failed, or NULL */
static const char *failure;
/* The output file's size at the start. What the file held before must not be cut off. */
static off_t first_size;

void output_begin(void)
{
	struct stat file;

	if (!fstat(STDOUT_FILENO, &file))
		first_size = file.st_size;
	/* Reaching a limit on the file's size then gives an error, as a full disk does. */
	signal(SIGXFSZ, SIG_IGN);
}

/*
 * After a failed write, remove the last line if it is incomplete. A line that ends in "123" instead
 * of "1234.56" would pass for a position.
 */
static void cut_off_partial_line(void)
{
	off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR);
	struct stat file;
	char last;
	int fd;

	if (fstat(STDOUT_FILENO, &file) || !S_ISREG(file.st_mode) || file.st_size != end)
		return;

	/* The shell has opened the file for writing only, so open it again to read it. */
	fd = open("/proc/self/fd/1", O_RDONLY);
	if (fd < 0)
		return;
	while (end > first_size && pread(fd, &last, 1, end - 1) == 1 && last != '\n')
		end--;
	close(fd);

	if (!ftruncate(STDOUT_FILENO, end))
		lseek(STDOUT_FILENO, end, SEEK_SET);
}

/*
 * Wait until the output can take data. Return false if it stays full after a signal. A plain write
 * would block for ever on a pipe whose reader has stopped.
 */
static bool wait_for_room(void)
{
	struct pollfd output = { STDOUT_FILENO, POLLOUT };

	while (__fpending(stdout) && poll(&output, 1, PATIENCE_MS) < 1) {
		if (interrupted)
			return poll(&output, 1, PATIENCE_MS) > 0;
	}

	return true;
}

/* Return NULL, or why the output could not be written. */
static const char *try_to_flush(void)
{
	if (!ferror(stdout) && !wait_for_room())
		return "nothing reads it";

	return ferror(stdout) || fflush(stdout) ? strerror(errno ?: EIO) : NULL;
}

bool output_flush(void)
{
	failure = failure ?: try_to_flush();
	if (!failure)
		return true;

	__fpurge(stdout);
	cut_off_partial_line();

	return false;
}

/*
 * Flush at the end of a line, before stdio's buffer can fill up in the middle of a line. A pipe
 * takes a write of up to PIPE_BUF bytes in one piece.
 */
bool output_end_line(void)
{
	return (!ferror(stdout) && __fpending(stdout) < PIPE_BUF / 2) || output_flush();
}

void output_end(void)
{
	if (!output_flush())
		errx(EXIT_FAILED, "cannot write the output: %s", failure);
}
