/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines for a Raspberry Pi's config.txt that say the same as an overlay. */
#ifndef SIKOCTL_CONFIG_TXT_H
#define SIKOCTL_CONFIG_TXT_H

#include <stdbool.h>
#include <stddef.h>

#include "ports.h"

/* The firmware ignores the rest of a longer line. */
#define CONFIG_TXT_LINE_LIMIT	98

/* Start with all zeros. */
struct config_txt {
	const char *lines;
	size_t column;
	bool too_long;	/* some parameter fits no line */
};

/* Begin a dtoverlay line. The parameters that follow belong to it. */
void config_txt_overlay(struct config_txt *config, const char *overlay, const char *port);
/* @value is NULL for a flag. */
void config_txt_parameter(struct config_txt *config, const char *name, const char *value);
/* Tell the user the lines and the wiring, on standard error. */
void config_txt_show(const struct config_txt *config, const struct pi_port *port);

#endif
