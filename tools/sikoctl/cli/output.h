/* SPDX-License-Identifier: GPL-2.0-only */
/* Standard output that ends with a whole line, even on a full disk. */
#ifndef SIKOCTL_OUTPUT_H
#define SIKOCTL_OUTPUT_H

#include "support.h"

/* Call before anything is printed. */
void output_begin(void);
/* Write what has been printed. Return false if that fails, or if it has failed before. */
bool output_flush(void);
/* Like output_flush(), but write only when enough text has gathered. Call it after each line. */
bool output_end_line(void);
/* Exits unless everything has been written. */
void output_end(void);

#endif
