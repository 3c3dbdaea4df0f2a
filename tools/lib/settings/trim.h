/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Trimming: finding an encoder's scale from the calibrated place and a second known place. */
#ifndef SIKO_TRIM_H
#define SIKO_TRIM_H

#include "call.h"

/* @typed is the true position of the place where the axis stands now. */
int trim_as_typed(struct call *call, struct siko_axis *axis, const char *typed);

#endif
