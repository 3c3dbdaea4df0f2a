/* SPDX-License-Identifier: GPL-2.0-only */
/* One option: finding it, storing its value, and its line in the help. */
#ifndef SIKOCTL_OPTIONS_H
#define SIKOCTL_OPTIONS_H

#include "command.h"

/* Return the option called @name among @options, or NULL. */
const struct command_option *find_option(const struct command_option *options, const char *name);
/* Exit if @text is not a valid value for @option. */
void store_option(const struct command_option *option, const char *text);
void print_option(const struct command_option *option);

#endif
