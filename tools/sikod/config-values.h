/* SPDX-License-Identifier: GPL-2.0-only */
/* The kinds of value in the configuration file, for config.c. */
#ifndef SIKOD_CONFIG_VALUES_H
#define SIKOD_CONFIG_VALUES_H

#include "config.h"

/* One value of the file. @slot is NULL outside a slot's section. */
struct value {
	struct pool *pool;
	const char *text;
	struct slot *slot;
};

/* A parser stores the value in @field, and returns NULL or what is wrong with the value. */
typedef const char *value_parser(const struct value *value, void *field);

/* For these parsers, @field points to a const char *. */
value_parser parse_text, parse_ip_address, parse_token, parse_prefix, parse_unit, parse_path;
/* For these parsers, @field points to a double. */
value_parser parse_rate, parse_age, parse_step, parse_dead_band;
/* @field points to an int for a port, and to a bool for a switch. */
value_parser parse_port, parse_switch;

#endif
