// SPDX-License-Identifier: GPL-2.0-only
/* Measuring scans, and predicting the next one. */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "scan-timing.h"

/* An encoder's two lead-in frames and their pauses take at most this many plain readings. */
#define MAX_LEAD_READINGS	8

/* How long before @instant a scan of @axes must begin, to latch at that instant */
s64 scan_timing_lead(const struct scan_timing *timing, unsigned long axes, ktime_t instant)
{
	if (timing->driver_lead)
		return timing->driver_lead(timing->indio_dev, axes, instant);

	return clamp_t(s64, timing->lead.usual, 0, MAX_LEAD_READINGS * timing->shortest_ns);
}

/* The lead of a scan in which no sensor needs preparing */
s64 scan_timing_least_lead(const struct scan_timing *timing)
{
	return scan_timing_lead(timing, 0, 0);
}

/* How long a scan of @axes keeps the wire, if no sensor needs preparing */
s64 scan_timing_length(const struct scan_timing *timing, unsigned long axes)
{
	unsigned int count = hweight_long(axes);

	return max_t(s64, timing->lengths[count].usual, count * timing->shortest_ns);
}

static void usual_time_add(struct usual_time *time, s64 ns)
{
	time->usual = min(time->last, ns);
	time->last = ns;
}

/* Call when a scan has ended. */
void scan_timing_note(struct scan_timing *timing, unsigned long axes, ktime_t began,
		      ktime_t latched)
{
	timing->ended = ktime_get_boottime();
	usual_time_add(&timing->lead, latched - began);
	usual_time_add(&timing->lengths[hweight_long(axes)],
		       scan_timing_least_lead(timing) + timing->ended - latched);
}
