/* SPDX-License-Identifier: GPL-2.0-only */
/* A scan as a driver takes it, and the record that a buffer holds of it. */
#ifndef POSITION_RECORD_H
#define POSITION_RECORD_H

#include <linux/align.h>
#include <linux/ktime.h>
#include <linux/types.h>

#include "../portable/scan-status.h"

/* A mask of axes fits one word. */
#define SCAN_MAX_AXES		31
/* Wide positions, the timestamp and the status */
#define RECORD_MAX_BYTES	ALIGN((SCAN_MAX_AXES + 1) * sizeof(s64) +		\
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
 * @latched: that instant, on the boot-time clock
 * @samples: by scan index; valid for the axes that were asked for
 */
struct scan {
	ktime_t latched;
	struct sample samples[SCAN_MAX_AXES];
};

/**
 * struct record_layout - what a record holds, in this order
 * @axes: a position for each of these, by scan index
 * @wide: a position has 64 bits and not 32
 * @has_timestamp: the timestamp channel
 * @has_status: a struct scan_status
 */
struct record_layout {
	unsigned long axes;
	bool wide;
	bool has_timestamp;
	bool has_status;
};

size_t record_size(const struct record_layout *layout);
void record_pack(void *record, const struct record_layout *layout, const struct scan *scan,
		 s64 timestamp, u32 missed, u32 dropped);

#endif
