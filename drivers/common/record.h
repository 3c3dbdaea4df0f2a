/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A scan is the readings of several axes for one instant. A record is the bytes that a buffer
 * holds for one scan.
 */
#ifndef POSITION_RECORD_H
#define POSITION_RECORD_H

#include <linux/align.h>
#include <linux/ktime.h>
#include <linux/types.h>

#include "../portable/scan-status.h"

/* A mask of axes fits one word. */
#define SCAN_MAX_AXES		31
/* Room for 64-bit positions, the timestamp, the time of the tick or trigger, and the status */
#define RECORD_MAX_BYTES	ALIGN((SCAN_MAX_AXES + 2) * sizeof(s64) +		\
				      sizeof(struct scan_status) +			\
				      SCAN_MAX_AXES * sizeof(struct axis_status), sizeof(s64))

/**
 * struct sample - one axis's part of a scan
 * @counts: the position, unless @status has a fault
 * @status: how the reading went
 */
struct sample {
	s64 counts;
	struct axis_status status;
};

/**
 * struct scan - readings for one instant
 * @wanted: when the scan should latch, on the boot-time clock; the sampler sets this
 * @latched: when the scan did latch; the driver sets this
 * @samples: by scan index; valid for the axes that were asked for
 */
struct scan {
	ktime_t wanted;
	ktime_t latched;
	struct sample samples[SCAN_MAX_AXES];
};

/**
 * struct record_layout - what a record holds, in this order
 * @axes: a mask of the axes whose positions the record holds, by scan index
 * @wide: a position has 64 bits and not 32
 * @has_timestamp: the timestamp channel
 * @synchronous: the time of the tick or trigger; present only together with @has_status
 * @has_status: a struct scan_status
 */
struct record_layout {
	unsigned long axes;
	bool wide;
	bool has_timestamp;
	bool synchronous;
	bool has_status;
};

/**
 * struct record_extras - what a record holds beside the scan
 * @timestamp: the time of the latch, on the clock that the user has chosen
 * @instant: the time of the tick or trigger
 * @missed: see &struct scan_status
 * @dropped: see &struct scan_status
 */
struct record_extras {
	s64 timestamp;
	ktime_t instant;
	u32 missed;
	u32 dropped;
};

size_t record_size(const struct record_layout *layout);
void record_pack(void *record, const struct record_layout *layout, const struct scan *scan,
		 const struct record_extras *extras);

#endif
