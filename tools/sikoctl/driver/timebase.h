/* SPDX-License-Identifier: GPL-2.0-only */
/* A device's timestamps on the boot-time clock, which setting the system clock does not move. */
#ifndef SIKOCTL_TIMEBASE_H
#define SIKOCTL_TIMEBASE_H

#include "../sikoctl.h"

struct timebase {
	clockid_t clock;	/* the device's */
	s64 *offsets;		/* how far it has been ahead, from the one in use on */
	int count;
	s64 now;		/* when that was last looked at */
	s64 last, period;	/* of the scans so far */
};

/* @name is as in current_timestamp_clock. Return false for one that is not known. */
bool timebase_start(struct timebase *base, const char *name, s64 period);
/* Call after scans have arrived, and before they are converted. */
void timebase_look(struct timebase *base);
/* For each scan in turn. Return false if its time cannot be told. */
bool timebase_convert(struct timebase *base, s64 *time);

#endif
