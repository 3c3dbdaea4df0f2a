/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* User-space interface of the SIKONETZ3 line discipline. */
#ifndef SIKONETZ3_UAPI_H
#define SIKONETZ3_UAPI_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* N_DEVELOPMENT; the module parameter "ldisc" selects another. */
#define SIKONETZ3_DEFAULT_LDISC		29

/* Like the property siko,check-status */
#define SIKONETZ3_SENSOR_CHECK_STATUS	0x00000001
/* Like the property calibration-required */
#define SIKONETZ3_SENSOR_CALIBRATION_REQUIRED	0x00000002

#define SIKONETZ3_MAX_REPLY_GAP_US	100000

/**
 * struct sikonetz3_ldisc_sensor - what a sensor's devicetree node would say
 * @address: 1 to 31
 * @resolution: the size of a count in nanometres, nanometres per second or pieces; or 0
 * @steps: the counts in one revolution, or for a speed in one revolution per second; or 0
 * @reserved: another name for @flags
 * @flags: SIKONETZ3_SENSOR_*; other bits are refused
 * @model: as the model attribute shows it
 * @label: the axis's name, or empty
 */
struct sikonetz3_ldisc_sensor {
	__u32 address;
	__u32 resolution;
	__u32 steps;
	union {
		__u32 reserved;
		__u32 flags;
	};
	char model[32];
	char label[64];
};

/**
 * struct sikonetz3_ldisc_bus - the sensors on a tty
 * @count: 1 to 31
 * @reserved: 0
 * @sensors: the first @count are used
 */
struct sikonetz3_ldisc_bus {
	__u32 count;
	__u32 reserved[3];
	struct sikonetz3_ldisc_sensor sensors[31];
};

/* Describe the sensors. This replaces whatever the search found. Needs CAP_SYS_ADMIN. */
#define SIKONETZ3_IOC_DESCRIBE		_IOW(0xb9, 0x30, struct sikonetz3_ldisc_bus)

/*
 * Like the property siko,reply-gap-us: 0 to SIKONETZ3_MAX_REPLY_GAP_US. It holds for
 * the search and for every description, until the detach. Needs CAP_SYS_ADMIN.
 */
#define SIKONETZ3_IOC_SET_REPLY_GAP	_IOW(0xb9, 0x31, __u32)

#endif
