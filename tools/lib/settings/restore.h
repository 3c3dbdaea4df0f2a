/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The two steps of siko_restore(), for a program that reads the file in its own way. */
#ifndef SIKO_RESTORE_H
#define SIKO_RESTORE_H

#include "selection.h"
#include "store.h"

/*
 * Read the settings from @file, or from the store's path if @file is NULL. Damage is a failure
 * here only if the whole file is to be restored, rather than @some_axes.
 */
int restore_load(struct store *store, FILE *file, bool some_axes);
/*
 * Plan every change, and only then make any. Return how many settings were changed.
 * @lost_limits gets the number of limits that had to be switched off.
 */
int restore_axes(struct store *store, const struct selection *selection, int *lost_limits);

#endif
