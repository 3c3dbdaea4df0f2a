// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and changing the values that a sensor stores, calibrating it, and clearing its status.
 *
 * The driver changes a sensor's stored values only here. Other files change only its passing
 * state: scan.c freezes it, status.c clears its status, and sensor.c ends programming mode.
 */

#include <linux/bitops.h>
#include <linux/errno.h>

#include "bus.h"

/* The manuals give no time for an EEPROM write. A related SIKO device takes up to 600 ms. */
#define EEPROM_WRITE_MS		1000

/* Report a sensor's refusal as -EIO. -EINVAL or -ERANGE would suggest that nothing was sent. */
static int sikonetz3_user_error(struct sikonetz3_sensor *sensor, const char *what, int error)
{
	if (error != -EOPNOTSUPP && error != -ERANGE)
		return error;

	axis_warn(&sensor->axis, "%s: the sensor refused the %s\n", what,
		  error == -ERANGE ? "value" : "command");

	return -EIO;
}

static int sikonetz3_get_resolution(struct sikonetz3_sensor *sensor, u32 *data)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	do {
		ret = sikonetz3_sensor_verify(sensor) ?:
		      sikonetz3_sensor_ask_resolution(sensor, data);
	} while (sikonetz3_is_line_error(ret) && --attempts);

	return ret;
}

static int sikonetz3_get(struct sikonetz3_sensor *sensor,
			 const struct sikonetz3_setting *setting, s32 *value)
{
	struct sikonetz3_reply reply;
	u32 data;
	int ret;

	if (setting == sensor->described.model->resolution)
		ret = sikonetz3_get_resolution(sensor, &reply.data);
	else
		ret = sikonetz3_sensor_ask(sensor, SIKONETZ3_READ, setting->read, 0, &reply);
	if (ret)
		return ret;

	data = (reply.data & setting->mask) >> __ffs(setting->mask);
	*value = setting->min < 0 ? sign_extend32(data, 23) : data;

	if (setting == sensor->described.model->resolution && *value <= setting->max)
		sikonetz3_sensor_adopt_resolution(sensor, sikonetz3_resolutions_nm[*value]);

	return 0;
}

/* Like sikonetz3_get(), but fail if the sensor gives a value outside the setting's range. */
static int sikonetz3_get_valid(struct sikonetz3_sensor *sensor,
			       const struct sikonetz3_setting *setting, s32 *value)
{
	int ret;

	ret = sikonetz3_get(sensor, setting, value);
	if (ret || (*value >= setting->min && *value <= setting->max))
		return ret;

	axis_warn(&sensor->axis, "%s: the sensor gives %d, which is out of range\n",
		  setting->name, *value);

	return -EIO;
}

/*
 * Send one request in programming mode. It is not repeated, because that could
 * wear the EEPROM or calibrate at another place.
 */
static int sikonetz3_program(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind,
			     u8 command, u32 data)
{
	unsigned int attempts = 0;
	struct sikonetz3_reply reply;
	ktime_t busy_until = 0;
	int ret, left;

	ret = sikonetz3_sensor_ask(sensor, SIKONETZ3_ACTION, SIKONETZ3_PROGRAMMING_ON, 0, &reply);
	if (!ret) {
		ret = sikonetz3_sensor_send(sensor, kind, command, data, EEPROM_WRITE_MS, &reply);
		busy_until = ktime_add_ms(reply.heard, EEPROM_WRITE_MS);
	}

	/* A sensor may acknowledge first, and then ignore requests while it writes its EEPROM. */
	do {
		left = sikonetz3_sensor_leave_programming(sensor);
		if (ktime_after(ktime_get_boottime(), busy_until))
			attempts++;
	} while (sensor->in_programming && attempts < SIKONETZ3_ATTEMPTS);

	if (sensor->in_programming)
		axis_warn(&sensor->axis, "may stay in programming mode until it answers again\n");

	return ret ?: left;
}

/* Call before a request after which positions cannot be compared with earlier ones. */
static void sikonetz3_expect_step(struct sikonetz3_sensor *sensor)
{
	axis_revise(&sensor->axis);
	speed_limit_forget(&sensor->axis.speed);
}

/*
 * Whether the size of a count may be changed. While a stream runs it may not, because a stream
 * has only one scale. An enabled limit forbids the change too, unless the axis is uncalibrated.
 */
static bool sikonetz3_may_rescale(const struct sikonetz3_sensor *sensor)
{
	const struct sikonetz3_bus *bus = sensor->bus;

	return !bus->scanning || (sensor->axis.uncalibrated && !READ_ONCE(bus->sampler.streamed));
}

static int sikonetz3_set(struct sikonetz3_sensor *sensor,
			 const struct sikonetz3_setting *setting, s32 value)
{
	u32 data = ((u32)value << __ffs(setting->mask)) & setting->mask;
	struct sikonetz3_reply reply;
	int ret, sent;
	s32 stored;

	if ((setting->flags & SIKONETZ3_RESCALES) && !sikonetz3_may_rescale(sensor))
		return -EBUSY;

	/* The same command means something else to other models, so check the identity first. */
	sensor->verified = false;
	ret = sikonetz3_get(sensor, setting, &stored);
	if (ret || stored == value)
		return ret;

	/*
	 * On a calibrated axis the limits keep their numbers. Forget the old resolution, so that
	 * the limits are not converted.
	 */
	if (setting == sensor->described.model->resolution && !sensor->axis.uncalibrated)
		WRITE_ONCE(sensor->resolution_nm, 0);
	if (setting->flags & (SIKONETZ3_MOVES | SIKONETZ3_RESCALES))
		sikonetz3_expect_step(sensor);
	if (setting->flags & SIKONETZ3_VOLATILE)
		sent = sikonetz3_sensor_ask(sensor, SIKONETZ3_WRITE, setting->write, data, &reply);
	else
		sent = sikonetz3_program(sensor, SIKONETZ3_WRITE, setting->write, data);
	/* The manual does not say what the write's low byte holds, so try the address there. */
	if (sent == -ERANGE && (setting->flags & SIKONETZ3_WITH_ADDRESS))
		sent = sikonetz3_program(sensor, SIKONETZ3_WRITE, setting->write,
					 data | sensor->described.address);

	/* Read the value back. That decides the result, even if the write's reply was lost. */
	ret = sikonetz3_get(sensor, setting, &stored);
	if (sikonetz3_is_line_error(ret))
		axis_warn(&sensor->axis,
			  "%s: no answer after the write; see with sikoctl get whether it was kept\n",
			  setting->name);
	if (ret)
		return ret;
	if (stored != value) {
		if (!sent)
			axis_warn(&sensor->axis, "%s: the sensor did not keep the value\n",
				  setting->name);
		return sent ?: -EIO;
	}

	if ((setting->flags & SIKONETZ3_RESCALES) && !sensor->described.model->resolution &&
	    (sensor->described.resolution || sensor->described.steps))
		axis_warn(&sensor->axis, "%s changed; check that the described scale still fits\n",
			  setting->name);

	return 0;
}

int sikonetz3_read_setting(struct sikonetz3_sensor *sensor,
			   const struct sikonetz3_setting *setting, s32 *value)
{
	guard(fair_mutex)(&sensor->bus->lock);

	return sikonetz3_user_error(sensor, setting->name,
				    sikonetz3_get_valid(sensor, setting, value));
}

int sikonetz3_write_setting(struct sikonetz3_sensor *sensor,
			    const struct sikonetz3_setting *setting, s32 value)
{
	if (value < setting->min || value > setting->max)
		return -ERANGE;

	guard(fair_mutex)(&sensor->bus->lock);

	return sikonetz3_user_error(sensor, setting->name, sikonetz3_set(sensor, setting, value));
}

/* The described resolution is used only if the sensor refuses to report its own. */
int sikonetz3_read_resolution(struct sikonetz3_sensor *sensor, u32 *nm)
{
	const struct sikonetz3_setting *setting = sensor->described.model->resolution;
	s32 index;
	int ret;

	guard(fair_mutex)(&sensor->bus->lock);
	/* A stream or a limit depends on the resolution, so identity.c must see a change first. */
	if (sensor->bus->scanning)
		sensor->verified = false;
	ret = sikonetz3_get_valid(sensor, setting, &index);
	if (ret == -EOPNOTSUPP && sensor->described.resolution) {
		sikonetz3_sensor_adopt_resolution(sensor, sensor->described.resolution);
		ret = 0;
	} else if (ret == -EOPNOTSUPP) {
		axis_warn(&sensor->axis,
			  "does not report its resolution; give it in siko,resolution-nanometers, or as scale= to sikoctl attach\n");
		ret = -EIO;
	}
	*nm = sensor->resolution_nm;

	return sikonetz3_user_error(sensor, setting->name, ret);
}

int sikonetz3_calibrate(struct sikonetz3_sensor *sensor)
{
	int ret;

	scoped_guard(fair_mutex, &sensor->bus->lock) {
		sensor->verified = false;
		sikonetz3_expect_step(sensor);
		ret = sikonetz3_program(sensor, SIKONETZ3_ACTION, SIKONETZ3_CALIBRATE, 0);
		if (!ret)
			axis_set_calibrated(&sensor->axis, true);
	}
	axis_refresh_fault(&sensor->axis);

	return sikonetz3_user_error(sensor, "calibrate", ret);
}

/* An MA501 has no status word, but one bit in each reply. */
int sikonetz3_read_status(struct sikonetz3_sensor *sensor, u32 *status)
{
	bool one_bit = sikonetz3_has(sensor, SIKONETZ3_BATTERY_BIT);
	struct sikonetz3_reply reply;
	int ret;

	guard(fair_mutex)(&sensor->bus->lock);
	ret = sikonetz3_sensor_ask(sensor, SIKONETZ3_READ,
				   one_bit ? SIKONETZ3_POSITION : SIKONETZ3_STATUS, 0, &reply);
	if (!ret)
		*status = one_bit ? reply.spare_bit : reply.data | sensor->kept_status;

	return sikonetz3_user_error(sensor, "status", ret);
}

int sikonetz3_clear_status(struct sikonetz3_sensor *sensor)
{
	struct sikonetz3_reply reply;
	int ret;

	guard(fair_mutex)(&sensor->bus->lock);
	ret = sikonetz3_sensor_ask(sensor, SIKONETZ3_ACTION, SIKONETZ3_CLEAR_STATUS, 0, &reply);
	if (!ret)
		sensor->kept_status = 0;

	return sikonetz3_user_error(sensor, "status", ret);
}
