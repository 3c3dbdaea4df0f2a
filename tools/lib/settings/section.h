/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Putting an axis's settings into its section of a settings file in memory. */
#ifndef SIKO_SECTION_H
#define SIKO_SECTION_H

#include "store.h"

/*
 * Return NULL, or why the section was not updated. @calibrated says that the user has just set the
 * zero point. The new zero point then replaces the saved one, even if its value is 0.
 */
const char *section_update(struct store *store, const struct siko_axis *axis, bool calibrated);

#endif
