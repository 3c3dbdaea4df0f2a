/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Replacing a file so that a crash leaves either the old one or the new one. */
#ifndef TOOLS_ATOMIC_FILE_H
#define TOOLS_ATOMIC_FILE_H

#include <stddef.h>

/* Returns 0 or a negative errno. */
int write_atomically(const char *path, const char *text, size_t len);

#endif
