/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What follows each scan in a buffer whose status_en is 1. It starts on the next
 * 8-byte boundary, and is padded to a multiple of 8 bytes. The layout is released.
 *
 * In a buffer whose file synchronous is 1 too, an __s64 comes first on that boundary:
 * the time of the scan's tick or trigger, on CLOCK_BOOTTIME.
 */
#ifndef POSITION_SCAN_STATUS_H
#define POSITION_SCAN_STATUS_H

#include <linux/types.h>

/* buffer0 is for libiio. Programs that share the device take one of the others each. */
#define POSITION_BUFFERS	8

#define AXIS_STATUS_WARNING	0x01

/**
 * struct axis_status - how one position came about
 * @fault: an enum position_fault
 * @flags: AXIS_STATUS_*; other bits may get a meaning later
 * @revision: the low bits of what the axis's file revision read at the latch
 */
struct axis_status {
	__u8 fault;
	__u8 flags;
	__u16 revision;
};

/**
 * struct scan_status - in CPU byte order
 * @latched: the scan's timestamp on CLOCK_BOOTTIME, whatever the device's clock is
 * @missed: this buffer's ticks or triggers that got no scan, since it was enabled. Under
 *	the device's pin, it grows only when edges may have gone uncounted
 * @dropped: scans that found this buffer full, since it was enabled
 * @axes: one for each enabled axis, in the order of the positions
 */
struct scan_status {
	__s64 latched;
	__u32 missed;
	__u32 dropped;
	struct axis_status axes[];
};

#endif
