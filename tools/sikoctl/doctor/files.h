/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading sysfs, where a missing file is not an error. */
#ifndef SIKOCTL_DOCTOR_FILES_H
#define SIKOCTL_DOCTOR_FILES_H

#include "../../lib/context.h"

bool exists(const char *path);
/* Return the length, which is 0 for a missing file; @text ends with a NUL. */
size_t read_file(const char *path, char text[VALUE_SIZE]);
/* The paths that match the shell's @pattern. The list ends with NULL. */
char **paths_like(const char *pattern);

#endif
