/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A device's trigger pin: the interrupt of its node, as an IIO trigger.
 *
 * The device itself takes each edge straight from the interrupt. The IIO core would drop
 * an edge while a handler is busy, and while it enables or disables any buffer.
 */
#ifndef POSITION_PIN_H
#define POSITION_PIN_H

#include <linux/iio/iio.h>
#include <linux/workqueue.h>

#include "triggers.h"

/**
 * struct pin - all zeros for a device that has none
 * @dev: for the log
 * @trigger: stands for the pin in sysfs, and paces other devices
 * @edges: where the edges go
 * @irq: the interrupt, which other devices may share
 * @nested: the handler runs in the thread of a controller that sleeps
 * @closing: the interrupt is about to be freed, and must not be masked any more
 * @booked_until: when the edges so far would have ended, had they kept to the highest rate
 * @unmask: ends the pause after chatter
 */
struct pin {
	struct device *dev;
	struct iio_trigger *trigger;
	struct triggers *edges;
	int irq;
	bool nested;
	bool closing;
	ktime_t booked_until;
	struct delayed_work unmask;
};

int devm_pin_setup(struct device *dev, struct iio_dev *indio_dev, struct pin *pin,
		   struct triggers *edges);

#endif
