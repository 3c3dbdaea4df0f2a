/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holding the active recipe against the file that it was loaded from. */
#ifndef SIKO_RECIPE_LOAD_H
#define SIKO_RECIPE_LOAD_H

#include "file.h"

/* NULL, or a sentence that says how the checked @file no longer has the @active recipe */
const char *recipe_outdated(const struct recipe_file *file, const struct recipe *active);

#endif
