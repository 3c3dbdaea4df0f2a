// SPDX-License-Identifier: GPL-2.0-only
/*
 * Getting a position that can be trusted.
 *
 * A reply does not say which request it answers, nor whether it holds a frozen position. So
 * after any failure, a sensor is first asked for its identity. That detects a swapped sensor. It
 * also gets past any late position, because replies keep their order. Then one position is read
 * and dropped, as it may be frozen. Only the position after that is used.
 */

#include <linux/bitops.h>
#include <linux/errno.h>

#include "bus.h"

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

/* One attempt to make sure that the described model is there; -ENODEV if not. */
int sikonetz3_sensor_verify(struct sikonetz3_sensor *sensor)
{
	int ret;

	if (sikonetz3_is_verified_at(sensor, ktime_get_boottime()))
		return 0;

	sensor->verified = false;
	sensor->holds_old_value = true;

	ret = sikonetz3_sensor_check_identity(sensor);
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

/* Verify the sensor and send a request, with retries. The request must be safe to repeat. */
int sikonetz3_sensor_ask(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			 u32 data, struct sikonetz3_reply *reply)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	do {
		ret = sikonetz3_sensor_verify(sensor);
		if (ret)
			continue;

		/* Set this first, because the sensor may obey even if its reply gets lost. */
		if (command == SIKONETZ3_PROGRAMMING_ON)
			sensor->in_programming = true;
		ret = sikonetz3_sensor_send(sensor, kind, command, data, 0, reply);
	} while (sikonetz3_is_line_error(ret) && --attempts);

	return ret;
}

/* One position request. @position is filled in if there is no fault. */
enum position_fault sikonetz3_sensor_fetch(struct sikonetz3_sensor *sensor,
					   struct timed_position *position)
{
	struct sikonetz3_reply reply;
	enum position_fault fault;
	int ret;

	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_POSITION, &reply);
	if (sikonetz3_is_line_error(ret))
		return position_fault_of_error(ret);

	if (ret) {
		fault = sikonetz3_sensor_explain_refusal(sensor);
	} else {
		sensor->holds_old_value = false;
		if (sikonetz3_has(sensor, SIKONETZ3_BATTERY_BIT))
			sikonetz3_sensor_log_battery(sensor, reply.spare_bit);
		position->counts = sign_extend32(reply.data, 23);
		position->at = reply.heard;
		fault = sikonetz3_sentinel_fault(sensor->described.model, reply.data);
		if (!fault && sensor->described.check_status)
			fault = sikonetz3_sensor_check_status(sensor);
	}

	/* request.c has counted the line's faults. */
	if (fault && !sikonetz3_is_line_fault(fault))
		axis_count(&sensor->axis, fault);

	return fault;
}

/* One attempt to make the sensor's next position a fresh one from the right model */
enum position_fault sikonetz3_sensor_prepare(struct sikonetz3_sensor *sensor)
{
	struct timed_position dropped;
	enum position_fault fault;

	fault = position_fault_of_error(sikonetz3_sensor_verify(sensor));
	if (fault || !sensor->holds_old_value)
		return fault;

	fault = sikonetz3_sensor_fetch(sensor, &dropped);

	/* A fault in the dropped reply may be an old, frozen one too, so it is dropped as well. */
	return sensor->holds_old_value ? fault : POSITION_OK;
}

/* End a reading, good or bad, and return the errno that its user gets. */
int sikonetz3_sensor_conclude(struct sikonetz3_sensor *sensor, enum position_fault fault,
			      const struct timed_position *position)
{
	if (sensor->verified)
		sensor->misses = 0;
	else if (sensor->misses < UINT_MAX)
		sensor->misses++;

	if (fault)
		return axis_report(&sensor->axis, fault);

	return axis_report_position(&sensor->axis, position->counts, position->at);
}

int sikonetz3_read_position(struct sikonetz3_sensor *sensor, unsigned int attempts, s32 *counts)
{
	struct timed_position position = { };
	enum position_fault fault;

	guard(fair_mutex)(&sensor->bus->lock);
	do {
		fault = sikonetz3_sensor_prepare(sensor) ?:
			sikonetz3_sensor_fetch(sensor, &position);
	} while (sikonetz3_is_line_fault(fault) && --attempts);
	*counts = position.counts;

	return sikonetz3_sensor_conclude(sensor, fault, &position);
}

/* Read and check the identity with retries, even if the sensor is already verified. */
int sikonetz3_read_identity(struct sikonetz3_sensor *sensor, u32 *identity)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	guard(fair_mutex)(&sensor->bus->lock);
	sensor->verified = false;
	do {
		ret = sikonetz3_sensor_verify(sensor);
	} while (sikonetz3_is_line_error(ret) && --attempts);
	*identity = sensor->identity;

	return ret;
}
