// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: how often an axis's cable fails, over a short run of readings. */

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/faults.h"
#include "doctor.h"
#include "files.h"

/* Stop after this many failed readings without a good one: the fault is permanent. */
#define HOPELESS_READINGS	5

struct length {
	int readings;
	s64 ns;
};

/* The run is short unless the cable has had an error since the driver started. */
static const struct length short_run = { 20, 200 * MS }, long_run = { 200, 2 * SECOND };

static const enum position_fault cable_faults[] = {
	POSITION_NO_REPLY, POSITION_CORRUPT, POSITION_LINE_HIGH, POSITION_LINE_LOW, POSITION_JUMP,
};

/**
 * struct run - some readings of one axis
 * @good: the readings that came through the cable
 * @lost: the readings that failed with a fault of the cable
 * @errors: the attempts that failed meanwhile, including those whose retry succeeded
 * @ns: how long the run took
 */
struct run {
	int good;
	int lost;
	u32 errors;
	s64 ns;
};

static u32 count_errors(const struct siko_axis *axis)
{
	u32 errors = 0;

	for (size_t i = 0; i < ARRAY_SIZE(cable_faults); i++)
		errors += attribute_integer(axis, position_faults[cable_faults[i]].counter);

	return errors;
}

static bool loses_a_reading(const struct siko_axis *axis)
{
	char value[VALUE_SIZE];
	int ret = attribute_read(axis, "raw", value);

	if (!ret || attribute_read(axis, "fault", value))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(cable_faults); i++) {
		if (fault_named(fault_behind(ret, value)) == cable_faults[i])
			return true;
	}

	return false;
}

static void extend_run(const struct siko_axis *axis, struct run *run, struct length length)
{
	s64 start = now_ns() - run->ns;
	u32 before = count_errors(axis);

	while (run->good + run->lost < length.readings && run->ns < length.ns &&
	       (run->good || run->lost < HOPELESS_READINGS)) {
		if (loses_a_reading(axis))
			run->lost++;
		else
			run->good++;
		run->ns = now_ns() - start;
	}
	run->errors += count_errors(axis) - before;
}

static bool any_reads_1(const char *pattern)
{
	char text[VALUE_SIZE];

	for (char **path = paths_like(pattern); *path; path++) {
		if (read_file(*path, text) && text[0] == '1')
			return true;
	}

	return false;
}

/*
 * Return whether the driver may also be reading the axis for a buffer or a limit. The counters then
 * include the errors of those scans, and the number of scans is not known.
 */
static bool may_be_scanned(const struct siko_axis *axis)
{
	const char *device = format("/sys/bus/iio/devices/%s", axis->device.id);

	return axis->context->uri || any_reads_1(format("%s/buffer*/enable", device)) ||
	       any_reads_1(format("%s/events/*_en", device));
}

static char *describe_rate(const struct siko_axis *axis, const struct run *run)
{
	if (may_be_scanned(axis))
		return format("%.1f a second: %u attempts by any program failed in %.1f s",
			      (double)run->errors * SECOND / run->ns, run->errors,
			      (double)run->ns / SECOND);

	return format("%.1f%%: %u of %u attempts failed just now",
		      100.0 * run->errors / (run->errors + run->good), run->errors,
		      run->errors + run->good);
}

void doctor_check_cable(const struct siko_axis *axis)
{
	struct run run = { };

	extend_run(axis, &run, short_run);
	if (count_errors(axis))
		extend_run(axis, &run, long_run);
	if (!run.good || !run.errors)
		return;

	doctor_report(run.lost ? "problem" : "note", axis->label,
		      format("its error rate is %s, and %d of %d readings gave no position; %s",
			     describe_rate(axis, &run), run.lost, run.good + run.lost,
			     "check the cable, its plugs and its shield"));
}
