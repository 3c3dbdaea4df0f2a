// SPDX-License-Identifier: GPL-2.0-only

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
/* What a file held before is not ours to cut off. */
static off_t first_size;

void output_begin(void)
{
	struct stat file;

	if (!fstat(STDOUT_FILENO, &file))
		first_size = file.st_size;
	/* A limit on the file's size is then an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
}

/* A line that ends in "123" for "1234.56" would pass for a position. */
static void cut_off_partial_line(void)
{
	off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR);
	struct stat file;
	char last;
	int fd;

	if (fstat(STDOUT_FILENO, &file) || !S_ISREG(file.st_mode) || file.st_size != end)
		return;

	/* The shell has opened the file for writing only. */
	fd = open("/proc/self/fd/1", O_RDONLY);
	if (fd < 0)
		return;
	while (end > first_size && pread(fd, &last, 1, end - 1) == 1 && last != '\n')
		end--;
	close(fd);

	if (!ftruncate(STDOUT_FILENO, end))
		lseek(STDOUT_FILENO, end, SEEK_SET);
}

/* A write would wait for ever for a reader that has stopped, even after a signal. */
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

/* stdio's buffer then does not fill up in the middle of a line, and a pipe takes it whole. */
bool output_end_line(void)
{
	return (!ferror(stdout) && __fpending(stdout) < PIPE_BUF / 2) || output_flush();
}

void output_end(void)
{
	if (!output_flush())
		errx(EXIT_FAILED, "cannot write the output: %s", failure);
}
