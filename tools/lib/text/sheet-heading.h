/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a column's name from its unit, for sheet.c. */
#ifndef SIKO_SHEET_HEADING_H
#define SIKO_SHEET_HEADING_H

#include "sheet.h"

struct sheet_column heading_split(const struct sheet *sheet, const char *heading);
/* For a cell that has only a unit, such as "mm" or "[mm]", that unit; otherwise NULL */
const char *heading_lone_unit(struct pool *pool, const char *cell);

#endif
