/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Warning of the place where an encoder's position jumps to the other end of its range. */
#ifndef SIKO_WRAP_H
#define SIKO_WRAP_H

#include "setting.h"

/* NULL, or a sentence with the cure if the axis now stands near that place */
const char *wrap_warning(struct pool *pool, const struct siko_axis *axis);

#endif
