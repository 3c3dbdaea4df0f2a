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

/* Memory that is never freed. When it runs out, sikoctl exits. */
extern struct pool *const forever;
extern volatile sig_atomic_t interrupted;

/*
 * From now on SIGINT, SIGTERM and SIGHUP set "interrupted" and call @also, if given.
 * A SIGHUP that is ignored stays so.
 */
void catch_interrupts(void (*also)(void));
/* Exits. Give it to a pool as its when_exhausted. */
__noreturn void out_of_memory(void);
/* These exit when memory runs out. Nothing is freed in a program this short-lived. */
__printf(1, 2) char *format(const char *text, ...);
void *grow(void *array, size_t count, size_t size);
/* @words as one text, for a value that was typed with a space before its unit */
char *join(char **words);
/* The device file of the tty that the kernel calls @name */
char *tty_path(const char *name);
/* Parse the "ADDRESS=" that @text starts with, and step past it. Exits on failure. */
int parse_address(const char **text);

#endif
