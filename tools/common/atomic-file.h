/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Replacing a file so that a crash leaves either the old one or the new one. */
#ifndef TOOLS_ATOMIC_FILE_H
#define TOOLS_ATOMIC_FILE_H

#include <stddef.h>

/*
 * A file that exists keeps its permissions, and a symbolic link to it stays a link.
 * Return 0 or a negative errno.
 */
int write_atomically(const char *path, const char *text, size_t len);
/* The same with these permissions. It follows no link, so it suits a folder that others write. */
int write_with_mode(const char *path, int mode, const char *text, size_t len);

#endif
