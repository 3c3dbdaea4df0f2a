/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * An encoder's section in version 3 of the settings file. The scale, the correction table and
 * the place of the wrap all decide the position, so such a section has all of their lines, also
 * "correction = off". A line that has got lost is then not taken for a setting that was not used.
 */
#ifndef SIKO_ENCODER_SECTION_H
#define SIKO_ENCODER_SECTION_H

#include "setting.h"
#include "store.h"

/* Whether a save leaves the setting out, as version 2 is enough. @section may be NULL. */
bool encoder_section_omits(const struct backup_section *section, const struct siko_axis *axis,
			   const struct setting *setting);
/* The value that a save has meant by leaving the setting out, or NULL */
const char *encoder_section_implies(const struct backup_section *section,
				    const struct setting *setting);
/* Return NULL, or a problem if one of those lines has got lost. */
const char *encoder_section_check(const struct store *store, const struct backup_section *section,
				  const struct siko_axis *axis);
/*
 * Return NULL, or a sentence if the axis is uncalibrated and has not got back a trimmed scale or
 * a table that the @store has, or may have had before it was damaged.
 */
const char *encoder_section_not_restored(const struct store *store, const struct siko_axis *axis);

#endif
