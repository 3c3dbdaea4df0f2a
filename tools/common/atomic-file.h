/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Replacing a file so that a crash leaves either the old one or the new one. */
#ifndef TOOLS_ATOMIC_FILE_H
#define TOOLS_ATOMIC_FILE_H

#include <stddef.h>

/*
 * Replace the file at @path with @text. An existing file keeps its permissions. If @path is a
 * symbolic link, the file that it points to is replaced. Return 0 or a negative errno.
 */
int write_atomically(const char *path, const char *text, size_t len);
/*
 * Like write_atomically(), but give the file the permissions @mode. A symbolic link at @path is
 * replaced and not followed, so this is safe in a folder that other users can write.
 */
int write_with_mode(const char *path, int mode, const char *text, size_t len);

#endif
