/* SPDX-License-Identifier: GPL-2.0-only */
/* The options --pitch, --gear and --travel. A text may be NULL, and a bad one ends sikoctl. */
#ifndef SIKOCTL_SCAN_MECHANICS_H
#define SIKOCTL_SCAN_MECHANICS_H

#include "../finder/report.h"

struct gearing parse_gearing(const char *pitch, const char *gear);
/* @text is how far the axis moves, and the result is how far that moves the encoder. */
struct travel parse_travel(const char *text, struct gearing gearing);

#endif
