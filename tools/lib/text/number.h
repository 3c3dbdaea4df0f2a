/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Numbers with a decimal point, even in a program whose locale has a decimal comma. */
#ifndef SIKO_NUMBER_H
#define SIKO_NUMBER_H

#include "../pool.h"

/* Like atof() */
double number_parse(const char *text);
/* Like "%.*f" */
char *number_format(struct pool *pool, int decimals, double value);
/* Cut off needless decimals, in place: "1.50" becomes "1.5", and "10.0" becomes "10". */
char *number_shorten(char *number);
/* Format @value with at most @digits significant digits, and without an exponent. */
char *number_significant(struct pool *pool, int digits, double value);

#endif
