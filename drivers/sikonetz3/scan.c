// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading all active axes for one instant.
 *
 * A scan first prepares each sensor: it checks the identity if need be, and drops any old frozen
 * position. If there are several axes, the scan then broadcasts a freeze. Last, it reads each
 * sensor once. A failed read is not retried, because the retry could return a live position
 * under the timestamp of the freeze.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/limits.h>

#include "bus.h"

/* After this many misses in a row a sensor is "absent", and scans ask it only now and then. */
#define MISSES_UNTIL_ABSENT	3
/*
 * An absent sensor is asked at intervals of this time less the length of two scans. So a sensor
 * that returns gives positions again within a second.
 */
#define ABSENT_RETURN_MS	900
/* Releasing frozen sensors stops when this many sensors in a row are silent. */
#define SILENT_UNTIL_GONE	2
/* The sensors latch at the end of a freeze or a request, and both are short telegrams. */
#define LATCH_DELAY_NS		(SIKONETZ3_SHORT * SIKONETZ3_CHAR_NS)

/**
 * struct sikonetz3_scan - a scan in progress
 * @ready: sensors that are yet to be read
 * @counts: the positions by sensor index; S32_MIN where there is no position
 * @wanted: when the positions should be latched
 * @instant: when the positions were latched
 */
struct sikonetz3_scan {
	unsigned long ready;
	s32 counts[SIKONETZ3_MAX_ADDRESS];
	ktime_t wanted;
	ktime_t instant;
};

/* On a port that is going away, each further request of a scan would cost a time-out. */
static bool sikonetz3_scan_abandoned(struct sikonetz3_bus *bus)
{
	return kthread_should_stop() || sikonetz3_master_is_deaf(bus->master);
}

static bool sikonetz3_scan_prepare(struct sikonetz3_sensor *sensor)
{
	ktime_t start = ktime_get_boottime();
	enum position_fault fault;

	if (sikonetz3_scan_abandoned(sensor->bus))
		return false;

	fault = sikonetz3_sensor_prepare(sensor);
	if (fault) {
		sikonetz3_sensor_conclude(sensor, fault, NULL);
		sensor->failed_at = start;
	}

	return !fault;
}

/* Whether an absent sensor should be asked again at the time @at, in a scan of @axes */
static bool sikonetz3_absentee_is_due(struct sikonetz3_sensor *sensor, unsigned long axes,
				      ktime_t at)
{
	ktime_t two_scans = 2 * hweight_long(axes) * SIKONETZ3_POLL_NS;

	return at - READ_ONCE(sensor->failed_at) >= ms_to_ktime(ABSENT_RETURN_MS) - two_scans;
}

/* At most how long it takes to prepare a sensor, in a scan of @axes that latches at @instant */
static s64 sikonetz3_time_to_prepare(struct sikonetz3_sensor *sensor, unsigned long axes,
				     ktime_t instant)
{
	unsigned int misses = READ_ONCE(sensor->misses), requests = 0;
	struct sikonetz3_bus *bus = sensor->bus;
	bool verified = sikonetz3_is_verified_at(sensor, instant);
	s64 poll_ns;

	if (misses >= MISSES_UNTIL_ABSENT && !sikonetz3_absentee_is_due(sensor, axes, instant))
		return 0;
	if (misses)
		return ms_to_ktime(bus->master->timing.timeout_ms) + SIKONETZ3_POLL_NS +
		       SIKONETZ3_SAFE_PAUSE_US * NSEC_PER_USEC;

	/* The identity and the resolution */
	if (!verified)
		requests += 2;
	/* A position to drop, and perhaps the status that explains it */
	if (!verified || READ_ONCE(sensor->holds_old_value))
		requests += 1 + (sensor->described.check_status || READ_ONCE(sensor->axis.fault));

	poll_ns = sikonetz3_master_quickest_poll(bus->master,
						 READ_ONCE(bus->pauses.after_reply.us));

	/* A quarter is added for replies that are slower than the quickest. */
	return requests * (poll_ns + poll_ns / 4);
}

/* The bus is not locked, as this is only an estimate. */
static s64 sikonetz3_scan_lead(struct iio_dev *indio_dev, unsigned long axes, ktime_t instant)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);
	s64 lead = LATCH_DELAY_NS;
	unsigned int i;

	for_each_set_bit(i, &axes, bus->count)
		lead += sikonetz3_time_to_prepare(&bus->sensors[i], axes, instant);

	return lead;
}

/*
 * If the sensors are ready early, wait until it is time to send. Return the time at which they
 * will latch. With no sensor to read, wait for the wanted instant itself.
 */
static ktime_t sikonetz3_scan_wait(const struct sikonetz3_scan *scan)
{
	s64 delay = scan->ready ? LATCH_DELAY_NS : 0;
	s64 us = ktime_us_delta(scan->wanted - delay, ktime_get_boottime());

	if (us > 0)
		usleep_range(us, us);

	return ktime_get_boottime() + delay;
}

/*
 * Ask the absent sensors in turn. Together they may use one time-out in each scan, or as much
 * time as the bus was idle before the scan.
 */
static void sikonetz3_scan_call_absentees(struct sikonetz3_bus *bus, unsigned long absent,
					  struct sikonetz3_scan *scan)
{
	unsigned long axes = scan->ready | absent;
	ktime_t now = ktime_get_boottime();
	ktime_t enough = ktime_add(now, ktime_sub(now, bus->last_scan));
	unsigned int first = bus->next_absentee;
	unsigned int turn, i;

	for (turn = 0; turn < bus->count; turn++) {
		i = (first + turn) % bus->count;
		if (!(absent & BIT(i)) || !sikonetz3_absentee_is_due(&bus->sensors[i], axes, now))
			continue;

		bus->next_absentee = i + 1;
		if (sikonetz3_scan_prepare(&bus->sensors[i]))
			scan->ready |= BIT(i);
		else if (ktime_after(ktime_get_boottime(), enough))
			return;
	}
}

/* Return a mask of the sensors that obey a freeze, or might obey it. */
static unsigned long sikonetz3_freezable(struct sikonetz3_bus *bus)
{
	unsigned long sensors = 0;
	unsigned int i;

	for (i = 0; i < bus->count; i++) {
		if (sikonetz3_has(&bus->sensors[i], SIKONETZ3_FREEZES | SIKONETZ3_MAY_FREEZE))
			sensors |= BIT(i);
	}

	return sensors;
}

static bool sikonetz3_needs_freeze(struct sikonetz3_bus *bus, unsigned long scanned)
{
	return hweight_long(scanned) > 1 && (scanned & sikonetz3_freezable(bus));
}

static void sikonetz3_scan_freeze(struct sikonetz3_bus *bus, struct sikonetz3_scan *scan)
{
	unsigned long affected = sikonetz3_freezable(bus);
	unsigned int i;

	scan->instant = sikonetz3_pauses_freeze(&bus->pauses, bus->master);
	bus->frozen = true;
	/* The freeze is a broadcast, so it also freezes the sensors outside the scan. */
	for_each_set_bit(i, &affected, bus->count)
		bus->sensors[i].holds_old_value = true;
}

/*
 * Choose the next sensor to read. Sensors that cannot freeze come first, and then those that
 * might not, so that their positions are as close as possible to the scan's instant.
 */
static unsigned int sikonetz3_scan_next(struct sikonetz3_bus *bus, unsigned long ready)
{
	unsigned int i, unsure = bus->count;

	for_each_set_bit(i, &ready, bus->count) {
		if (!sikonetz3_has(&bus->sensors[i], SIKONETZ3_FREEZES | SIKONETZ3_MAY_FREEZE))
			return i;
		if (unsure == bus->count && !sikonetz3_has(&bus->sensors[i], SIKONETZ3_FREEZES))
			unsure = i;
	}

	return unsure < bus->count ? unsure : __ffs(ready);
}

/*
 * Read the prepared sensors. After a failure, the other positions may not belong to the scan's
 * instant. In that case stop, and leave in @scan->ready the sensors with which to start over.
 */
static void sikonetz3_scan_read(struct sikonetz3_bus *bus, struct sikonetz3_scan *scan)
{
	bool frozen = sikonetz3_needs_freeze(bus, scan->ready);
	unsigned long unread = scan->ready;
	bool stamped = frozen, late = false;
	struct sikonetz3_sensor *sensor;
	struct timed_position position;
	enum position_fault fault;
	unsigned int i;

	if (frozen)
		sikonetz3_scan_freeze(bus, scan);

	while (unread && !sikonetz3_scan_abandoned(bus)) {
		i = sikonetz3_scan_next(bus, unread);
		sensor = &bus->sensors[i];
		if (late && !sikonetz3_has(sensor, SIKONETZ3_FREEZES))
			return;

		unread &= ~BIT(i);
		fault = sikonetz3_sensor_fetch(sensor, &position);
		if (sikonetz3_is_line_fault(fault)) {
			scan->ready &= ~BIT(i);
			late = true;
		} else if (!fault && !stamped) {
			scan->instant = position.at;
			stamped = true;
		} else if (frozen && sikonetz3_has(sensor, SIKONETZ3_FREEZES)) {
			position.at = scan->instant;
		}

		if (!sikonetz3_sensor_conclude(sensor, fault, &position))
			scan->counts[i] = position.counts;

		/* What spoiled the first request may have spoiled the broadcast too. */
		if (late && frozen && unread == scan->ready)
			return;
	}

	scan->ready = 0;
}

/*
 * Try a shorter pause after a reply. If the new pause is too short for some sensor, that sensor
 * would miss the freeze unnoticed. It would also fail the check of its identity, so every sensor
 * is identified again.
 */
static void sikonetz3_scan_review_pause(struct sikonetz3_bus *bus)
{
	unsigned int i;

	if (sikonetz3_scan_abandoned(bus) || !sikonetz3_pauses_review(&bus->pauses, bus->master))
		return;

	for (i = 0; i < bus->count; i++)
		bus->sensors[i].verified = false;
}

static void sikonetz3_scan_take(struct sikonetz3_bus *bus, unsigned long active,
				struct sikonetz3_scan *scan)
{
	unsigned long absent = 0;
	unsigned int i;

	for_each_set_bit(i, &active, bus->count) {
		if (bus->sensors[i].misses >= MISSES_UNTIL_ABSENT)
			absent |= BIT(i);
	}
	scan->ready = active & ~absent;
	if (absent)
		sikonetz3_scan_call_absentees(bus, absent, scan);

	do {
		for (i = 0; i < bus->count; i++) {
			scan->counts[i] = S32_MIN;
			if ((scan->ready & BIT(i)) && !sikonetz3_scan_prepare(&bus->sensors[i]))
				scan->ready &= ~BIT(i);
		}
		scan->instant = sikonetz3_scan_wait(scan);
		sikonetz3_scan_read(bus, scan);
	} while (scan->ready);

	bus->last_scan = ktime_get_boottime();
}

/*
 * Release frozen @sensors by reading their positions. Give up when several sensors in a row are
 * silent, because the line is then probably gone. A @deaf port receives no reply at all, so
 * there every sensor is asked, at the cost of one time-out each.
 */
static void sikonetz3_thaw(struct sikonetz3_bus *bus, unsigned long sensors, bool deaf)
{
	struct sikonetz3_reply reply;
	unsigned int i, silent = 0;
	int ret;

	for_each_set_bit(i, &sensors, bus->count) {
		ret = sikonetz3_sensor_read(&bus->sensors[i], SIKONETZ3_POSITION, &reply);
		if (!ret)
			bus->sensors[i].holds_old_value = false;

		silent = ret == -ETIMEDOUT && !deaf ? silent + 1 : 0;
		if (silent == SILENT_UNTIL_GONE)
			return;
	}
}

/* Release the sensors only once after a freeze, so that a silent sensor costs only one time-out. */
static void sikonetz3_thaw_sensors(struct sikonetz3_bus *bus)
{
	unsigned long freezable = sikonetz3_freezable(bus), present = 0, absent = 0;
	struct sikonetz3_sensor *sensor;
	unsigned int i;

	if (!bus->frozen)
		return;
	bus->frozen = false;

	for_each_set_bit(i, &freezable, bus->count) {
		sensor = &bus->sensors[i];
		if (sensor->holds_old_value)
			__set_bit(i, sensor->axis.fault == POSITION_NO_REPLY ? &absent : &present);
	}
	sikonetz3_thaw(bus, present, sikonetz3_master_is_deaf(bus->master));
	sikonetz3_thaw(bus, absent, false);
}

/* An absent sensor is not asked in every scan. It keeps the fault of its last reading. */
static void sikonetz3_scan_sample(struct sikonetz3_sensor *sensor, s32 counts,
				  struct sample *sample)
{
	axis_last_sample(&sensor->axis, sample);
	if (counts == S32_MIN && !sample->status.fault)
		sample->status.fault = POSITION_NO_REPLY;
}

static bool sikonetz3_scan(struct iio_dev *indio_dev, unsigned long axes, struct scan *result)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);
	struct sikonetz3_scan scan;
	unsigned int i;

	guard(fair_mutex)(&bus->lock);
	sikonetz3_scan_review_pause(bus);
	scan.wanted = result->wanted;
	sikonetz3_scan_take(bus, axes, &scan);
	result->latched = scan.instant;
	for_each_set_bit(i, &axes, bus->count)
		sikonetz3_scan_sample(&bus->sensors[i], scan.counts[i], &result->samples[i]);

	/* A stream or a limit has ended, and the axes that are left need no freeze. */
	if (!sikonetz3_needs_freeze(bus, READ_ONCE(bus->sampler.readers.scanned)))
		sikonetz3_thaw_sensors(bus);

	return !sikonetz3_scan_abandoned(bus);
}

static void sikonetz3_scan_start(struct iio_dev *indio_dev)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);
	struct sikonetz3_sensor *sensor;

	guard(fair_mutex)(&bus->lock);
	bus->scanning = true;
	bus->last_scan = ktime_get_boottime();
	for (sensor = bus->sensors; sensor < bus->sensors + bus->count; sensor++) {
		sensor->misses = 0;
		/* Force a check of the resolution against the scale that the user has read. */
		if (sensor->described.model->resolution)
			sensor->verified = false;
	}
}

/*
 * Try to take the sensors out of programming mode and out of a freeze. There are no retries, and
 * a sensor that cannot be reached stays as it is.
 */
void sikonetz3_release_sensors(struct sikonetz3_bus *bus)
{
	unsigned int i;

	guard(fair_mutex)(&bus->lock);
	bus->scanning = false;
	for (i = 0; i < bus->count; i++)
		sikonetz3_sensor_leave_programming(&bus->sensors[i]);
	sikonetz3_thaw_sensors(bus);
}

/* Release the frozen sensors before a system sleep, because the port may be gone afterwards. */
static void sikonetz3_scan_pause(struct iio_dev *indio_dev)
{
	struct sikonetz3_bus *bus = iio_priv(indio_dev);

	guard(fair_mutex)(&bus->lock);
	sikonetz3_thaw_sensors(bus);
}

static void sikonetz3_scan_stop(struct iio_dev *indio_dev)
{
	sikonetz3_release_sensors(iio_priv(indio_dev));
}

const struct sampler_ops sikonetz3_sampler_ops = {
	.start = sikonetz3_scan_start,
	.lead = sikonetz3_scan_lead,
	.scan = sikonetz3_scan,
	.pause = sikonetz3_scan_pause,
	.stop = sikonetz3_scan_stop,
	.longest_rest_ns = SIKONETZ3_IDENTITY_LIFETIME_NS,
};
