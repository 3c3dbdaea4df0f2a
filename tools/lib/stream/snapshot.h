/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A snapshot reads several axes at one instant, from a stream that lasts for one scan.
 * It leaves out each axis that would hold it up, or whose device it would disturb.
 */
#ifndef SIKO_SNAPSHOT_H
#define SIKO_SNAPSHOT_H

#include "../axis/axis.h"

/**
 * struct snapshot_options - what a snapshot may cost
 * @longest: take none if the wires are likely to need longer than this for it
 * @is_needed: single readings will not do, so it may cost a limit or an encoder's stream a scan
 */
struct snapshot_options {
	s64 longest;
	bool is_needed;
};

/*
 * Set @is_taken for each of the @axes. Where it is true, the axis's member "reading" is as after
 * siko_read(), and has a position. The caller reads the other axes singly.
 * Return whether a stream was started, after which the next should wait for SNAPSHOT_PAUSE.
 */
bool snapshot_take(struct siko_axis *const *axes, size_t count,
		   const struct snapshot_options *options, bool *is_taken);

#endif
