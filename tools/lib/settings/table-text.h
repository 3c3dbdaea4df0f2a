/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A correction table as text. sysfs has a line "COUNT ERROR" for each point. The settings file
 * has all points in one line, "(0 12, 4096 -30)", so that no point can get lost unnoticed.
 */
#ifndef SIKO_TABLE_TEXT_H
#define SIKO_TABLE_TEXT_H

#include "../../../drivers/portable/correction.h"
#include "setting.h"

/* Parse either form of @text. Return NULL, or why the axis would refuse that table. */
const char *table_parse(struct pool *pool, const struct siko_axis *axis, const char *text,
			struct correction *table);
/* The same, giving the table's @value as sysfs shows it */
const char *table_parse_value(struct pool *pool, const struct siko_axis *axis, const char *text,
			      const char **value);
/* For the two functions below, @value is in the form of sysfs. */
const char *table_in_one_line(struct pool *pool, const char *value);
/* For a message: "off", or "2 points (errors from -30 to 12 counts)" */
const char *table_summary(struct pool *pool, const char *value);

#endif
