/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing a recording as CSV on standard output. */
#ifndef SIKOCTL_CSV_H
#define SIKOCTL_CSV_H

#include "column.h"

/* The columns that are added, and the form of numbers and dates */
struct csv_options {
	bool speed;
	bool unwrap;
	bool absolute_time;
	bool own_time;
	bool german;
};

void csv_header(const struct csv_options *options, const struct column *columns, int count);
/* @start is the first row's time, and @epoch what to add to a time to get the date. */
void csv_row(const struct csv_options *options, const struct column *columns, int count, s64 time,
	     s64 start, s64 epoch);

#endif
