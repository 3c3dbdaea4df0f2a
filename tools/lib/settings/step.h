/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Several writes that are one step for every other program, because the axis has no position
 * from the first write to the last. A program that is killed in between leaves it so.
 */
#ifndef SIKO_STEP_H
#define SIKO_STEP_H

#include "call.h"
#include "setting.h"

/**
 * struct step - start with only @call and @axis set
 * @call: the call
 * @axis: the axis
 * @hides_position: step_begin() has taken the position away
 * @has_changed: a write has changed the axis, or may have
 */
struct step {
	struct call *call;
	const struct siko_axis *axis;
	bool hides_position;
	bool has_changed;
};

/*
 * Fail if a stream keeps a @setting that rescales from changing, so that a refusal takes no
 * position away. @present is the setting's value. This sets the message.
 */
int step_check(const struct call *call, const struct siko_axis *axis,
	       const struct setting *setting, const char *present);

/* Leave this out for a change that is a single write. It sets the message. */
int step_begin(struct step *step);
/* @present is the value before the write, or NULL. This sets no message. */
int step_write(struct step *step, const char *name, const char *value, const char *present);
/* Give the position back, unless @result is a failure half-way. Return the step's result. */
int step_end(struct step *step, int result);

#endif
