// SPDX-License-Identifier: GPL-2.0-only
/* Sending one request to a sensor. After a line error, the sensor must be identified again. */

#include "bus.h"

/* Make one transaction. A failure is not counted, and the sensor stays verified. */
int sikonetz3_sensor_transact(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			      u32 data, unsigned int extra_ms, struct sikonetz3_reply *reply)
{
	const struct sikonetz3_request request = {
		.kind = kind,
		.address = sensor->described.address,
		.command = command,
		.data = data,
		.spare_bit = sikonetz3_has(sensor, SIKONETZ3_USES_SPARE_BIT),
	};
	struct sikonetz3_bus *bus = sensor->bus;
	int ret;

	ret = sikonetz3_pauses_transact(&bus->pauses, bus->master, &request, extra_ms, reply);
	if (!sikonetz3_is_line_error(ret))
		sensor->last_heard = reply->heard;

	return ret;
}

void sikonetz3_sensor_count_failure(struct sikonetz3_sensor *sensor, int error)
{
	axis_count(&sensor->axis, position_fault_of_error(error));
	sensor->verified = false;
}

/* Make one transaction and count a line error. There is no retry and no check of the identity. */
int sikonetz3_sensor_send(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			  u32 data, unsigned int extra_ms, struct sikonetz3_reply *reply)
{
	int ret;

	ret = sikonetz3_sensor_transact(sensor, kind, command, data, extra_ms, reply);
	if (sikonetz3_is_line_error(ret))
		sikonetz3_sensor_count_failure(sensor, ret);

	return ret;
}

int sikonetz3_sensor_read(struct sikonetz3_sensor *sensor, u8 command,
			  struct sikonetz3_reply *reply)
{
	return sikonetz3_sensor_send(sensor, SIKONETZ3_READ, command, 0, 0, reply);
}
