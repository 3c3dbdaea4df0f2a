/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A step is several writes that other programs must see as one change. The axis is marked as
 * uncalibrated from the first write to the last, so nobody reads a half-changed position. If the
 * program is killed in between, the axis stays uncalibrated.
 *
 * The driver forgets that mark at a reboot, but a bus sensor keeps its half-changed settings. So
 * during a step, the sensor's record (see record.h) also says that its calibration is void. An
 * encoder needs no such record, because all its settings are written again at boot.
 */
#ifndef SIKO_STEP_H
#define SIKO_STEP_H

#include "call.h"
#include "record.h"
#include "setting.h"

/**
 * struct step - start with only @call and @axis set
 * @call: the call
 * @axis: the axis
 * @hides_position: step_begin() has taken the position away
 * @voids_record: step_begin() has recorded the calibration as void
 * @old_record: the axis's record from before the step
 * @has_changed: a write has changed the axis, or may have
 */
struct step {
	struct call *call;
	const struct siko_axis *axis;
	bool hides_position;
	bool voids_record;
	struct record old_record;
	bool has_changed;
};

/*
 * Fail if a stream would block a change to @setting, which changes what a count means. Call this
 * before step_begin(), so that a refused change does not interrupt the position. @present is the
 * setting's value. A failure sets the context's message.
 */
int step_check(const struct call *call, const struct siko_axis *axis,
	       const struct setting *setting, const char *present);

/* Take the position away; a single write does not need this. A failure sets the message. */
int step_begin(struct step *step);
/* @present is the value before the write, or NULL. This sets no message. */
int step_write(struct step *step, const char *name, const char *value, const char *present);
/* Give the position back, unless @result is a failure half-way. Return the step's result. */
int step_end(struct step *step, int result);

#endif
