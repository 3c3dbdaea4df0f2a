/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A call's turn with some axes. The call takes its turn before it reads any value, so that no
 * other call changes that value until the locks are released.
 *
 * To rule out a deadlock, the locks are taken in this order: the file that is to be saved,
 * the devices by their ids, and last the calibration records.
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
 * The same for a call that means the place where the axis stands now. After a wait, fail with
 * -EBUSY unless the axis is seen to stand there still.
 */
int turn_take_in_place(struct locks *locks, struct store *store, struct siko_axis *axis);

#endif
