/* SPDX-License-Identifier: GPL-2.0-only */
/* An axis's rising and falling limit, as IIO events and as files to poll. */
#ifndef POSITION_LIMITS_H
#define POSITION_LIMITS_H

#include <linux/bits.h>
#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/types.h>

#include "spin-guard.h"

/* Beyond any position, and far from overflowing */
#define LIMIT_MAX_COUNTS	((s64)BIT_ULL(52))

enum { LIMIT_RISING, LIMIT_FALLING, LIMIT_DIRECTIONS };
/* The events: first a threshold event for each direction, and then these two */
enum { LIMIT_POSITION_BACK = LIMIT_DIRECTIONS, LIMIT_POSITION_LOST, LIMIT_EVENTS };

/**
 * struct limit - the rising or the falling limit of an axis
 * @value: the position at which the limit is reached, in counts
 * @hysteresis: how far the axis must go back before the event can be sent again. With a rising
 *	limit of 1000 and a hysteresis of 5, the axis must fall to 994
 * @enabled: the limit sends events
 * @reached: the limit has sent its event, and the axis has not gone back since
 */
struct limit {
	s64 value;
	s64 hysteresis;
	bool enabled;
	bool reached;
};

/**
 * struct limits - both limits of one axis
 * @indio_dev: the device
 * @chan: the axis's channel
 * @state_file: the sysfs file "limit", for waking poll()
 * @count_file: the sysfs file "limit_count", for waking poll()
 * @lock: guards all below
 * @watched: either limit is enabled; may be read without the lock
 * @known: the last reading gave a position, and no limit was changed since
 * @crossings: how often a limit was reached
 * @lost: the last change event said that the position is lost
 * @losses: how often the position was lost since it was last steady
 * @failed_at: when the last reading failed
 * @gone: the device is going away
 * @each: the two limits, by direction
 *
 * The driver serialises the readings of all axes of a device.
 */
struct limits {
	struct iio_dev *indio_dev;
	const struct iio_chan_spec *chan;
	struct kernfs_node *state_file;
	struct kernfs_node *count_file;
	spinlock_t lock;	/* see above */
	bool watched;
	bool known;
	u32 crossings;
	bool lost;
	unsigned int losses;
	ktime_t failed_at;
	bool gone;
	struct limit each[LIMIT_DIRECTIONS];
};

/* limits.c */
extern const struct iio_event_spec limits_events[LIMIT_EVENTS];
void limits_see_position(struct limits *limits, s64 counts, ktime_t latched);
void limits_see_fault(struct limits *limits);
void limits_see_removal(struct limits *limits, bool send_event);
void limits_enable(struct limits *limits, struct limit *limit, bool enable);
void limits_move(struct limits *limits, struct limit *limit, s64 value);
void limits_rescale(struct limits *limits, u64 from, u64 to);

/* limit-files.c */
struct iio_chan_spec_ext_info *limits_add_attributes(struct iio_chan_spec_ext_info *info,
						     struct limits *limits);
int devm_limits_add_events(struct device *dev, struct iio_dev *indio_dev, struct iio_info *info);

#endif
