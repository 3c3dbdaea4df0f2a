/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the command line. */
#ifndef SIKOCTL_COMMAND_LINE_H
#define SIKOCTL_COMMAND_LINE_H

#include "command.h"

/*
 * Store the options, set @args to the arguments, and return the command that was named. Exit on bad
 * input, and after --help or --version. @commands ends with NULL.
 */
const struct command *read_command_line(const struct command * const *commands, int argc,
					char **argv, char ***args);

#endif
