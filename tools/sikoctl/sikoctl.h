/* SPDX-License-Identifier: GPL-2.0-only */
/* What the commands that use the drivers share. */
#ifndef SIKOCTL_H
#define SIKOCTL_H

#include "cli/support.h"

struct options {
	const char *uri;
	const char *device;
	const char *plot;
	bool json;
	bool dry_run;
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
	double count;
	double seconds;
	double rate;
	double interval;
};

extern struct options options;

/* Each gets its arguments, ended by NULL, and returns an exit code. */
int command_list(char **args);
int command_get(char **args);
int command_set(char **args);
int command_calibrate(char **args);
int command_watch(char **args);
int command_record(char **args);
int command_save(char **args);
int command_restore(char **args);
int command_doctor(char **args);

#endif
