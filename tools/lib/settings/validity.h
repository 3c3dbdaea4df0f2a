/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Deciding whether a calibration is void, which means that it would give a wrong position. That
 * happens, for example, when a sensor is replaced by a spare. A restore applies the rules here, and
 * the other calls keep the records (see record.h) that the rules need.
 */
#ifndef SIKO_VALIDITY_H
#define SIKO_VALIDITY_H

#include "plan.h"
#include "record.h"

/**
 * struct verdict - what a restore does about an axis's calibration
 * @reason: NULL, or why the axis is to have no position, and what to do about that
 * @state: what to put on record with @reason; RECORD_UNKNOWN if the file alone is at fault
 * @is_calibrated: the bus sensor is known to have been calibrated
 */
struct verdict {
	const char *reason;
	enum record_state state;
	bool is_calibrated;
};

/* Judge a @plan, and take a bias that cannot be trusted out of it. This writes nothing. */
struct verdict validity_judge(struct plan *plan);
/* The same at boot for an axis that has no plan, because its section is missing or unusable */
struct verdict validity_judge_unplanned(const struct store *store, const struct siko_axis *axis);
/* Mark the axis as uncalibrated if the verdict has a reason. A failure sets the message. */
int validity_enforce(struct call *call, const struct siko_axis *axis, struct verdict verdict);

/* Call these after the change is made. They warn if an important record cannot be written. */
void validity_note_calibration(struct call *call, const struct siko_axis *axis);
void validity_note_change(struct call *call, const struct siko_axis *axis,
			  const struct setting *setting);
void validity_note_preset(struct call *call, const struct siko_axis *axis);
void validity_note_half_change(struct call *call, const struct siko_axis *axis);
/*
 * Call this when the board's settings file and the axis have the same settings, after a save or a
 * restore. @calibrated says that an encoder's bias is a calibration even if it is 0.
 */
void validity_note_stored(const struct store *store, const struct siko_axis *axis, bool calibrated);

#endif
