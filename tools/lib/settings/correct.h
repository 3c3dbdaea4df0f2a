/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Giving an encoder a table of measured errors, or taking it away. */
#ifndef SIKO_CORRECT_H
#define SIKO_CORRECT_H

#include "call.h"
#include "measurements.h"

/*
 * Like siko_correct(). With a @path, @measured receives the table and the rows that it came from.
 */
int correct_axis(struct call *call, struct siko_axis *axis, const char *path,
		 struct measurements *measured);

#endif
