/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The skew of a row is the time between the latches of its positions. */
#ifndef SIKO_SKEW_H
#define SIKO_SKEW_H

#include "../../common/clock.h"
#include "../context.h"

/* Latches for one tick or trigger count as one instant if they are this close. */
#define USUAL_SKEW	(250 * US)

/* Whether the present row's readings at those indices are of one instant */
bool skew_is_one_instant(const struct siko_stream *stream, size_t first, size_t second);
/* If the row's positions were not latched together, count the row. Warn the first time. */
void skew_check_row(struct siko_stream *stream);

#endif
