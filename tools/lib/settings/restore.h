/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two steps of siko_restore(), for a program that reads the file in its own way. */
#ifndef SIKO_RESTORE_H
#define SIKO_RESTORE_H

#include "selection.h"
#include "store.h"

/*
 * Read the settings from @file, or from the store's path if @file is NULL. A damaged file is a
 * failure here, unless this is the restore at boot or only @some_axes are to be restored.
 */
int restore_load(struct store *store, FILE *file, bool some_axes);
/*
 * Plan the changes for all axes, and only then write. Return how many settings were changed. The
 * number of limits that had to be switched off is added to @lost_limits.
 */
int restore_axes(struct store *store, const struct selection *selection, int *lost_limits);

#endif
