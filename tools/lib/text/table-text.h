/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A correction table as text. sysfs has a line "COUNT ERROR" for each point. The settings file
 * has all points in one line, "(0 12, 4096 -30)", so that no point can get lost unnoticed.
 */
#ifndef SIKO_TABLE_TEXT_H
#define SIKO_TABLE_TEXT_H

#include "../pool.h"

#define TABLE_OFF	"off"

/* Take either form, and give that of sysfs as @value. Return NULL, or what is wrong. */
const char *table_parse(struct pool *pool, const char *text, const char **value);
/* These take the form of sysfs. */
const char *table_in_one_line(struct pool *pool, const char *value);
/* For a message: "off", or "2 points, with errors from -30 to 12 counts" */
const char *table_summary(struct pool *pool, const char *value);

#endif
