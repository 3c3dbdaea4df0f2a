/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A device's trigger pin: the interrupt in its firmware node, offered as an IIO trigger.
 *
 * The device itself takes each edge straight from the interrupt handler. Going through the IIO
 * core would lose edges, because the core drops a trigger while a handler is busy, and while it
 * enables or disables any buffer.
 */
#ifndef POSITION_PIN_H
#define POSITION_PIN_H

#include <linux/iio/iio.h>
#include <linux/workqueue.h>

#include "triggers.h"

/**
 * struct pin - a trigger pin; all zeros for a device that has no pin
 * @dev: for the log
 * @trigger: stands for the pin in sysfs, and paces other devices
 * @edges: the queue that gets the edges
 * @irq: the interrupt, which other devices may share
 * @nested: the handler runs in the thread of an interrupt controller that can sleep
 * @closing: the interrupt is about to be freed, and must not be masked any more
 * @booked_until: measures chatter. Each edge books EDGE_INTERVAL_NS, so this time runs ahead of
 *	the present while edges come faster than that
 * @unmask: enables the interrupt again after it was masked for chatter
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
