/* SPDX-License-Identifier: GPL-2.0-only */
/* Exit codes, memory and signals, for every command. */
#ifndef SIKOCTL_SUPPORT_H
#define SIKOCTL_SUPPORT_H

#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/clock.h"
#include "../../lib/pool.h"

enum exit_code {
	EXIT_OK,
	EXIT_FAILED,	/* a device, port or file did not do what was asked */
	EXIT_USAGE,	/* bad input; nothing was changed */
	EXIT_FAULTS,	/* the command ran, and found faults */
};

/* A pool whose memory is never freed. If memory runs out, sikoctl exits. */
extern struct pool *const forever;
extern volatile sig_atomic_t interrupted;

/*
 * After this call, SIGINT, SIGTERM and SIGHUP set "interrupted" and call @also, unless that is
 * NULL. If SIGHUP is being ignored, it stays ignored.
 */
void catch_interrupts(void (*also)(void));
/* Print a message and exit. This serves as a pool's when_exhausted. */
__noreturn void out_of_memory(void);
/* Like asprintf() and reallocarray(), but these functions exit when memory runs out. */
__printf(1, 2) char *format(const char *text, ...);
void *grow(void *array, size_t count, size_t size);
/* Join @words with spaces, for a value that was typed as two words, such as 12.5 mm. */
char *join(char **words);
/* The device file of the tty that the kernel calls @name */
char *tty_path(const char *name);
/* Parse the "ADDRESS=" that @text starts with, and step past it. Exits on failure. */
int parse_address(const char **text);

#endif
