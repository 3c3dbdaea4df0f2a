/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A setting's value in its two forms. A "text" is what people type and read, such as
 * "250.0 mm". A "value" is what the attribute in sysfs shows, such as "2500".
 */
#ifndef SIKO_VALUE_H
#define SIKO_VALUE_H

#include "setting.h"

const char *value_show(struct pool *pool, const struct setting *setting, const char *value,
		       struct scale scale);

/*
 * Turn @text into a value that the axis takes. Return NULL, or what is wrong.
 * A number without a unit is taken for counts only if the text is @in_file.
 */
const char *value_parse(struct pool *pool, const struct siko_axis *axis,
			const struct setting *setting, const char *text, struct scale scale,
			bool in_file, const char **value);
/* Like value_parse(), but check against @available, a list or a range in the form of sysfs. */
const char *value_parse_among(struct pool *pool, const char *available,
			      const struct setting *setting, const char *text, struct scale scale,
			      bool in_file, const char **value);
/* NULL, or a sentence for the user if @text lies between two counts and was parsed to @value */
const char *value_rounding(struct pool *pool, const struct setting *setting, const char *text,
			   const char *value, struct scale scale);
/*
 * Turn a @value in counts of one size into counts of another. Return NULL, or why not.
 * A limit is rounded so that it trips no later, as the driver does. A hysteresis and a speed
 * are rounded up. Any other value is rounded to the nearest count on an encoder, and must fit
 * exactly on a bus sensor.
 */
const char *value_rescale(struct pool *pool, const struct siko_axis *axis,
			  const struct setting *setting, const char *value, struct scale from,
			  struct scale to, const char **result);

#endif
