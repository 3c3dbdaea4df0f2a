/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Warning the user that a change is not in the board's settings file. */
#ifndef SIKO_UNSTORED_H
#define SIKO_UNSTORED_H

#include "call.h"
#include "setting.h"

/* After @setting has been changed, warn if SETTINGS_FILE does not agree with the axis. */
void warn_if_unstored(struct call *call, const struct siko_axis *axis,
		      const struct setting *setting);

#endif
