/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Warning of the wrap: the place where an encoder's position jumps to the other end of its range.
 */
#ifndef SIKO_WRAP_H
#define SIKO_WRAP_H

#include "setting.h"

/*
 * If the axis stands near its wrap, return a warning that says what to do. Otherwise return NULL.
 */
const char *wrap_warning(struct pool *pool, const struct siko_axis *axis);

#endif
