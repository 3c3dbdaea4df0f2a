/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_PI_FIRMWARE_H
#define RIG_PI_FIRMWARE_H

#include <err.h>
#include <libfdt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PATH_SIZE	512

/* Pass on a result of libfdt, but exit if it is an error. */
static inline int must(int result, const char *subject)
{
	if (result < 0)
		errx(1, "%s: %s", subject, fdt_strerror(result));

	return result;
}

/* Obey NAME or NAME=VALUE, by what the overlay's __overrides__ says of that name. */
void apply_parameter(void *overlay, char *parameter);

#endif
