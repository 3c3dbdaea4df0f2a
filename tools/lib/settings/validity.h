/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * When a calibration is void. The rules that judge a restore are here, and so is what the other
 * calls put on record for those rules.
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
/* Take the position away if the verdict has a reason. This sets the message. */
int validity_enforce(struct call *call, const struct siko_axis *axis, struct verdict verdict);

/* Call these after the deed. They warn if a record that matters cannot be written. */
void validity_note_calibration(struct call *call, const struct siko_axis *axis);
void validity_note_change(struct call *call, const struct siko_axis *axis,
			  const struct setting *setting);
void validity_note_preset(struct call *call, const struct siko_axis *axis);
void validity_note_half_change(struct call *call, const struct siko_axis *axis);
/*
 * The board's settings file and the axis now have the same settings. @calibrated says that
 * an encoder's bias is a calibration even if it is 0.
 */
void validity_note_stored(const struct store *store, const struct siko_axis *axis, bool calibrated);

#endif
