/* SPDX-License-Identifier: GPL-2.0-only */
/* The configuration file. sikod.conf, beside this file, explains each name. */
#ifndef SIKOD_CONFIG_H
#define SIKOD_CONFIG_H

#include "../lib/text/units.h"

#define CONFIG_FILE	"/etc/sikoctl/sikod.conf"
#define MOST_SLOTS	128
#define NAME_SIZE	256

/**
 * struct slot - one axis's place in the registers
 * @axis: the axis's label or address, or NULL if the slot is not used
 * @dimension: what the units below measure, or DIMENSIONS if none is given
 * @unit: for the page, JSON and MQTT; NULL for millimetres or degrees
 * @modbus_unit: what 1 in a register is, in display units (such as mm); or 0 for the default
 * @dead_band: MQTT reports a move of up to this size only once a second; in display units
 */
struct slot {
	const char *axis;
	enum dimension dimension;
	const char *unit;
	double modbus_unit;
	double dead_band;
};

/* Where a server listens, or the MQTT broker is. @port is 0 if the file lacks the section. */
struct endpoint {
	const char *address;
	int port;
};

struct config {
	double rate;
	double max_age;		/* in seconds */
	struct slot slots[MOST_SLOTS];
	int slot_count;		/* the number of the last slot that is used */
	struct {
		struct endpoint at;
		bool may_choose_recipe;
	} modbus;
	struct {
		struct endpoint at;
		const char *recipe_token;
	} http;
	struct {
		struct endpoint at;
		const char *prefix, *user, *password, *ca_file;
		double rate;
	} mqtt;
};

/* Return NULL, or what is wrong, with its line number in @line. @pool holds @config's texts. */
const char *config_parse(struct pool *pool, struct config *config, const u8 *bytes, size_t len,
			 int *line);

#endif
