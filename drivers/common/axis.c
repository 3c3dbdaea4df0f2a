// SPDX-License-Identifier: GPL-2.0-only
/* An axis's last reading, counters and speed limit, whether it is calibrated, and their files. */

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "../portable/setting-names.h"
#include "axis.h"
#include "scale.h"

void axis_count(struct axis *axis, enum position_fault fault)
{
	WRITE_ONCE(axis->counters[fault], axis->counters[fault] + 1);
}

static void axis_log_fault(struct axis *axis)
{
	enum position_fault fault = axis->fault;
	const char *name = position_faults[fault].name;

	if (fault == axis->logged_fault)
		return;

	axis->logged_fault = fault;
	if (fault == POSITION_UNCALIBRATED)
		axis_warn(axis, "no position: %s; run %ssikoctl calibrate\n", name,
			  axis->knows_zero ? "" : "sikoctl restore, or ");
	else if (fault)
		axis_warn(axis, "no position: %s\n", name);
	else if (__ratelimit(&axis->log_limit))
		dev_info(axis->dev, "%s: position is back\n", axis->label);
}

/* Store the outcome of a reading, and return whether the fault has changed. */
static bool axis_record(struct axis *axis, enum position_fault fault, s64 counts)
{
	bool changed = fault != axis->fault;

	scoped_guard(spin, &axis->last_lock) {
		WRITE_ONCE(axis->fault, fault);
		axis->counts = counts;
		WRITE_ONCE(axis->section, axis->wire->section);
	}

	if (changed)
		attribute_notify(&axis->fault_file);

	return changed;
}

/* End a reading that gave no position, and return the errno of its @fault. */
int axis_report(struct axis *axis, enum position_fault fault)
{
	limits_see_fault(&axis->limits);
	if (axis_record(axis, fault, 0))
		axis_log_fault(axis);

	return position_faults[fault].error;
}

/*
 * Return POSITION_JUMP if the axis cannot have reached @counts by the time @latched. @range is
 * the number of counts after which the position wraps, or 0.
 */
enum position_fault axis_check_speed(struct axis *axis, u64 range, s64 counts, ktime_t latched)
{
	if (speed_limit_accepts(&axis->speed, range, counts, latched))
		return POSITION_OK;

	axis_count(axis, POSITION_JUMP);

	return POSITION_JUMP;
}

/*
 * End a good reading; @counts is the position that the user gets. Return 0, or -ENODATA if the
 * axis is uncalibrated.
 */
int axis_accept_position(struct axis *axis, s64 counts, ktime_t latched)
{
	if (axis->uncalibrated)
		return axis_report(axis, POSITION_UNCALIBRATED);

	limits_see_position(&axis->limits, counts, latched);
	if (axis_record(axis, POSITION_OK, counts))
		axis_log_fault(axis);

	return 0;
}

/*
 * Check the speed and accept the position, for a sensor that applies its calibration itself.
 * Return 0 or the fault's errno.
 */
int axis_report_position(struct axis *axis, s64 counts, ktime_t latched)
{
	if (axis_check_speed(axis, axis->range, counts, latched))
		return axis_report(axis, POSITION_JUMP);

	return axis_accept_position(axis, counts, latched);
}

/* Return 0 with the last reading's position, or its errno. The wire need not be locked. */
int axis_last_position(struct axis *axis, s64 *counts)
{
	guard(spin)(&axis->last_lock);
	*counts = axis->counts;

	return position_faults[axis->fault].error;
}

/* Copy the last reading into a scan. The wire must have stayed locked since that reading began. */
void axis_last_sample(const struct axis *axis, struct sample *sample)
{
	sample->counts = axis->counts;
	sample->status = (struct axis_status){ .fault = axis->fault, .revision = axis->revision };
}

/* Call with the wire locked, before anything that may change a count's size or move the zero. */
void axis_revise(struct axis *axis)
{
	guard(spin)(&axis->last_lock);
	axis->revision++;
}

/* The wire need not be locked. */
bool axis_is_calibrated(struct axis *axis)
{
	guard(spin)(&axis->last_lock);
	return !axis->uncalibrated;
}

/*
 * Call this with the wire locked. An axis that becomes uncalibrated loses its position at once.
 * An axis that becomes calibrated has a position only after the next reading; see
 * axis_refresh_fault().
 *
 * Nothing is logged, because programs routinely make an axis uncalibrated while they change
 * several settings.
 */
void axis_set_calibrated(struct axis *axis, bool calibrated)
{
	if (calibrated && axis_is_calibrated(axis))
		return;

	scoped_guard(spin, &axis->last_lock)
		axis->uncalibrated = !calibrated;
	if (!calibrated && axis->fault == POSITION_OK) {
		limits_see_fault(&axis->limits);
		axis_record(axis, POSITION_UNCALIBRATED, 0);
	}
	axis_revise(axis);
}

/*
 * Call this with the wire locked when the zero may have moved. An axis with calibration-required
 * becomes uncalibrated. Any other axis goes on giving positions.
 */
void axis_doubt_calibration(struct axis *axis)
{
	if (!axis->needs_calibration || axis->uncalibrated)
		return;

	axis_set_calibrated(axis, false);
	axis_log_fault(axis);
}

/*
 * Take a reading after a calibration, so that the fault file stops saying "uncalibrated". The
 * wire must not be locked.
 */
void axis_refresh_fault(struct axis *axis)
{
	if (READ_ONCE(axis->fault) == POSITION_UNCALIBRATED && axis_is_calibrated(axis))
		axis->read(axis);
}

/* The size of a count has changed. Convert the limits and the speed limit, which are in counts. */
void axis_rescale(struct axis *axis, u32 from_nm, u32 to_nm)
{
	atomic64_t *speed = &axis->speed.counts_per_second;

	limits_rescale(&axis->limits, from_nm, to_nm);
	atomic64_set(speed, rescale_up(atomic64_read(speed), from_nm, to_nm, S64_MAX));
	speed_limit_forget(&axis->speed);
}

static ssize_t axis_show_fault(struct iio_dev *indio_dev, uintptr_t private,
			       const struct iio_chan_spec *chan, char *buf)
{
	struct axis *axis = (struct axis *)private;

	if (READ_ONCE(axis->limits.gone))
		return -ENODEV;

	return sysfs_emit(buf, "%s\n", position_faults[READ_ONCE(axis->fault)].name);
}

static ssize_t axis_show_revision(struct iio_dev *indio_dev, uintptr_t private,
				  const struct iio_chan_spec *chan, char *buf)
{
	struct axis *axis = (struct axis *)private;

	guard(spin)(&axis->last_lock);
	return sysfs_emit(buf, "%u\n", axis->revision);
}

static ssize_t axis_show_calibrated(struct iio_dev *indio_dev, uintptr_t private,
				    const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%d\n", axis_is_calibrated((struct axis *)private));
}

static ssize_t axis_store_calibrated(struct iio_dev *indio_dev, uintptr_t private,
				     const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct axis *axis = (struct axis *)private;
	unsigned int calibrated;

	if (kstrtouint(buf, 10, &calibrated) || calibrated > 1)
		return -EINVAL;

	scoped_guard(fair_mutex, axis->wire) {
		if (calibrated && axis->knows_zero && !axis->knows_zero(axis))
			return -ENODATA;
		axis_set_calibrated(axis, calibrated);
	}
	axis_refresh_fault(axis);

	return len;
}

static ssize_t axis_show_range(struct iio_dev *indio_dev, uintptr_t range,
			       const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%llu\n", *(u64 *)range);
}

static ssize_t axis_show_speed_limit(struct iio_dev *indio_dev, uintptr_t private,
				     const struct iio_chan_spec *chan, char *buf)
{
	struct axis *axis = (struct axis *)private;

	return sysfs_emit(buf, "%lld\n", atomic64_read(&axis->speed.counts_per_second));
}

static ssize_t axis_store_speed_limit(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan,
				      const char *buf, size_t len)
{
	struct axis *axis = (struct axis *)private;
	u64 value;
	int ret;

	ret = kstrtou64(buf, 10, &value);
	if (ret)
		return ret;
	if (value > S64_MAX)
		return -ERANGE;

	if (axis->write_speed_limit)
		return axis->write_speed_limit(axis, value) ?: len;
	atomic64_set(&axis->speed.counts_per_second, value);

	return len;
}

/* Give @chan what every axis has: the file raw, a position of @bits bits in a scan, and events. */
void axis_finish_channel(struct axis *axis, struct iio_chan_spec *chan, unsigned int bits)
{
	chan->info_mask_separate |= BIT(IIO_CHAN_INFO_RAW);
	chan->scan_index = axis->index;
	chan->scan_type.sign = 's';
	/*
	 * Declare every bit as real. Otherwise a reader would mask the value that marks a fault,
	 * and get what looks like a position.
	 */
	chan->scan_type.realbits = bits;
	chan->scan_type.storagebits = bits;
	chan->scan_type.endianness = IIO_CPU;
	chan->event_spec = limits_events;
	chan->num_event_specs = ARRAY_SIZE(limits_events);
}

/* @faults has a bit for each fault that needs a counter file. POSITION_JUMP always gets one. */
struct iio_chan_spec_ext_info *
axis_add_attributes(struct iio_chan_spec_ext_info *info, struct axis *axis, unsigned long faults)
{
	unsigned int fault;

	info = attribute_add(info, "fault", axis, axis_show_fault, NULL);
	info = attribute_add(info, "revision", axis, axis_show_revision, NULL);
	info = attribute_add(info, "calibrated", axis, axis_show_calibrated, axis_store_calibrated);
	info = attribute_add(info, NAME_SPEED_LIMIT, axis, axis_show_speed_limit,
			     axis_store_speed_limit);
	info = limits_add_attributes(info, &axis->limits);
	if (axis->range)
		info = attribute_add(info, "range", &axis->range, axis_show_range, NULL);

	faults |= BIT(POSITION_JUMP);
	for_each_set_bit(fault, &faults, POSITION_FAULTS)
		info = attribute_add(info, position_faults[fault].counter,
				     &axis->counters[fault], attribute_show_u32, NULL);

	return info;
}

/* Call once the IIO device is registered. */
void axis_find_files(struct axis *axis, struct iio_dev *indio_dev,
		     const struct iio_chan_spec *chan)
{
	attribute_find(&axis->fault_file, indio_dev, chan, "fault");
	attribute_find(&axis->limits.state_file, indio_dev, chan, "limit");
	attribute_find(&axis->limits.count_file, indio_dev, chan, "limit_count");
}

static void axis_release(void *data)
{
	struct axis *axis = data;

	attribute_release(&axis->fault_file);
	attribute_release(&axis->limits.state_file);
	attribute_release(&axis->limits.count_file);
}

/* Call this before the IIO device is registered, so that the axis outlives the device. */
int devm_axis_init(struct device *dev, struct axis *axis, const char *label,
		   bool needs_calibration, struct fair_mutex *wire,
		   void (*read)(struct axis *axis))
{
	axis->dev = dev;
	axis->label = label;
	axis->needs_calibration = needs_calibration;
	axis->uncalibrated = needs_calibration;
	axis->wire = wire;
	axis->read = read;
	spin_lock_init(&axis->last_lock);
	spin_lock_init(&axis->limits.lock);
	ratelimit_default_init(&axis->log_limit);
	ratelimit_set_flags(&axis->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return devm_add_action_or_reset(dev, axis_release, axis);
}
