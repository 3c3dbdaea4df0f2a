/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What paces the scans of an axis's device: its built-in clock, its own pin, or any IIO trigger
 * by its name. Errors are negative errnos. Only trigger_fail() sets the context's message.
 */
#ifndef SIKO_TRIGGER_H
#define SIKO_TRIGGER_H

#include "axis.h"

#define NAME_TRIGGER	"trigger"
#define TRIGGER_CLOCK	"clock"
#define TRIGGER_PIN	"pin"

int trigger_read(const struct siko_axis *axis, char name[VALUE_SIZE]);
/* Return -EINVAL if there is no such trigger. A trigger that is set already is not written. */
int trigger_write(const struct siko_axis *axis, const char *typed);
/* Explain the -EINVAL of trigger_write(), and return it. */
int trigger_fail(const struct siko_axis *axis);
/* Whether @name, from trigger_read(), is the pin of this or another of the board's devices */
bool trigger_is_a_pin(const struct siko_context *context, const char *name);

#endif
