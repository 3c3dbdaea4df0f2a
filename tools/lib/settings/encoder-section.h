/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The rules for an encoder's section in version 3 of the settings file. The scale, the correction
 * table and the place of the wrap all affect the position. So such a section must have a line for
 * each of them, even "correction = off". That way, a lost line is noticed, and is not taken for an
 * unused setting.
 */
#ifndef SIKO_ENCODER_SECTION_H
#define SIKO_ENCODER_SECTION_H

#include "setting.h"
#include "store.h"

/* Whether saving omits the setting, because the axis needs only version 2. @section may be NULL. */
bool encoder_section_omits(const struct backup_section *section, const struct siko_axis *axis,
			   const struct setting *setting);
/* Return the value that a missing line for @setting stands for, or NULL if it stands for none. */
const char *encoder_section_implies(const struct backup_section *section,
				    const struct setting *setting);
/* Return NULL, or the problem if a section of version 3 lacks one of the required lines. */
const char *encoder_section_check(const struct store *store, const struct backup_section *section,
				  const struct siko_axis *axis);
/*
 * Return a sentence for the user if the axis is uncalibrated and lacks a trimmed scale or a table
 * that the @store has for it. A damaged section counts too. Otherwise return NULL.
 */
const char *encoder_section_not_restored(const struct store *store, const struct siko_axis *axis);

#endif
