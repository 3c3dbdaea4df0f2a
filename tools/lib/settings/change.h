/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Helpers for setting and for calibrating. Each sets the context's message when it fails. */
#ifndef SIKO_CHANGE_H
#define SIKO_CHANGE_H

#include "call.h"
#include "setting.h"

int change_read_scale(const struct siko_axis *axis, struct scale *scale);
/* Turn what the user has @typed into the value for sysfs, and warn if it had to be rounded. */
int change_parse(const struct call *call, const struct siko_axis *axis,
		 const struct setting *setting, const char *typed, const char **value);
/* Fail because of the @problem with what the user has @typed for the attribute @name. */
int change_refuse(const struct call *call, const struct siko_axis *axis, const char *name,
		  const char *typed, const char *problem);
/* Warn if what the user has @typed had to be rounded to @value. */
void change_tell_rounding(const struct call *call, const struct siko_axis *axis,
			  const struct setting *setting, const char *typed, const char *value,
			  struct scale scale);
int change_write(const struct call *call, const struct siko_axis *axis, const char *name,
		 const char *value);

#endif
