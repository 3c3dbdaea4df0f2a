/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Parsing and checking an encoder's measured scale, which must be near the described scale. */
#ifndef SIKO_ENCODER_SCALE_H
#define SIKO_ENCODER_SCALE_H

#include "setting.h"

/* Turn @text into the value for sysfs, as value_parse() does. Return NULL, or what is wrong. */
const char *encoder_scale_parse(struct pool *pool, const struct siko_axis *axis, const char *text,
				const char **value);
/* The same for a @step in millimetres or degrees. The text of a problem names the likely cause. */
const char *encoder_scale_from_step(struct pool *pool, const struct siko_axis *axis, double step,
				    const char **value);

#endif
