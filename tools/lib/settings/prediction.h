/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What an axis would read after a restore, for a dry run. */
#ifndef SIKO_PREDICTION_H
#define SIKO_PREDICTION_H

#include "plan.h"

/* As in "5.15 mm", or "not known in advance" */
const char *predict_position(const struct plan *plan);

#endif
