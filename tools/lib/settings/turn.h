/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A call "takes its turn" by locking the devices that it works on, and the file that it will save.
 * It does so before it reads any setting, so that no other call can change that setting until the
 * locks are released.
 *
 * To rule out a deadlock, the locks are taken in this order: the file that is to be saved, the
 * devices by their ids, and last the calibration records.
 */
#ifndef SIKO_TURN_H
#define SIKO_TURN_H

#include "lock.h"
#include "selection.h"
#include "store.h"

/* @store is the file that the call is going to save, or NULL. */
int turn_take(struct locks *locks, struct store *store, const struct selection *selection);
int turn_take_axis(struct locks *locks, struct store *store, struct siko_axis *axis);
/*
 * Like turn_take_axis(), for a call such as a calibration that refers to the place where the axis
 * stands now. If the call has to wait, fail with -EBUSY unless readings before and after the wait
 * show the same place.
 */
int turn_take_in_place(struct locks *locks, struct store *store, struct siko_axis *axis);

#endif
