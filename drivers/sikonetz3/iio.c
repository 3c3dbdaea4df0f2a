// SPDX-License-Identifier: GPL-2.0-only
/*
 * The IIO device of a bus, with a channel for each sensor.
 *
 *   command    file
 *   16, 4f     raw, and the buffer
 *   1e, 2e     scale (MSA510/1)
 *   10, 20     raw of the output channel (MA501)
 *   1b         identity
 *   48         calibrate
 *   3a, 3b     status, status_clear
 *
 * models.c names the files of the other settings.
 */

#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/units.h>

#include "../common/device.h"
#include "bus.h"

#define DEFAULT_HZ	100

static_assert(SIKONETZ3_MAX_ADDRESS <= SCAN_MAX_AXES);

/* Scans already notice a new resolution, so a sensor that is being scanned is not asked again. */
static int sikonetz3_find_resolution(struct sikonetz3_sensor *sensor, u32 *nm)
{
	struct readers *readers = &sensor->bus->sampler.readers;
	enum position_fault fault = READ_ONCE(sensor->axis.fault);
	struct turn turn;
	int ret;

	*nm = READ_ONCE(sensor->resolution_nm);
	if (*nm && test_bit(sensor->axis.index, &readers->scanned) &&
	    (fault == POSITION_OK || fault == POSITION_UNCALIBRATED))
		return 0;

	ret = readers_begin_turn(readers, &sensor->axis, &turn);
	if (ret)
		return ret;
	ret = sikonetz3_read_resolution(sensor, nm);
	readers_end_turn(readers, &turn);

	return ret;
}

static int sikonetz3_read_scale(struct sikonetz3_sensor *sensor, int *val, int *val2)
{
	const struct sikonetz3_model *model = sensor->described.model;
	u32 resolution = model->fixed_nm ?: sensor->described.resolution;
	int ret;

	if (sensor->turn.divisor)
		return fine_scale_read(&sensor->turn, val, val2);

	if (model->quantity->linear == IIO_COUNT) {
		*val = resolution;
		return IIO_VAL_INT;
	}

	if (model->resolution) {
		ret = sikonetz3_find_resolution(sensor, &resolution);
		if (ret)
			return ret;
	}
	*val = resolution / NANO;
	*val2 = resolution % NANO;

	return IIO_VAL_INT_PLUS_NANO;
}

/* While scans run, make only one attempt, as a scan does. Retries would hold up the scans. */
static void sikonetz3_read_axis(struct axis *axis)
{
	struct sikonetz3_sensor *sensor = container_of(axis, struct sikonetz3_sensor, axis);
	bool scanning = READ_ONCE(sensor->bus->sampler.readers.scanned);
	s32 unused;

	sikonetz3_read_position(sensor, scanning ? 1 : SIKONETZ3_ATTEMPTS, &unused);
}

static int sikonetz3_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			      int *val, int *val2, long mask)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);
	struct sikonetz3_sensor *sensor = &bus->sensors[chan->address];
	s64 counts;
	int ret;

	switch (mask) {
	case IIO_CHAN_INFO_RAW:
		ret = readers_get_position(&bus->sampler.readers, &sensor->axis, &counts);
		if (ret)
			return ret;
		*val = counts;
		return IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		return sikonetz3_read_scale(sensor, val, val2);
	default:
		return -EINVAL;
	}
}

static int sikonetz3_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
				char *label)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);

	if (chan->type == IIO_TIMESTAMP)
		return sysfs_emit(label, "timestamp\n");

	return sysfs_emit(label, "%s\n", bus->sensors[chan->address].axis.label);
}

static const struct iio_info sikonetz3_iio_info = {
	.read_raw = sikonetz3_read_raw,
	.read_label = sikonetz3_read_label,
	.validate_trigger = sampler_validate_trigger,
};

static int sikonetz3_init_sensor(struct device *dev, struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_description *described = &sensor->described;
	const char *label;

	if (described->label)
		label = devm_kstrdup(dev, described->label, GFP_KERNEL);
	else
		label = devm_kasprintf(dev, GFP_KERNEL, "sensor%u", described->address);
	if (!label)
		return -ENOMEM;
	sensor->described.label = label;

	if (described->unconfirmed)
		dev_notice(dev, "%s: model %s is unconfirmed; if its type plate says otherwise, describe it with sikoctl attach\n",
			   label, described->model->name);

	sensor->turn = fine_scale_of_turn(described->steps);
	/* Only a sensor on a ring wraps. A display counts on past a turn. */
	if (described->model->features & SIKONETZ3_ROTARY)
		sensor->axis.range = described->steps;
	sampler_add_axis(&sensor->bus->sampler, &sensor->axis);

	return devm_axis_init(dev, &sensor->axis, label, described->needs_calibration,
			      &sensor->bus->lock, sikonetz3_read_axis);
}

/* What a sensor's input and output channel have in common */
static struct iio_chan_spec sikonetz3_channel(struct sikonetz3_bus *bus, unsigned int index)
{
	const struct sikonetz3_description *described = &bus->sensors[index].described;
	const struct sikonetz3_model *model = described->model;
	struct iio_chan_spec chan = {
		.type = described->steps ? model->quantity->rotary : model->quantity->linear,
		.indexed = 1,
		.channel = described->address,
		.address = index,
		.scan_index = -1,
	};

	/* The IIO core serves only a fixed scale. attributes.c has writable scales and angles. */
	if ((described->resolution || model->fixed_nm) && !model->resolution)
		chan.info_mask_separate = BIT(IIO_CHAN_INFO_SCALE);

	return chan;
}

/*
 * Fill @chans with an input channel for each sensor, then the timestamp, and then an output
 * channel for each display that has a target. Return the number of channels, or a negative
 * errno.
 */
static int sikonetz3_list_channels(struct device *dev, struct sikonetz3_bus *bus,
				   struct iio_chan_spec *chans)
{
	struct iio_chan_spec *target = &chans[bus->count + 1];
	unsigned int i;
	int ret;

	chans[bus->count] = (struct iio_chan_spec)IIO_CHAN_SOFT_TIMESTAMP(bus->count);

	for (i = 0; i < bus->count; i++) {
		chans[i] = sikonetz3_channel(bus, i);
		axis_finish_channel(&bus->sensors[i].axis, &chans[i], 32);
		ret = sikonetz3_add_attributes(dev, &bus->sensors[i], &chans[i]);
		if (ret)
			return ret;

		if (!bus->sensors[i].described.model->target)
			continue;

		*target = sikonetz3_channel(bus, i);
		target->output = 1;
		ret = sikonetz3_add_target_attributes(dev, &bus->sensors[i], target++);
		if (ret)
			return ret;
	}

	return target - chans;
}

static int devm_sikonetz3_register_channels(struct device *dev, struct iio_dev *indio_dev)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);
	struct iio_chan_spec *chans;
	int ret;

	chans = kcalloc(2 * bus->count + 1, sizeof(*chans), GFP_KERNEL);
	if (!chans)
		return -ENOMEM;

	ret = sikonetz3_list_channels(dev, bus, chans);
	if (ret > 0)
		ret = devm_position_device_register(dev, indio_dev, &sikonetz3_iio_info, chans,
						    ret);
	kfree(chans);

	return ret;
}

static void sikonetz3_release(void *bus)
{
	sikonetz3_release_sensors(bus);
}

static int sikonetz3_compare_addresses(const void *a, const void *b)
{
	const struct sikonetz3_description *left = a, *right = b;

	return (int)left->address - (int)right->address;
}

/**
 * devm_sikonetz3_register() - create the IIO device of a bus
 * @dev: its parent
 * @master: the master of an open port; it must outlive @dev's managed resources
 * @sensors: descriptions that have passed sikonetz3_check_description(); they are sorted in place
 * @count: the number of entries in @sensors; at least one
 *
 * Return: 0 or a negative errno. Absent sensors are no error.
 */
int devm_sikonetz3_register(struct device *dev, struct sikonetz3_master *master,
			    struct sikonetz3_description *sensors, unsigned int count)
{
	struct iio_dev *indio_dev;
	struct sikonetz3_bus *bus;
	unsigned int i;
	s32 unused;
	int ret;

	indio_dev = devm_iio_device_alloc(dev, struct_size(bus, sensors, count));
	if (!indio_dev)
		return -ENOMEM;
	indio_dev->name = "sikonetz3";

	bus = iio_priv(indio_dev);
	bus->master = master;
	bus->count = count;
	fair_mutex_init(&bus->lock);
	readers_init(&bus->sampler.readers, &bus->lock);

	sort(sensors, count, sizeof(*sensors), sikonetz3_compare_addresses, NULL);
	for (i = 0; i < count; i++) {
		bus->sensors[i].bus = bus;
		bus->sensors[i].described = sensors[i];
		ret = sikonetz3_init_sensor(dev, &bus->sensors[i]);
		if (ret)
			return ret;
	}

	ret = devm_add_action_or_reset(dev, sikonetz3_release, bus);
	if (ret)
		return ret;

	ret = devm_sampler_setup(dev, indio_dev, &bus->sampler, &sikonetz3_sampler_ops,
				 DEFAULT_HZ, SIKONETZ3_POLL_NS);
	if (ret)
		return ret;

	/* A first reading sets each fault file, and logs the sensors that are missing. */
	for (i = 0; i < count; i++)
		sikonetz3_read_position(&bus->sensors[i], 1, &unused);

	return devm_sikonetz3_register_channels(dev, indio_dev);
}
EXPORT_SYMBOL_NS_GPL(devm_sikonetz3_register, SIKONETZ3_NAMESPACE);

MODULE_AUTHOR("The siko-linux project");
MODULE_DESCRIPTION("SIKO position sensors on a SIKONETZ3 bus");
MODULE_LICENSE("GPL");
