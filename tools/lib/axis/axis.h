/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An axis: one input channel of one of our IIO devices. */
#ifndef SIKO_AXIS_H
#define SIKO_AXIS_H

#include "../../../drivers/portable/setting-names.h"
#include "../context.h"
#include "../text/units.h"
#include "tracker.h"

/**
 * struct device_info - an IIO device
 * @id: such as "iio:device3". A later device may get the same id.
 * @name: the name that the driver gives the device, such as "sikonetz3"
 * @label: from the devicetree, or empty
 * @tty: the port's device file, or empty unless the device is on a local line discipline
 * @place: where the device is connected, as a path in sysfs; empty on a remote board
 * @instance: the inode number of the device's sysfs folder, which tells it from an earlier device
 *	with the same id; 0 on a remote board
 */
struct device_info {
	char id[DEVICE_ID_SIZE];
	char name[DEVICE_ID_SIZE];
	char label[VALUE_SIZE];
	char tty[VALUE_SIZE];
	char place[VALUE_SIZE];
	u64 instance;
};

/**
 * struct siko_axis - see siko_find()
 * @context: the context that owns the axis
 * @device: changes when the axis is found again after a replug
 * @channel: such as "distance7"
 * @label: as the driver has it
 * @name: the label with control characters replaced, so that it is safe to print
 * @model: the sensor's model, also safe to print
 * @address: the sensor's address on its bus. It is 0 for an SSI or BiSS-C encoder, and the library
 *	tells the two kinds of axis apart by that.
 * @dimension: what it measures
 * @wanted: the context has no only_device, or the axis is on that device
 * @has_twin: another axis with the same label has been seen
 * @was_missed: the last search did not find it
 * @speed_window: in nanoseconds
 * @tracker: follows the readings of siko_read()
 * @reading: the last reading from siko_read()
 */
struct siko_axis {
	struct siko_context *context;
	struct device_info device;
	char channel[DEVICE_ID_SIZE];
	char label[VALUE_SIZE];
	char name[VALUE_SIZE];
	char model[VALUE_SIZE];
	int address;
	enum dimension dimension;
	bool wanted;
	bool has_twin;
	bool was_missed;
	s64 speed_window;
	struct tracker tracker;
	struct siko_reading reading;
};

bool same_device(const struct siko_axis *a, const struct siko_axis *b);

#endif
