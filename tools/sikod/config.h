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
 * @axis: its label or address, or NULL if the slot is not used
 * @dimension: what the units below measure, or DIMENSIONS if none is given
 * @unit: for the page, JSON and MQTT; NULL for millimetres or degrees
 * @modbus_unit: what 1 in a register is, in display units; or 0 for the default
 * @dead_band: in display units
 */
struct slot {
	const char *axis;
	enum dimension dimension;
	const char *unit;
	double modbus_unit;
	double dead_band;
};

/* @port is 0 unless the file has the section. */
struct endpoint {
	const char *address;
	int port;
};

struct config {
	double rate;
	double max_age;		/* in seconds */
	struct slot slots[MOST_SLOTS];
	int slot_count;		/* up to the last that is used */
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

/* Return NULL, or what is wrong in that @line. The @config's texts are in the @pool. */
const char *config_parse(struct pool *pool, struct config *config, const u8 *bytes, size_t len,
			 int *line);

#endif
