/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Putting an axis's settings into its section of a settings file in memory. */
#ifndef SIKO_SECTION_H
#define SIKO_SECTION_H

#include "store.h"

/*
 * Return NULL, or why the section stays as it is. @calibrated says that the user has just
 * set the zero point, so that it may replace the stored one whatever its value.
 */
const char *section_update(struct store *store, const struct siko_axis *axis, bool calibrated);

#endif
