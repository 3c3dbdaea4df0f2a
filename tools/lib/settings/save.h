/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Saving axes in a settings file, without losing anything else that the file holds. */
#ifndef SIKO_SAVE_H
#define SIKO_SAVE_H

#include "selection.h"
#include "store.h"

/* Read the file, after the locks have been taken. Fail if saving would lose what the file holds. */
int save_begin(struct store *store);
/* Save one axis after a change. See section_update() for @calibrated. */
int save_changed_axis(struct store *store, const struct siko_axis *axis, bool calibrated);
/* Like siko_save(), but give the text of a new file instead of writing it. */
int save_as_text(struct call *call, const struct selection *selection, const char **text);

#endif
