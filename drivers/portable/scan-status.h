/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The status that follows each scan in a buffer whose file status_en is 1. The status starts on
 * the next 8-byte boundary, and is padded to a multiple of 8 bytes. Programs depend on this
 * layout, so it must not change.
 *
 * If the buffer's file "synchronous" is 1 too, an __s64 comes before the status, on that
 * boundary. It holds the time of the scan's tick or trigger, on CLOCK_BOOTTIME.
 */
#ifndef POSITION_SCAN_STATUS_H
#define POSITION_SCAN_STATUS_H

#include <linux/types.h>

/* buffer0 is for libiio. Each other program that streams the device takes one of the rest. */
#define POSITION_BUFFERS	8

#define AXIS_STATUS_WARNING	0x01

/**
 * struct axis_status - the status of one position in a scan
 * @fault: an enum position_fault
 * @flags: AXIS_STATUS_*; other bits may get a meaning later
 * @revision: the low 16 bits of the axis's sysfs file "revision" when the position was latched
 */
struct axis_status {
	__u8 fault;
	__u8 flags;
	__u16 revision;
};

/**
 * struct scan_status - the status of one scan, in the CPU's byte order
 * @latched: the scan's timestamp on CLOCK_BOOTTIME, whatever the device's clock is
 * @missed: how many of this buffer's ticks or triggers got no scan since it was enabled. With
 *	the device's own trigger pin, this grows only when edges may have gone uncounted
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
