/* SPDX-License-Identifier: GPL-2.0-only */
/* A table of measured errors as a picture. */
#ifndef SIKOCTL_CURVE_H
#define SIKOCTL_CURVE_H

#include "../../lib/settings/measurements.h"

/* Exits on failure. */
void draw_curve(const char *path, const char *label, const struct measurements *measured);

#endif
