// SPDX-License-Identifier: GPL-2.0-only
/* What a sensor's status says about its position. */

#include <linux/bitops.h>

#include "bus.h"

/* The status bits that stay set until they are cleared */
#define STICKY_STATUS	GENMASK(23, 8)

/*
 * The off-tape bit may be left over from an earlier fault. So clear the status, ask for the
 * position again, and see whether the bit comes back. The cleared bits are kept for the status
 * file.
 */
static bool sikonetz3_sensor_is_still_off_tape(struct sikonetz3_sensor *sensor, u32 status)
{
	struct sikonetz3_reply reply;
	int ret;

	sensor->kept_status |= status & STICKY_STATUS;
	if (sikonetz3_sensor_send(sensor, SIKONETZ3_ACTION, SIKONETZ3_CLEAR_STATUS, 0, 0, &reply))
		return true;

	/* If the sensor does not refuse again, or gives no status, trust the old bit. */
	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_POSITION, &reply);
	if (!ret || sikonetz3_is_line_error(ret) ||
	    sikonetz3_sensor_read(sensor, SIKONETZ3_STATUS, &reply))
		return true;

	return reply.data & sensor->described.model->off_tape_status;
}

/* Why has the sensor just refused to give a position? */
enum position_fault sikonetz3_sensor_explain_refusal(struct sikonetz3_sensor *sensor)
{
	u32 off_tape = sensor->described.model->off_tape_status & STICKY_STATUS;
	struct sikonetz3_reply status;

	if (!off_tape || sikonetz3_sensor_read(sensor, SIKONETZ3_STATUS, &status) ||
	    !(status.data & off_tape))
		return POSITION_SENSOR_ERROR;

	/* Skip the extra requests if the fault is already known, as they delay the other axes. */
	if (sensor->bus->scanning && sensor->axis.fault == POSITION_TAPE_DISTANCE)
		return POSITION_TAPE_DISTANCE;

	return sikonetz3_sensor_is_still_off_tape(sensor, status.data) ? POSITION_TAPE_DISTANCE :
									 POSITION_SENSOR_ERROR;
}

static void sikonetz3_sensor_log_status(struct sikonetz3_sensor *sensor, unsigned long bits)
{
	const struct sikonetz3_model *model = sensor->described.model;
	unsigned int bit;

	for_each_set_bit(bit, &bits, BITS_PER_LONG) {
		if (BIT(bit) & model->latched_status)
			axis_warn(&sensor->axis,
				  "its status says %s until that is acknowledged, with status_clear or else switch SW1.6\n",
				  model->status_names[bit]);
		else
			axis_warn(&sensor->axis, "its status says %s\n", model->status_names[bit]);
	}
}

/* Read the status, and return the fault if the status marks the last position as invalid. */
enum position_fault sikonetz3_sensor_check_status(struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_model *model = sensor->described.model;
	struct sikonetz3_reply reply;
	u32 bits = 0;
	int ret;

	ret = sikonetz3_sensor_read(sensor, SIKONETZ3_STATUS, &reply);
	if (sikonetz3_is_line_error(ret))
		return position_fault_of_error(ret);
	if (ret) {
		if (sensor->axis.fault != POSITION_SENSOR_ERROR)
			axis_warn(&sensor->axis,
				  "refuses to give its status, which siko,check-status needs\n");
	} else {
		bits = reply.data & model->void_status;
		sikonetz3_sensor_log_status(sensor, bits & ~sensor->void_status);
		sensor->void_status = bits;
		if (!bits)
			return POSITION_OK;
	}

	/*
	 * The status is read after the position, so a good status does not prove that the fault
	 * had ended in time. Drop positions until one good status has been seen.
	 */
	sensor->holds_old_value = true;

	return bits & model->off_tape_status ? POSITION_TAPE_DISTANCE : POSITION_SENSOR_ERROR;
}

/* The manual does not say which state of the battery sets the bit, so the position stays valid. */
void sikonetz3_sensor_log_battery(struct sikonetz3_sensor *sensor, bool bit)
{
	if (bit && !sensor->battery_bit)
		axis_warn(&sensor->axis,
			  "the display sets its battery bit; check its battery if it shows the battery symbol\n");
	sensor->battery_bit = bit;
}
