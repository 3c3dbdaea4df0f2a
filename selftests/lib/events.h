/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for a device's IIO events. */
#ifndef EVENTS_H
#define EVENTS_H

#include "rig.h"

struct event {
	/* "rising", "falling", "lost" or "back"; or "none" if the time ran out */
	const char *kind;
	int channel;
	s64 timestamp;
};

/*
 * Open the events of the selected device, which must not be streaming yet. This sets the device's
 * timestamp clock to monotonic, the clock that the emulators use.
 */
int events_open(void);
struct event events_next(int fd, s64 timeout_ns);

#endif
