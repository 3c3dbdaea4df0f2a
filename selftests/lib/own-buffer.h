/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Streaming through a program's own buffer, one of buffer1 to buffer7. This uses only the kernel's
 * interface, not libsiko or libiio.
 */
#ifndef OWN_BUFFER_H
#define OWN_BUFFER_H

#include "rig.h"

/*
 * Programs rely on the layout of a scan's status. It is repeated here, not taken from the driver's
 * header, so that a change in the driver fails the tests.
 */
struct released_status {
	s64 latched;
	u32 missed;
	u32 dropped;
	struct {
		u8 fault;
		u8 flags;
		uint16_t revision;
	} axes[32];
};

struct own_buffer {
	/* A list such as "distance7 distance9" */
	const char *axes;
	/* In hertz; 0 means the device's sampling_frequency */
	double rate;
	/* In scans. A length of 0 means 4096, and a watermark of 0 means 1. */
	int length, watermark;
	bool wide, with_timestamp, without_status, synchronous;

	int fd, index, count;
	/* The scan that own_buffer_next() has read */
	s64 values[31];
	s64 timestamp, instant;
	struct released_status status;
};

/* Take a free buffer of the selected device. Return false if there is none. */
bool own_buffer_take(struct own_buffer *buffer);
/* Write the settings of a buffer that has been taken, and leave it disabled. */
void own_buffer_set_up(struct own_buffer *buffer);
/* Take a buffer, set it up and enable it. */
void own_buffer_start(struct own_buffer *buffer);
const char *own_buffer_file(const struct own_buffer *buffer, const char *name);
/* Wait for the next scan. Return 0, or the errno of the read. */
int own_buffer_read(struct own_buffer *buffer);
void own_buffer_next(struct own_buffer *buffer);
/* Skip to the first scan that was latched after this call. */
void own_buffer_fresh(struct own_buffer *buffer);
void own_buffer_stop(struct own_buffer *buffer);

#endif
