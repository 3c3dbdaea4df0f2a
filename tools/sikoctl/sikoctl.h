/* SPDX-License-Identifier: GPL-2.0-only */
/* What all of sikoctl's commands share. */
#ifndef SIKOCTL_H
#define SIKOCTL_H

#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../common/clock.h"
#include "../lib/pool.h"

#define SETTINGS_FILE	"/etc/sikoctl/settings.conf"

enum exit_code {
	EXIT_OK,
	EXIT_FAILED,	/* a device, port or file did not do what was asked */
	EXIT_USAGE,	/* bad input; nothing was changed */
	EXIT_FAULTS,	/* the command ran, and found faults */
};

struct options {
	const char *uri;
	const char *device;
	const char *overlay;
	const char *model;
	const char *travel;
	const char *plot;
	const char *labels[31];
	int label_count;
	bool json;
	bool dry_run;
	bool yes;
	bool save;
	bool wait;
	bool boot;
	bool force;
	bool keep_zero;
	bool speed;
	bool unwrap;
	bool absolute_time;
	bool own_time;
	bool german;
	/* 0 where not given */
	s64 count;
	double seconds;
	double rate;
	double interval;
	int timeout_ms;
	int reply_gap_us;
	int clock_hz;
};

extern struct options options;
/* Memory that is never freed. When it runs out, sikoctl exits. */
extern struct pool *const forever;
extern volatile sig_atomic_t interrupted;

/* From now on SIGINT, SIGTERM and SIGHUP set "interrupted" and call @also, if given. */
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

/* Each gets its arguments, ended by NULL, and returns an exit code. */
int command_list(char **args);
int command_get(char **args);
int command_set(char **args);
int command_calibrate(char **args);
int command_watch(char **args);
int command_record(char **args);
int command_save(char **args);
int command_restore(char **args);
int command_scan(char **args);
int command_survey(char **args);
int command_attach(char **args);
int command_service(char **args);
int command_doctor(char **args);

#endif
