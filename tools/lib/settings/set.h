/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Changing one setting, with all that follows from the change. */
#ifndef SIKO_SET_H
#define SIKO_SET_H

#include "setting.h"
#include "store.h"

/*
 * The call must hold the locks; see turn.h. @store is NULL unless the axis is to be saved. Return
 * how many limits had to be switched off, or a negative errno.
 */
int set_setting(struct call *call, struct store *store, const struct siko_axis *axis,
		const struct setting *setting, const char *typed);

#endif
