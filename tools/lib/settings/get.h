/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a setting or another attribute so that it can be shown with its unit. */
#ifndef SIKO_GET_H
#define SIKO_GET_H

#include "setting.h"

/**
 * struct attribute_value - what an attribute reads
 * @name: the attribute, as attribute_name() gives it
 * @setting: the setting of that name, or NULL
 * @value: as sysfs shows it; empty for "position"
 * @is_position: the value is a position or a distance, which @counts holds
 * @counts: see @is_position
 * @scale: the axis's scale, if the value is in counts or in counts a second
 * @fault: why "position" could not be read, or NULL
 */
struct attribute_value {
	const char *name;
	const struct setting *setting;
	const char *value;
	bool is_position;
	s64 counts;
	struct scale scale;
	const char *fault;
};

/* Read the attribute @name. For a speed, the axis's scale is read only if @with_unit is set. */
int get_attribute(struct pool *pool, struct siko_axis *axis, const char *name, bool with_unit,
		  struct attribute_value *result);
/* Format the value for people, such as "250.0 mm" or "down". */
const char *get_text(struct pool *pool, const struct attribute_value *result);

#endif
