/* SPDX-License-Identifier: GPL-2.0-only */
/* The speed of an axis that wraps, from readings so close together that no turn is missed. */
#ifndef SIKOCTL_TURNING_SPEED_H
#define SIKOCTL_TURNING_SPEED_H

#include "../../lib/axis/axis.h"

/* Take about @span for it, and at most 50 ms. Return whether @counts_per_second is known. */
bool measure_turning_speed(struct siko_axis *axis, s64 span, double *counts_per_second);

#endif
