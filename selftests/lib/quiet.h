/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping a library's needless messages off standard error. */
#ifndef QUIET_H
#define QUIET_H

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Send standard error to /dev/null. Pass the result to quiet_end(). */
static inline int quiet_begin(void)
{
	int saved = dup(STDERR_FILENO), null = open("/dev/null", O_WRONLY);

	dup2(null, STDERR_FILENO);
	close(null);

	return saved;
}

/* Restore standard error. This leaves errno as it is. */
static inline void quiet_end(int saved)
{
	int error = errno;

	dup2(saved, STDERR_FILENO);
	close(saved);
	errno = error;
}

#endif
