/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A SIKONETZ3 bus and its sensors. Each file calls only files in the rows below its own:
 *
 *   iio.c, attributes.c     the IIO device and its sysfs files
 *   scan.c, settings.c      reading all axes for one instant; the values that sensors store
 *   sensor.c                getting a position that can be trusted
 *   identity.c, status.c    checking which device answers; finding why there is no position
 *   request.c               sending one request to a sensor
 *   pause.c                 learning the pauses that the sensors need
 *   master.c                the wire, through the port of serdev.c or ldisc.c
 *
 * A "freeze" is a broadcast that makes the sensors latch their positions at the same instant.
 * Each sensor then holds that position until the position is read.
 */
#ifndef SIKONETZ3_BUS_H
#define SIKONETZ3_BUS_H

#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/types.h>

#include "../common/axis.h"
#include "../common/fair-mutex.h"
#include "../common/sampler.h"
#include "../common/scale.h"
#include "../portable/models.h"
#include "master.h"
#include "pause.h"

/* A sensor that has not been heard for this long may have been swapped, and is identified again. */
#define SIKONETZ3_IDENTITY_LIFETIME_NS	(2000 * NSEC_PER_MSEC)

struct sikonetz3_bus;

/**
 * struct sikonetz3_sensor - one address on a bus
 * @bus: its bus
 * @described: what is expected there
 * @axis: fault, counters and speed limit
 * @turn: the size of a count as an angle, if the description gives steps per revolution
 * @identity: identifier, firmware and hardware version, as last read
 * @verified: the device was found to be the described model, and no request has failed since
 * @last_heard: when it last answered
 * @holds_old_value: its next position may be an old, frozen value, which must be read and dropped
 * @in_programming: it may still be in programming mode
 * @resolution_nm: its last known resolution, which is also the unit of its limits; 0 if unknown
 * @tells_resolution: a device with this identity has answered the read of its resolution
 * @variant_judged: the check whether another variant would fit too has been made, and logged
 * @kept_status: status bits that the driver has cleared in the sensor, but still shows to the user
 * @void_status: the status bits that made its last position invalid
 * @battery_bit: an MA501 had its battery bit set in its last position
 * @misses: how many readings in a row ended with the sensor not verified
 * @failed_at: the start of the last failed attempt by a scan to prepare the sensor
 */
struct sikonetz3_sensor {
	struct sikonetz3_bus *bus;
	struct sikonetz3_description described;
	struct axis axis;
	struct fine_scale turn;
	u32 identity;
	bool verified;
	ktime_t last_heard;
	bool holds_old_value;
	bool in_programming;
	u32 resolution_nm;
	bool tells_resolution;
	bool variant_judged;
	u32 kept_status;
	u32 void_status;
	bool battery_bit;
	unsigned int misses;
	ktime_t failed_at;
};

/**
 * struct sikonetz3_bus - private data of the IIO device
 * @master: the wire
 * @lock: guards the wire, the sensors and all below. It is held for a whole scan or a whole
 *	change of a setting, so that neither interrupts the other
 * @pauses: the pauses that the sensors have been seen to need
 * @sampler: decides when to scan, and fills the buffers
 * @scanning: a buffer or a limit is enabled
 * @frozen: a freeze was sent since the sensors were last released
 * @last_scan: when the last scan ended
 * @next_absentee: the index at which the next scan starts to look for an absent sensor to ask
 * @count: number of sensors
 * @sensors: in order of address; the index is the scan index
 */
struct sikonetz3_bus {
	struct sikonetz3_master *master;
	struct fair_mutex lock;
	struct sikonetz3_pauses pauses;
	struct sampler sampler;
	bool scanning;
	bool frozen;
	ktime_t last_scan;
	unsigned int next_absentee;
	unsigned int count;
	struct sikonetz3_sensor sensors[];
};

static inline bool sikonetz3_has(const struct sikonetz3_sensor *sensor, unsigned int features)
{
	return sensor->described.model->features & features;
}

static inline bool sikonetz3_is_verified_at(const struct sikonetz3_sensor *sensor, ktime_t at)
{
	return READ_ONCE(sensor->verified) &&
	       at - READ_ONCE(sensor->last_heard) < SIKONETZ3_IDENTITY_LIFETIME_NS;
}

/* Whether @fault means silence or a garbled telegram, and not a sensor that has no position */
static inline bool sikonetz3_is_line_fault(enum position_fault fault)
{
	return sikonetz3_is_line_error(position_faults[fault].error);
}

/* request.c; the bus is locked */
int sikonetz3_sensor_transact(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			      u32 data, unsigned int extra_ms, struct sikonetz3_reply *reply);
void sikonetz3_sensor_count_failure(struct sikonetz3_sensor *sensor, int error);
int sikonetz3_sensor_send(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			  u32 data, unsigned int extra_ms, struct sikonetz3_reply *reply);
int sikonetz3_sensor_read(struct sikonetz3_sensor *sensor, u8 command,
			  struct sikonetz3_reply *reply);

/* identity.c; the bus is locked */
int sikonetz3_sensor_check_identity(struct sikonetz3_sensor *sensor);
void sikonetz3_sensor_adopt_resolution(struct sikonetz3_sensor *sensor, u32 nm);
int sikonetz3_sensor_ask_resolution(struct sikonetz3_sensor *sensor, u32 *data);

/* status.c; the bus is locked */
enum position_fault sikonetz3_sensor_explain_refusal(struct sikonetz3_sensor *sensor);
enum position_fault sikonetz3_sensor_check_status(struct sikonetz3_sensor *sensor);
void sikonetz3_sensor_log_battery(struct sikonetz3_sensor *sensor, bool bit);

/* sensor.c; the bus is locked */
int sikonetz3_sensor_leave_programming(struct sikonetz3_sensor *sensor);
int sikonetz3_sensor_verify(struct sikonetz3_sensor *sensor);
int sikonetz3_sensor_ask(struct sikonetz3_sensor *sensor, enum sikonetz3_kind kind, u8 command,
			 u32 data, struct sikonetz3_reply *reply);
enum position_fault sikonetz3_sensor_prepare(struct sikonetz3_sensor *sensor);
enum position_fault sikonetz3_sensor_fetch(struct sikonetz3_sensor *sensor,
					   struct timed_position *position);
int sikonetz3_sensor_conclude(struct sikonetz3_sensor *sensor, enum position_fault fault,
			      const struct timed_position *position);

/* All below lock the bus themselves. */

/* sensor.c */
int sikonetz3_read_position(struct sikonetz3_sensor *sensor, unsigned int attempts, s32 *counts);
int sikonetz3_read_identity(struct sikonetz3_sensor *sensor, u32 *identity);

/* settings.c */
int sikonetz3_read_setting(struct sikonetz3_sensor *sensor,
			   const struct sikonetz3_setting *setting, s32 *value);
int sikonetz3_write_setting(struct sikonetz3_sensor *sensor,
			    const struct sikonetz3_setting *setting, s32 value);
int sikonetz3_read_resolution(struct sikonetz3_sensor *sensor, u32 *nm);
int sikonetz3_calibrate(struct sikonetz3_sensor *sensor);
int sikonetz3_read_status(struct sikonetz3_sensor *sensor, u32 *status);
int sikonetz3_clear_status(struct sikonetz3_sensor *sensor);

/* scan.c */
extern const struct sampler_ops sikonetz3_sampler_ops;
void sikonetz3_release_sensors(struct sikonetz3_bus *bus);

/* attributes.c */
int sikonetz3_add_attributes(struct device *dev, struct sikonetz3_sensor *sensor,
			     struct iio_chan_spec *chan);
int sikonetz3_add_target_attributes(struct device *dev, struct sikonetz3_sensor *sensor,
				    struct iio_chan_spec *chan);

/* iio.c */
int devm_sikonetz3_register(struct device *dev, struct sikonetz3_master *master,
			    struct sikonetz3_description *sensors, unsigned int count);

#endif
