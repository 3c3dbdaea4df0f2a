/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing a table of measured errors. */
#ifndef SIKOCTL_CURVE_H
#define SIKOCTL_CURVE_H

#include "../../lib/settings/measurements.h"

/* Exits on failure. */
void draw_curve(const char *path, const char *label, const struct measurements *measured);

#endif
