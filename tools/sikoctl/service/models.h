/* SPDX-License-Identifier: GPL-2.0-only */
/* The service protocols of the four devices, as data. */
#ifndef SIKOCTL_SERVICE_MODELS_H
#define SIKOCTL_SERVICE_MODELS_H

#include "../../common/types.h"

struct service_model {
	const char *name;
	const char *type;	/* a part of the device's reply to A0 */
	const char *variant;	/* how its reply to A2 starts; NULL if A0 is enough */
	double count_mm;	/* one count in mm; 0 if that depends on settings */
	int no_position;	/* the number that it sends when it has no position, or 0 */
};

enum service_kind {
	SERVICE_TEXT,
	SERVICE_NUMBER,
	SERVICE_POSITION,	/* a number that takes a unit */
	SERVICE_CHOICE,
	SERVICE_REGISTER,	/* hexadecimal, with a name for each bit */
	SERVICE_MEMORY,		/* @read is a printf format for the addresses 0 to @max */
	SERVICE_ACTION,
	SERVICE_DANGER,		/* an action that the user must confirm */
};

/**
 * struct service_choice - one value of a setting, or one bit of a register
 * @name: as the user types it
 * @value: what the device then reads, or the bit's number
 * @command: sets this value; NULL if the setting is a bit of the AEA111/1's register 0
 * @alias: what a device may read in place of @value, or NULL
 * @other_command: a second command for a device that does not take @command, or NULL
 */
struct service_choice {
	const char *name;
	int value;
	const char *command;
	const char *alias;
	const char *other_command;
};

struct service_item {
	unsigned long models;	/* a bit for each row of service_models[] */
	const char *name;
	enum service_kind kind;
	const char *read;
	const char *write;	/* the command; a printf format if it takes a number */
	int min, max;
	const struct service_choice *choices;	/* the last has no name */
	int mask;		/* the item's bits in the reply to @read, or 0 for all */
};

/* Both end with a row that has no name. */
extern const struct service_model service_models[];
extern const struct service_item service_items[];

#endif
