// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking that the device at an address is the described model. A device is refused only if
 * there is evidence that it is another model. A lack of evidence never refuses a device.
 */

#include <linux/errno.h>

#include "../portable/search.h"
#include "bus.h"

/**
 * struct sikonetz3_inquiry - a series of reads that a healthy device may leave unanswered
 * @search: sends the reads
 * @sensor: the sensor that is asked
 * @failures: line errors that are not counted yet, because the device may just lack the command
 * @count: the number of entries in @failures
 * @disturbed: some failures were real line errors, so a late reply may still arrive
 */
struct sikonetz3_inquiry {
	struct sikonetz3_search search;
	struct sikonetz3_sensor *sensor;
	int failures[SIKONETZ3_ATTEMPTS + 1];
	unsigned int count;
	bool disturbed;
};

static void sikonetz3_inquiry_blame_line(struct sikonetz3_inquiry *inquiry)
{
	while (inquiry->count) {
		sikonetz3_sensor_count_failure(inquiry->sensor,
					       inquiry->failures[--inquiry->count]);
		inquiry->disturbed = true;
	}
}

static int sikonetz3_inquiry_read(void *port, u8 address, u8 command, u32 *data)
{
	struct sikonetz3_inquiry *inquiry = port;
	struct sikonetz3_reply reply;
	int ret;

	if (inquiry->count == ARRAY_SIZE(inquiry->failures))
		sikonetz3_inquiry_blame_line(inquiry);

	ret = sikonetz3_sensor_transact(inquiry->sensor, SIKONETZ3_READ, command, 0, 0, &reply);
	if (sikonetz3_is_line_error(ret))
		inquiry->failures[inquiry->count++] = ret;
	else if (command == SIKONETZ3_IDENTIFY)
		inquiry->count = 0;
	else
		sikonetz3_inquiry_blame_line(inquiry);
	*data = reply.data;

	return ret;
}

static void sikonetz3_inquiry_start(struct sikonetz3_inquiry *inquiry,
				    struct sikonetz3_sensor *sensor)
{
	*inquiry = (struct sikonetz3_inquiry){
		.search.read = sikonetz3_inquiry_read,
		.search.port = inquiry,
		.search.address = sensor->described.address,
		.search.identity = sensor->identity,
		.sensor = sensor,
	};
}

/*
 * Return @result. After a line error, first read the identity to get past any late reply, and
 * return a line error if that read fails.
 */
static int sikonetz3_inquiry_end(struct sikonetz3_inquiry *inquiry, int result)
{
	struct sikonetz3_reply reply;
	int ret;

	sikonetz3_inquiry_blame_line(inquiry);
	if (!inquiry->disturbed || sikonetz3_is_line_error(result))
		return result;

	ret = sikonetz3_sensor_read(inquiry->sensor, SIKONETZ3_IDENTIFY, &reply);
	if (ret)
		return ret == -ETIMEDOUT ? ret : -EBADMSG;

	return result;
}

static int sikonetz3_sensor_check_model(struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_model *model = sensor->described.model;
	struct sikonetz3_inquiry inquiry;
	int ret;

	sikonetz3_inquiry_start(&inquiry, sensor);
	ret = sikonetz3_search_check(&inquiry.search, model);
	if (!ret && !sensor->variant_judged)
		ret = sikonetz3_search_confirm(&inquiry.search, model);
	ret = sikonetz3_inquiry_end(&inquiry, ret);

	if (ret == -ENODEV && sensor->axis.fault != POSITION_WRONG_DEVICE)
		axis_warn(&sensor->axis,
			  "the device with identifier %u at address %u is no %s; describe what sikoctl scan finds, or siko,sikonetz3-node\n",
			  (u8)sensor->identity, sensor->described.address, model->name);
	if (ret)
		return ret;

	if (inquiry.search.unconfirmed)
		axis_warn(&sensor->axis,
			  "variant %s is unconfirmed, as the device answers every variant's reads; check siko,variant against its type plate\n",
			  model->variant);
	sensor->variant_judged = true;

	return 0;
}

/*
 * Make one attempt to read the resolution.
 *
 * The manual gives lengths for this command that no telegram has, so a real sensor may not
 * answer it properly. Anything but a long reply therefore counts as a refusal. Once the device
 * has answered this read, a failure counts as a line error, as for any other read.
 */
int sikonetz3_sensor_ask_resolution(struct sikonetz3_sensor *sensor, u32 *data)
{
	u8 command = sensor->described.model->resolution->read;
	struct sikonetz3_inquiry inquiry;
	struct sikonetz3_reply reply;
	int ret;

	if (sensor->tells_resolution) {
		ret = sikonetz3_sensor_read(sensor, command, &reply);
		*data = reply.data;
		return ret;
	}

	sikonetz3_inquiry_start(&inquiry, sensor);
	ret = sikonetz3_search_probe(&inquiry.search, command, data);
	sensor->tells_resolution = !ret;

	return sikonetz3_inquiry_end(&inquiry, ret);
}

/*
 * The sensor has been found to count in steps of @nm. If that is a change, the limits
 * are converted, so that they stay at the same place.
 */
void sikonetz3_sensor_adopt_resolution(struct sikonetz3_sensor *sensor, u32 nm)
{
	struct axis *axis = &sensor->axis;
	u32 old_nm = sensor->resolution_nm;

	if (old_nm && old_nm != nm) {
		if (!axis->uncalibrated)
			axis_warn(axis,
				  "resolution changed from %u to %u nm; the limits now count in the new one\n",
				  old_nm, nm);
		/*
		 * The file scale is read without the lock. Clear the resolution first, so that
		 * no program sees the new revision with the old scale.
		 */
		WRITE_ONCE(sensor->resolution_nm, 0);
		axis_revise(axis);
		axis_rescale(axis, old_nm, nm);
		axis_doubt_calibration(axis);
	}
	WRITE_ONCE(sensor->resolution_nm, nm);
}

/*
 * A replacement sensor may have another resolution. That matters during scans, and once a user
 * has read the scale. A stream's scale cannot change, so such a sensor is refused while a stream
 * runs.
 */
static int sikonetz3_sensor_check_resolution(struct sikonetz3_sensor *sensor)
{
	u32 data, nm, old_nm = sensor->resolution_nm;
	bool scanning = sensor->bus->scanning;
	int ret;

	if (!sensor->described.model->resolution || (!scanning && !old_nm))
		return 0;

	ret = sikonetz3_sensor_ask_resolution(sensor, &data);
	if (sikonetz3_is_line_error(ret))
		return ret;
	if (ret)
		nm = sensor->described.resolution;
	else if ((u8)data < SIKONETZ3_RESOLUTIONS)
		nm = sikonetz3_resolutions_nm[(u8)data];
	else
		return scanning ? -ENODEV : 0;

	if (nm == old_nm)
		return 0;
	/* This sensor does not report its resolution, so the limits cannot be converted for it. */
	if (!nm)
		return scanning ? -ENODEV : 0;

	if (old_nm && READ_ONCE(sensor->bus->sampler.streamed)) {
		if (sensor->axis.fault != POSITION_WRONG_DEVICE)
			axis_warn(&sensor->axis,
				  "resolution changed from %u to %u nm; stop the stream and read scale\n",
				  old_nm, nm);
		return -ENODEV;
	}

	sikonetz3_sensor_adopt_resolution(sensor, nm);

	return 0;
}

/*
 * Make one attempt to check the device. Return 0, -ENODEV for a wrong device, or the line's
 * error.
 */
int sikonetz3_sensor_check_identity(struct sikonetz3_sensor *sensor)
{
	struct sikonetz3_reply reply;
	int ret;

	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_IDENTIFY, &reply);
	if (ret)
		return sikonetz3_is_line_error(ret) ? ret : -ENODEV;

	/* This is another device or firmware, so forget what was learned about the last one. */
	if (sensor->identity != reply.data) {
		sensor->tells_resolution = false;
		sensor->variant_judged = false;
		sensor->kept_status = 0;
	}
	sensor->identity = reply.data;

	return sikonetz3_sensor_check_model(sensor) ?: sikonetz3_sensor_check_resolution(sensor);
}
