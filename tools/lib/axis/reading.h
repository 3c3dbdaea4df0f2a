/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An axis's position at one instant, or why there is none. */
#ifndef SIKO_READING_H
#define SIKO_READING_H

#include "../context.h"
#include "../pool.h"
#include "../text/units.h"

/**
 * struct siko_reading - the fields from @counts on mean nothing while there is a fault
 * @fault: NULL if there are counts, also for an axis without a scale
 * @time: see siko_reading_time()
 * @counts: as the driver gave them
 * @scale: what a count is; its step is 0 if that is not known
 * @warns: see siko_reading_warns()
 * @revision: changes whenever the axis is calibrated or a count gets another meaning
 * @travel: the counts, continued past each wrap. motion.c sets this and the fields below.
 * @breaks: how often @travel has lost track of the axis. The @travel of two readings can be
 *	compared only if their @breaks are equal.
 * @has_speed: @speed is known
 * @speed: in counts a second
 */
struct siko_reading {
	const char *fault;
	s64 time;
	s64 counts;
	struct scale scale;
	bool warns;
	uint16_t revision;
	s64 travel;
	unsigned int breaks;
	bool has_speed;
	double speed;
};

/*
 * Take a reading that has no speed and is not compared with earlier readings. Return 0 or the
 * fault's negative errno. The context's message stays as it is.
 */
int reading_take(const struct siko_axis *axis, struct siko_reading *reading);
/* Take a reading and format it for a message: "5.15 mm", or "nothing (no-reply)". */
char *reading_text(struct pool *pool, const struct siko_axis *axis);

#endif
