/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Comparing the active recipe with the file that it was loaded from. */
#ifndef SIKO_RECIPE_LOAD_H
#define SIKO_RECIPE_LOAD_H

#include "file.h"

/*
 * Return a sentence for the user if the @active recipe has been changed in @file or removed from
 * it, and otherwise NULL. Call recipe_file_check() first.
 */
const char *recipe_outdated(const struct recipe_file *file, const struct recipe *active);

#endif
