/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A snapshot reads several axes at one instant, with a stream that lasts for one scan. An axis is
 * left out if it would delay the snapshot, or if the snapshot would disturb the device's other
 * users.
 */
#ifndef SIKO_SNAPSHOT_H
#define SIKO_SNAPSHOT_H

#include "../axis/axis.h"

/**
 * struct snapshot_options - what a snapshot may cost
 * @longest: take no snapshot if it is likely to need longer than this
 * @is_needed: single readings are not good enough, so take the snapshot even if that delays the
 *	watch on a limit, or another stream of an encoder
 */
struct snapshot_options {
	s64 longest;
	bool is_needed;
};

/*
 * Take a snapshot, and set the element of @is_taken for each of the @axes. Where that is true,
 * axis->reading has a position, as after siko_read(). The caller reads the other axes one by one.
 * Return whether a stream was started; if so, wait for SNAPSHOT_PAUSE before the next snapshot.
 */
bool snapshot_take(struct siko_axis *const *axes, size_t count,
		   const struct snapshot_options *options, bool *is_taken);

#endif
