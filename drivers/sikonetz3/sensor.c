// SPDX-License-Identifier: GPL-2.0-only
/*
 * Getting a position that can be trusted.
 *
 * A reply does not say which request it answers, nor whether it is a frozen
 * value. So after any failure a sensor is asked for its identity, which finds
 * a swapped sensor and, since replies keep their order, outlasts a late one.
 * Then one position is read and dropped. Only the next one counts.
 */

#include <linux/bitops.h>
#include <linux/errno.h>

#include "bus.h"

/* A sensor that nobody asked for this long may have been swapped. */
#define IDENTITY_LIFETIME_MS	2000

/* One transaction, with no retry and no check of who is there */
int sikonetz3_sensor_send(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			  u32 data, unsigned int extra_ms, struct sikonetz3_reply *reply)
{
	const struct sikonetz3_request request = {
		.kind = kind,
		.address = sensor->described.address,
		.command = command,
		.data = data,
	};
	int ret;

	ret = sikonetz3_master_transact(sensor->bus->master, &request, extra_ms, reply);
	if (sikonetz3_is_line_error(ret)) {
		axis_count(&sensor->axis, ret == -ETIMEDOUT ? POSITION_NO_REPLY : POSITION_CORRUPT);
		sensor->verified = false;
	} else {
		sensor->last_heard = reply->heard;
	}

	return ret;
}

int sikonetz3_sensor_read(struct sikonetz3_sensor *sensor, u8 command,
			  struct sikonetz3_reply *reply)
{
	return sikonetz3_sensor_send(sensor, SIKONETZ3_READ, command, 0, 0, reply);
}

int sikonetz3_sensor_leave_programming(struct sikonetz3_sensor *sensor)
{
	struct sikonetz3_reply reply;
	int ret;

	if (!sensor->in_programming)
		return 0;

	ret = sikonetz3_sensor_send(sensor, SIKONETZ3_ACTION, SIKONETZ3_PROGRAMMING_OFF, 0, 0,
				    &reply);
	sensor->in_programming = sikonetz3_is_line_error(ret);

	return ret;
}

/* Models that share an identifier differ in the reads that they answer. */
static int sikonetz3_sensor_expect(struct sikonetz3_sensor *sensor, u8 command, bool answered)
{
	struct sikonetz3_reply reply;
	int ret;

	if (!command)
		return 0;

	ret = sikonetz3_sensor_read(sensor, command, &reply);
	if (sikonetz3_is_line_error(ret))
		return ret;

	return answered == !ret ? 0 : -ENODEV;
}

static int sikonetz3_sensor_check_model(struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_model *model = sensor->described.model;
	struct sikonetz3_reply reply;
	int ret;

	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_IDENTIFY, &reply);
	if (ret)
		return sikonetz3_is_line_error(ret) ? ret : -ENODEV;

	sensor->identity = reply.data;
	if (model->identifier && model->identifier != (u8)reply.data)
		ret = -ENODEV;
	if (!ret)
		ret = sikonetz3_sensor_expect(sensor, model->refuses, false);
	if (!ret)
		ret = sikonetz3_sensor_expect(sensor, model->answers, true);

	if (ret == -ENODEV && sensor->axis.fault != POSITION_WRONG_DEVICE)
		axis_warn(&sensor->axis, "the device with identifier %u at address %u is no %s\n",
			  (u8)reply.data, sensor->described.address, model->name);

	return ret;
}

/* A stream has one scale, which a spare with another resolution would break. */
static int sikonetz3_sensor_check_resolution(struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_setting *setting = sensor->described.model->resolution;
	struct sikonetz3_reply reply;
	u32 nm;
	int ret;

	if (!setting || !sensor->bus->streaming)
		return 0;

	ret = sikonetz3_sensor_read(sensor, setting->read, &reply);
	if (sikonetz3_is_line_error(ret))
		return ret;
	if (ret)
		nm = sensor->described.resolution;
	else if ((u8)reply.data < SIKONETZ3_RESOLUTIONS)
		nm = sikonetz3_resolutions_nm[(u8)reply.data];
	else
		return -ENODEV;

	if (!sensor->resolution_nm)
		sensor->resolution_nm = nm;
	if (sensor->resolution_nm == nm)
		return 0;

	if (sensor->axis.fault != POSITION_WRONG_DEVICE)
		axis_warn(&sensor->axis,
			  "resolution changed from %u to %u nm; stop the stream and read scale\n",
			  sensor->resolution_nm, nm);

	return -ENODEV;
}

/* One attempt to make sure that the described model is there; -ENODEV if not. */
int sikonetz3_sensor_verify(struct sikonetz3_sensor *sensor)
{
	int ret;

	if (sensor->verified &&
	    ktime_ms_delta(ktime_get_boottime(), sensor->last_heard) < IDENTITY_LIFETIME_MS)
		return 0;

	sensor->verified = false;
	sensor->holds_old_value = true;

	ret = sikonetz3_sensor_check_model(sensor);
	if (!ret)
		ret = sikonetz3_sensor_check_resolution(sensor);
	if (ret == -ENODEV)
		axis_count(&sensor->axis, POSITION_WRONG_DEVICE);
	if (ret)
		return ret;

	ret = sikonetz3_sensor_leave_programming(sensor);
	if (sikonetz3_is_line_error(ret))
		return ret;

	sensor->verified = true;

	return 0;
}

/* Check who is there now, whatever is known, with retries. */
int sikonetz3_sensor_identify(struct sikonetz3_sensor *sensor)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	sensor->verified = false;
	do {
		ret = sikonetz3_sensor_verify(sensor);
	} while (sikonetz3_is_line_error(ret) && --attempts);

	return ret;
}

/* A request that is safe to repeat, with retries. @data is sent and returned. */
int sikonetz3_sensor_ask(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			 u32 *data)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	struct sikonetz3_reply reply;
	int ret;

	do {
		ret = sikonetz3_sensor_verify(sensor);
		if (ret)
			continue;

		/* Set first: the sensor may obey though its reply gets lost. */
		if (command == SIKONETZ3_PROGRAMMING_ON)
			sensor->in_programming = true;
		ret = sikonetz3_sensor_send(sensor, kind, command, *data, 0, &reply);
	} while (sikonetz3_is_line_error(ret) && --attempts);

	if (!ret)
		*data = reply.data;

	return ret;
}

static int sikonetz3_sensor_no_position(struct sikonetz3_sensor *sensor, enum position_fault fault)
{
	axis_count(&sensor->axis, fault);

	return fault == POSITION_TAPE_DISTANCE ? -ENOMEDIUM : -EIO;
}

static int sikonetz3_sensor_explain_refusal(struct sikonetz3_sensor *sensor)
{
	u32 off_tape = sensor->described.model->off_tape_status;
	struct sikonetz3_reply status;

	if (off_tape && !sikonetz3_sensor_read(sensor, SIKONETZ3_STATUS, &status) &&
	    (status.data & off_tape))
		return sikonetz3_sensor_no_position(sensor, POSITION_TAPE_DISTANCE);

	return sikonetz3_sensor_no_position(sensor, POSITION_SENSOR_ERROR);
}

/*
 * One position request. Beside the line's errors it returns -ENOMEDIUM for a
 * sensor that is off its tape, and -EIO for one with another reason to have none.
 */
int sikonetz3_sensor_fetch(struct sikonetz3_sensor *sensor, struct timed_position *position)
{
	struct sikonetz3_reply reply;
	enum position_fault fault;
	int ret;

	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_POSITION, &reply);
	if (sikonetz3_is_line_error(ret))
		return ret;
	if (ret)
		return sikonetz3_sensor_explain_refusal(sensor);

	sensor->holds_old_value = false;
	fault = sikonetz3_sentinel_fault(sensor->described.model, reply.data);
	if (fault)
		return sikonetz3_sensor_no_position(sensor, fault);

	position->counts = sign_extend32(reply.data, 23);
	position->at = reply.heard;

	return 0;
}

/* One attempt to make the sensor's next position a fresh one from the right model */
int sikonetz3_sensor_prepare(struct sikonetz3_sensor *sensor)
{
	struct timed_position dropped;
	int ret;

	ret = sikonetz3_sensor_verify(sensor);
	if (ret || !sensor->holds_old_value)
		return ret;

	ret = sikonetz3_sensor_fetch(sensor, &dropped);

	/* A frozen "no position" is as old as a frozen position. */
	return sensor->holds_old_value ? ret : 0;
}

/* End a reading, good or bad, and return the errno that its user gets. */
int sikonetz3_sensor_conclude(struct sikonetz3_sensor *sensor, int error,
			      const struct timed_position *position)
{
	if (sensor->verified)
		sensor->misses = 0;
	else if (sensor->misses < UINT_MAX)
		sensor->misses++;

	switch (error) {
	case 0:
		return axis_report_position(&sensor->axis, position->counts, position->at);
	case -ETIMEDOUT:
		return axis_report(&sensor->axis, POSITION_NO_REPLY);
	case -EBADMSG:
		return axis_report(&sensor->axis, POSITION_CORRUPT);
	case -ENODEV:
		return axis_report(&sensor->axis, POSITION_WRONG_DEVICE);
	case -ENOMEDIUM:
		return axis_report(&sensor->axis, POSITION_TAPE_DISTANCE);
	default:
		return axis_report(&sensor->axis, POSITION_SENSOR_ERROR);
	}
}

int sikonetz3_read_position(struct sikonetz3_sensor *sensor, unsigned int attempts, s32 *counts)
{
	struct timed_position position = { };
	int ret;

	fair_mutex_lock(&sensor->bus->lock);
	do {
		ret = sikonetz3_sensor_prepare(sensor);
		if (!ret)
			ret = sikonetz3_sensor_fetch(sensor, &position);
	} while (sikonetz3_is_line_error(ret) && --attempts);
	ret = sikonetz3_sensor_conclude(sensor, ret, &position);
	fair_mutex_unlock(&sensor->bus->lock);

	*counts = position.counts;

	return ret;
}

int sikonetz3_read_identity(struct sikonetz3_sensor *sensor, u32 *identity)
{
	int ret;

	fair_mutex_lock(&sensor->bus->lock);
	ret = sikonetz3_sensor_identify(sensor);
	*identity = sensor->identity;
	fair_mutex_unlock(&sensor->bus->lock);

	return ret;
}
