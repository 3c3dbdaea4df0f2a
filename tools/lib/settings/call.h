/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The state of one library call that changes, saves or restores settings. */
#ifndef SIKO_CALL_H
#define SIKO_CALL_H

#include "../axis/axis.h"
#include "../pool.h"

/**
 * struct call - a call in progress
 * @context: the board
 * @pool: memory that lasts until the call returns
 * @flags: the bits of enum siko_flag
 * @boot: this is "sikoctl restore --boot"
 * @has_turn: the call holds the locks on its devices; see turn.h
 * @deferred_error: 0, or the error from call_defer_failure()
 * @deferred_message: the message for that error
 */
struct call {
	struct siko_context *context;
	struct pool *pool;
	unsigned int flags;
	bool boot;
	bool has_turn;
	int deferred_error;
	const char *deferred_message;
};

/* Refuse any flag but the @known ones. */
int call_check_flags(const struct call *call, unsigned int known);
/* Finish the call. Return @result, unless memory has run out or a failure was deferred. */
int call_end(struct call *call, int result);

/* Say that all checks have passed, and that the writes to the devices come next. */
void call_announce_change(const struct call *call);
/* Like attribute_write(), but fail if memory has run out, because @value may be incomplete. */
int call_write(const struct call *call, const struct siko_axis *axis, const char *name,
	       const char *value);

__printf(2, 3) void call_report(const struct call *call, const char *text, ...);
__printf(2, 3) void call_warn(const struct call *call, const char *text, ...);
/* Warn of a failure now, and have the call return @error once the rest of its work is done. */
void call_defer_failure(struct call *call, int error, const char *message);

/*
 * Turn an errno that would mean bad input into -EIO. Use this for errors from a device or a file,
 * which are not the user's mistake.
 */
static inline int not_bad_input(int error)
{
	return is_bad_input(error) ? -EIO : error;
}

#endif
