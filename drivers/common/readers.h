/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sharing the wire between the sampler and "readers", which are programs that read sysfs files.
 *
 * Any user may read files that need the wire. These rules keep any number of readers from
 * slowing the sampler's scans:
 *
 * 1. A reader that wants a position takes any reading that began after it asked, whether a scan
 *    or another reader made that reading.
 * 2. Otherwise readers queue for a turn on the wire, one at a time.
 * 3. While the sampler runs, the queue pauses after each turn for 300 times as long as the turn
 *    took. A turn of 5 ms thus gives a pause of 1.5 s. The pause ends early when the sampler has
 *    caught up without missing a scan.
 * 4. A reader that is alone in the queue may skip the pause, until such turns add up to half a
 *    second. So reading all settings once is quick, but reading them in a loop is slow.
 */
#ifndef POSITION_READERS_H
#define POSITION_READERS_H

#include <linux/list.h>
#include <linux/wait.h>

#include "axis.h"
#include "fair-mutex.h"
#include "spin-guard.h"

/**
 * struct readers - the readers of one device
 * @wire: the lock that every use of the wire holds
 * @wait: where readers sleep
 * @scanned: the axes that the sampler reads, by scan index; 0 while it is stopped
 * @expected: the axes that the latest scan read. A reader waits for a scan only for these axes,
 *	and not for the axes of a slower stream
 * @idle: the sampler has no scan to take
 * @woken_at: when the sampler last woke the readers, in jiffies; it wakes them on becoming idle
 * @missed_scan: the sampler has missed a scan since the last turn began
 * @lock: guards all below
 * @queue: the waiting turns; the first turn has the wire, or gets it next
 * @pause_end: when the pause of rule 3 ends
 * @skipped_ns: the time of the turns that skipped a pause; see rule 4
 * @closed: the device is going away
 */
struct readers {
	struct fair_mutex *wire;
	wait_queue_head_t wait;
	unsigned long scanned;
	unsigned long expected;
	bool idle;
	unsigned long woken_at;
	bool missed_scan;
	spinlock_t lock;	/* see above */
	struct list_head queue;
	ktime_t pause_end;
	s64 skipped_ns;
	bool closed;
};

/**
 * struct turn - a reader's place in the queue
 * @entry: in the queue
 * @skips_pause: this turn was granted during a pause, under rule 4
 */
struct turn {
	struct list_head entry;
	bool skips_pause;
};

/* For the driver */
void readers_init(struct readers *readers, struct fair_mutex *wire);
int readers_get_position(struct readers *readers, struct axis *axis, s64 *counts);
int readers_begin_turn(struct readers *readers, struct axis *axis, struct turn *turn);
void readers_end_turn(struct readers *readers, struct turn *turn);
void readers_close(struct readers *readers);

/* For the sampler */
void readers_set_scanned(struct readers *readers, unsigned long scanned);
void readers_note_scan(struct readers *readers, unsigned long axes);
void readers_note_miss(struct readers *readers);
void readers_note_idle(struct readers *readers);

#endif
