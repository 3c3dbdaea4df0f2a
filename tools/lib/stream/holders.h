/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which programs use a local IIO device. Only root sees those of other users. */
#ifndef SIKO_HOLDERS_H
#define SIKO_HOLDERS_H

#include "../pool.h"

enum holding {
	HOLDS_THE_DEVICE = 1,	/* has /dev/iio:deviceN open, as libiio does */
	HOLDS_A_BUFFER = 2,	/* streams through this library */
};

/* "logger (process 12), panel (process 15)", or NULL for none. @holding may have both bits. */
const char *holders_of(struct pool *pool, const char *device_id, unsigned int holding);

#endif
