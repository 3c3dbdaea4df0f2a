/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing a snapshot of the state as JSON, or as metrics for Prometheus. */
#ifndef SIKOD_FORMATS_H
#define SIKOD_FORMATS_H

#include <stdio.h>

#include "state.h"

/* json.c. Each function prints one object: the axis at @index, the recipe, or everything. */
void json_print_axis(FILE *out, const struct snapshot *snapshot, int index);
void json_print_recipe(FILE *out, const struct snapshot *snapshot);
void json_print_all(FILE *out, const struct snapshot *snapshot, bool may_choose_recipe);

/* metrics.c, for Prometheus */
void metrics_print(FILE *out, const struct snapshot *snapshot);

#endif
