// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>

#include "../../common/clock.h"
#include "attribute.h"
#include "backend.h"
#include "faults.h"
#include "search.h"

/* A reading is retried if the axis changes meanwhile, and a restore makes several changes. */
#define ATTEMPTS	8
/*
 * The time from the latch to the end of a read, which is the length of a bus sensor's reply. Any
 * wait for the bus comes before the latch, so the latch's time is estimated from the read's end.
 */
#define LATCH_TO_RETURN	(3 * MS)

/* Return -ESTALE if the axis was changed meanwhile, as counts and scale may then not match. */
static int read_counts_and_scale(const struct siko_axis *axis, struct siko_reading *reading)
{
	s64 revision = attribute_integer(axis, "revision"), start = clock_ns(CLOCK_BOOTTIME);
	char value[VALUE_SIZE];
	int ret = attribute_read(axis, "raw", value);
	s64 end = clock_ns(CLOCK_BOOTTIME), half = (end - start) / 2;

	reading->time = end - (half < LATCH_TO_RETURN ? half : LATCH_TO_RETURN);
	if (ret)
		return ret;

	reading->counts = atoll(value);
	reading->revision = revision;
	reading->warns = attribute_integer(axis, "warning");
	ret = attribute_read_scale(axis, &reading->scale);

	return ret ?: attribute_integer(axis, "revision") == revision ? 0 : -ESTALE;
}

int reading_take(const struct siko_axis *axis, struct siko_reading *reading)
{
	char last_fault[VALUE_SIZE] = "";
	int ret = -ESTALE;

	*reading = (struct siko_reading){ };
	for (int i = 0; i < ATTEMPTS && ret == -ESTALE; i++)
		ret = read_counts_and_scale(axis, reading);

	if (!backend_of(axis->context)->is_present(axis) ||
	    (ret && attribute_read(axis, "fault", last_fault)))
		ret = -ENOENT;
	if (ret)
		*reading = (struct siko_reading){
			fault_behind(ret, last_fault), reading->time, .scale = { axis->dimension },
		};

	return ret;
}

char *reading_text(struct pool *pool, const struct siko_axis *axis)
{
	struct siko_reading reading;

	if (reading_take(axis, &reading))
		return pool_format(pool, "nothing (%s)", reading.fault);

	return format_counts(pool, reading.scale, reading.counts);
}

int siko_read(struct siko_axis *axis, const struct siko_reading **result)
{
	struct siko_reading *reading = &axis->reading;
	struct tracker *tracker = &axis->tracker;
	int ret = axis_follow(axis);
	const char *fault;

	*result = reading;
	if (ret)
		*reading = (struct siko_reading){ FAULT_GONE, clock_ns(CLOCK_BOOTTIME) };
	else
		ret = reading_take(axis, reading);

	if (!ret)
		tracker_prepare(tracker, axis, 0);
	tracker_see(tracker, axis, reading);
	speed_see(&tracker->speed, reading, axis->speed_window);

	fault = siko_reading_fault(reading);
	if (!fault)
		return 0;

	return context_fail(axis->context, ret ?: -ENODATA, "%s: %s: %s", axis->name, fault,
			    ret == -ETIME ? error_advice(axis->context, ret) :
					    siko_fault_advice(fault));
}

const char *siko_reading_fault(const struct siko_reading *reading)
{
	return reading->fault ?: reading->scale.step ? NULL : FAULT_NO_SCALE;
}

static bool to_si_units(const struct siko_reading *reading, bool known, double counts,
			double *value)
{
	known = known && !siko_reading_fault(reading);
	*value = known ? scale_apply(reading->scale, counts) /
			 display_units_per_si_unit(reading->scale.dimension) : NAN;

	return known;
}

bool siko_reading_position(const struct siko_reading *reading, double *position)
{
	return to_si_units(reading, true, reading->counts, position);
}

bool siko_reading_speed(const struct siko_reading *reading, double *speed)
{
	return to_si_units(reading, reading->has_speed, reading->speed, speed);
}

bool siko_reading_counts(const struct siko_reading *reading, int64_t *counts)
{
	*counts = reading->fault ? INT64_MIN : reading->counts;

	return !reading->fault;
}

double siko_reading_resolution(const struct siko_reading *reading)
{
	double step;

	to_si_units(reading, true, 1, &step);

	return step;
}

int64_t siko_reading_time(const struct siko_reading *reading)
{
	return reading->time;
}

bool siko_reading_warns(const struct siko_reading *reading)
{
	return !reading->fault && reading->warns;
}
