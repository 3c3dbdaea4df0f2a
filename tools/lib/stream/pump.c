// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <unistd.h>

#include "../axis/faults.h"
#include "../wait.h"
#include "pump.h"

/* No fault has this number, so the reading is "unreadable". */
#define UNKNOWN_FAULT	0xff
/* This margin allows for the error in pump->lead. */
#define DOUBT_MARGIN	(100 * MS)

static u32 counter(const struct pump *pump, const char *name)
{
	long long value = 0;

	iio_device_attr_read_longlong(pump->device, name, &value);

	return value;
}

/* An older driver has no revision, and a bus sensor no warning. */
static long long number_of(const struct pumped_axis *axis, const char *name, long long otherwise)
{
	if (iio_channel_find_attr(axis->channel, name))
		iio_channel_attr_read_longlong(axis->channel, name, &otherwise);

	return otherwise;
}

void pump_prepare(struct pump *pump)
{
	pump->lead = INT64_MIN;
	pump->first_missed = counter(pump, "missed_scan_count");
	pump->first_dropped = counter(pump, "dropped_scan_count");
	for (struct pumped_axis *axis = pump->axes; axis < pump->axes + pump->feed->count; axis++)
		axis->revision = number_of(axis, "revision", 0);
}

/* Return false for a failed reading. */
static bool element(const struct pump *pump, int scan, struct iio_channel *channel, s64 *value)
{
	const void *at = iio_buffer_first(pump->buffer, channel) +
			 scan * iio_buffer_step(pump->buffer);
	s32 narrow;

	if (iio_channel_get_data_format(channel)->length == 64) {
		iio_channel_convert(channel, value, at);
		return *value != INT64_MIN;
	}
	iio_channel_convert(channel, &narrow, at);
	*value = narrow;

	return narrow != INT32_MIN;
}

/* Once for each block of scans, read the counters and flags that a remote scan does not carry. */
static void read_attributes(struct pump *pump, int scans)
{
	s64 newest;

	element(pump, scans - 1, pump->timestamp, &newest);
	if (newest - now_ns() > pump->lead)
		pump->lead = newest - now_ns();

	if (!pump->period)
		pump->missed = (counter(pump, "missed_scan_count") ?: pump->first_missed) -
			       pump->first_missed;
	pump->dropped_there = (counter(pump, "dropped_scan_count") ?: pump->first_dropped) -
			      pump->first_dropped;

	for (struct pumped_axis *axis = pump->axes; axis < pump->axes + pump->feed->count; axis++) {
		long long revision = number_of(axis, "revision", axis->revision);

		if (revision != axis->revision)
			axis->doubt_ends = now_ns() + pump->lead + DOUBT_MARGIN;
		axis->revision = revision;
		axis->status.flags = number_of(axis, "warning", 0) ? AXIS_STATUS_WARNING : 0;
		axis->status.fault = POSITION_OK;
	}
}

/* Find out why a reading failed. If the fault has cleared since the scan, it stays unknown. */
static u8 find_fault(struct pumped_axis *axis)
{
	char name[VALUE_SIZE];

	if (!axis->status.fault &&
	    iio_channel_attr_read(axis->channel, "fault", name, VALUE_SIZE) > 0)
		axis->status.fault = fault_named(name);
	axis->status.fault = axis->status.fault ?: UNKNOWN_FAULT;

	return axis->status.fault;
}

/* Start on a multiple of the period, so that all devices of a stream pass on the same ticks. */
static s64 first_tick(const struct pump *pump, s64 time)
{
	if (!pump->feed->shares_its_time || pump->period > LONGEST_FIRST_WAIT)
		return time;

	return (time / pump->period + 1) * pump->period;
}

/*
 * Whether to pass this scan on when the stream is slower than the device. As in the driver, that is
 * the first scan at or near each of the stream's ticks.
 */
static bool is_due(struct pump *pump, s64 time)
{
	s64 late, ticks;

	if (!pump->period)
		return true;

	pump->due = pump->due ?: first_tick(pump, time);
	late = time + pump->device_period / 2 - pump->due;
	if (late < 0)
		return false;

	ticks = late / pump->period + 1;
	pump->missed += ticks - 1;
	pump->due += ticks * pump->period;

	return true;
}

static void pass_on(struct pump *pump, int scan)
{
	s64 record[2 * MAX_FEED_AXES] = { }, time;
	struct scan_status *status = record_status(pump->feed, record);

	element(pump, scan, pump->timestamp, &time);
	if (!is_due(pump, time))
		return;

	status->latched = time;
	status->missed = pump->missed;
	status->dropped = pump->dropped_there + pump->dropped_here;
	for (int i = 0; i < pump->feed->count; i++) {
		struct pumped_axis *axis = &pump->axes[i];
		bool good = element(pump, scan, axis->channel, &record[i]);

		status->axes[i] = (struct axis_status){
			good ? POSITION_OK : find_fault(axis),
			axis->status.flags | (time < axis->doubt_ends ? AXIS_STATUS_IN_DOUBT : 0),
			axis->revision,
		};
	}

	/* A write this small goes into a pipe either whole or not at all. */
	if (write(pump->output, record, record_size(pump->feed)) < 0)
		pump->dropped_here++;
}

void *pump_run(void *data)
{
	struct pump *pump = data;
	ssize_t len = 0;

	while (!pump->should_stop && (len = iio_buffer_refill(pump->buffer)) >= 0) {
		int scans = len / iio_buffer_step(pump->buffer);

		if (scans)
			read_attributes(pump, scans);
		for (int scan = 0; scan < scans; scan++)
			pass_on(pump, scan);
	}
	pump->has_lost_board = len == -EPIPE || len == -ETIMEDOUT;
	wait_close(-1, &pump->output);

	return NULL;
}
