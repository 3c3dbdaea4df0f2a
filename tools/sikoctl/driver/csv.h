/* SPDX-License-Identifier: GPL-2.0-only */
/* A recording's rows on standard output. */
#ifndef SIKOCTL_CSV_H
#define SIKOCTL_CSV_H

#include "column.h"

void csv_header(const struct column *columns, int count);
/* @start is the first row's time, and @epoch what to add to a time to get the date. */
void csv_row(const struct column *columns, int count, s64 time, s64 start, s64 epoch);

#endif
