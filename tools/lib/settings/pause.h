/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A bus takes no new scale while any of its limits is on. A pause switches those limits off,
 * and switches them on again when it goes out of scope.
 */
#ifndef SIKO_PAUSE_H
#define SIKO_PAUSE_H

#include "call.h"
#include "setting.h"

struct pause {
	const struct call *call;
	struct paused_limit *limits;
	int count;
};

/* Declares a pause that holds no limit yet: SCOPED_PAUSE pause = { call }; */
#define SCOPED_PAUSE	__attribute__((__cleanup__(pause_end))) struct pause

/* Switch off the limits of all axes on the device of @axis. */
void pause_limits(struct pause *pause, const struct siko_axis *axis);
void pause_end(struct pause *pause);

/* Read or write any setting. A paused limit appears as it will be after the pause. */
int pause_read(const struct pause *pause, const struct siko_axis *axis,
	       const struct setting *setting, char value[VALUE_SIZE]);
int pause_write(const struct pause *pause, const struct siko_axis *axis,
		const struct setting *setting, const char *value);

#endif
