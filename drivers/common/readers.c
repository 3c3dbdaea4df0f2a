// SPDX-License-Identifier: GPL-2.0-only
/* Sharing the wire between the sampler and readers of sysfs. readers.h has the rules. */

#include <linux/freezer.h>
#include <linux/jiffies.h>
#include <linux/sched/signal.h>

#include "readers.h"

/* Rule 3. A turn can cost twice its own time, if it makes the next scan drop a position. */
#define PAUSE_FACTOR		300
#define SKIP_ALLOWANCE_NS	(500 * NSEC_PER_MSEC)
/* Rule 4's allowance is renewed after this long without a pause, so it costs under 1%. */
#define SKIP_RENEWAL_MS		(60 * MSEC_PER_SEC)
/* When the sampler has been idle this long, a reader stops waiting for a scan. */
#define SCAN_PATIENCE		msecs_to_jiffies(50)
/*
 * Asking a silent sensor takes a whole time-out. A reader that has waited this long gets the
 * sensor's last fault, and the sensor is not asked.
 */
#define SILENCE_PATIENCE	HZ
/*
 * A sampler that never idles wakes the readers only this often. Readers that ran after every
 * scan would take the CPU time that a fast encoder needs.
 */
#define WAKE_INTERVAL		msecs_to_jiffies(10)

enum reader_state { READER_WAITS, READER_HAS_TURN, READER_HAS_READING, READER_IS_TOO_LATE };

/**
 * struct reader - one read of a sysfs file that is waiting
 * @wait: in @readers->wait
 * @readers: all readers of the device
 * @turn: its place in the queue
 * @axis: the axis that it asks
 * @wants_position: rule 1 applies
 * @section: the value of the wire's section counter when the reader asked
 * @asked: when the reader asked, in jiffies
 */
struct reader {
	struct wait_queue_entry wait;
	struct readers *readers;
	struct turn *turn;
	struct axis *axis;
	bool wants_position;
	unsigned long section;
	unsigned long asked;
};

void readers_init(struct readers *readers, struct fair_mutex *wire)
{
	readers->wire = wire;
	init_waitqueue_head(&readers->wait);
	spin_lock_init(&readers->lock);
	INIT_LIST_HEAD(&readers->queue);
}

static void readers_wake(struct readers *readers)
{
	if (wq_has_sleeper(&readers->wait))
		wake_up_all(&readers->wait);
}

static bool reader_asks_silent_sensor(const struct reader *reader)
{
	return READ_ONCE(reader->axis->fault) == POSITION_NO_REPLY;
}

static bool reader_has_reading(const struct reader *reader)
{
	if (!reader->wants_position)
		return false;

	return (long)(READ_ONCE(reader->axis->section) - reader->section) > 0 ||
	       (reader_asks_silent_sensor(reader) && jiffies - reader->asked > SILENCE_PATIENCE);
}

static bool reader_expects_scan(const struct reader *reader)
{
	struct readers *readers = reader->readers;

	return reader->wants_position && test_bit(reader->axis->index, &readers->expected) &&
	       (!READ_ONCE(readers->idle) ||
		jiffies - READ_ONCE(readers->woken_at) < SCAN_PATIENCE);
}

static bool readers_is_next(struct readers *readers, const struct turn *turn)
{
	return READ_ONCE(readers->queue.next) == &turn->entry;
}

/* Waking every reader after every scan would itself cost scans. */
static int reader_wake(struct wait_queue_entry *wait, unsigned int mode, int sync, void *key)
{
	struct reader *reader = container_of(wait, struct reader, wait);

	if (!reader_has_reading(reader) && !readers_is_next(reader->readers, reader->turn))
		return 0;

	return woken_wake_function(wait, mode, sync, key);
}

static bool readers_are_paused(struct readers *readers)
{
	if (!READ_ONCE(readers->scanned) ||
	    (READ_ONCE(readers->idle) && !READ_ONCE(readers->missed_scan)))
		return false;

	return ktime_before(ktime_get(), readers->pause_end);
}

/* Whether @reader, which is first in the queue, may have its turn now */
static bool readers_grant_turn(struct readers *readers, const struct reader *reader)
{
	reader->turn->skips_pause = readers_are_paused(readers);
	if (reader->turn->skips_pause)
		return list_is_singular(&readers->queue) && !reader_asks_silent_sensor(reader) &&
		       readers->skipped_ns < SKIP_ALLOWANCE_NS;

	if (readers->skipped_ns &&
	    ktime_ms_delta(ktime_get(), readers->pause_end) > SKIP_RENEWAL_MS)
		readers->skipped_ns = 0;
	WRITE_ONCE(readers->missed_scan, false);

	return true;
}

static enum reader_state reader_advance(const struct reader *reader)
{
	struct readers *readers = reader->readers;

	guard(spin)(&readers->lock);
	if (readers->closed)
		return READER_IS_TOO_LATE;
	if (reader_has_reading(reader))
		return READER_HAS_READING;

	if (list_empty(&reader->turn->entry) && !reader_expects_scan(reader))
		list_add_tail(&reader->turn->entry, &readers->queue);
	if (readers_is_next(readers, reader->turn) && readers_grant_turn(readers, reader))
		return READER_HAS_TURN;

	return READER_WAITS;
}

static void readers_leave_queue(struct readers *readers, struct turn *turn)
{
	bool was_first;

	scoped_guard(spin, &readers->lock) {
		was_first = readers_is_next(readers, turn);
		list_del(&turn->entry);
	}
	if (was_first)
		readers_wake(readers);
}

/* A signal that the program handles does not fail its read. A suspend restarts the read. */
static bool reader_is_interrupted(void)
{
	return fatal_signal_pending(current) || (freezing(current) && signal_pending(current));
}

/* Return READER_HAS_TURN, READER_HAS_READING or a negative errno. */
static int readers_wait(struct readers *readers, struct axis *axis, struct turn *turn,
			bool wants_position)
{
	struct reader reader = {
		.wait = { .private = current, .func = reader_wake },
		.readers = readers,
		.turn = turn,
		.axis = axis,
		.wants_position = wants_position,
		.section = READ_ONCE(readers->wire->section),
		.asked = jiffies,
	};
	enum reader_state state;

	INIT_LIST_HEAD(&turn->entry);
	add_wait_queue(&readers->wait, &reader.wait);
	/* The time-out is there because a pause can end without anyone waking the reader. */
	while ((state = reader_advance(&reader)) == READER_WAITS && !reader_is_interrupted())
		wait_woken(&reader.wait, TASK_KILLABLE, SCAN_PATIENCE);
	remove_wait_queue(&readers->wait, &reader.wait);

	if (state == READER_HAS_TURN) {
		fair_mutex_start_timing(readers->wire);
		return state;
	}

	readers_leave_queue(readers, turn);
	if (state == READER_HAS_READING)
		return state;

	return state == READER_IS_TOO_LATE ? -ENODEV : -ERESTARTNOINTR;
}

void readers_end_turn(struct readers *readers, struct turn *turn)
{
	s64 took = fair_mutex_stop_timing(readers->wire);

	scoped_guard(spin, &readers->lock) {
		if (turn->skips_pause)
			readers->skipped_ns += took;
		else if (READ_ONCE(readers->scanned))
			readers->pause_end = ktime_add_ns(ktime_get(), PAUSE_FACTOR * took);
	}
	readers_leave_queue(readers, turn);
}

/* Return 0 with a position that was read after this call began, or the fault's errno. */
int readers_get_position(struct readers *readers, struct axis *axis, s64 *counts)
{
	struct turn turn;
	int ret;

	ret = readers_wait(readers, axis, &turn, true);
	if (ret < 0)
		return ret;

	if (ret == READER_HAS_TURN) {
		axis->read(axis);
		readers_end_turn(readers, &turn);
	}

	return axis_last_position(axis, counts);
}

/* Wait for a turn to read something other than the position. Return 0 or a negative errno. */
int readers_begin_turn(struct readers *readers, struct axis *axis, struct turn *turn)
{
	s64 unused;

	/*
	 * Such a read has retries, so a silent sensor would hold up the scans for three
	 * time-outs. Check first that the sensor answers again.
	 */
	if (READ_ONCE(readers->scanned) && READ_ONCE(axis->fault) == POSITION_NO_REPLY &&
	    readers_get_position(readers, axis, &unused) == -ETIMEDOUT)
		return -ETIMEDOUT;

	return min(readers_wait(readers, axis, turn, false), 0);
}

/*
 * Make readers fail with -ENODEV when they next wake. The device's files cannot be removed while
 * a reader waits.
 */
void readers_close(struct readers *readers)
{
	guard(spin)(&readers->lock);
	readers->closed = true;
}

void readers_set_scanned(struct readers *readers, unsigned long scanned)
{
	WRITE_ONCE(readers->scanned, scanned);
	WRITE_ONCE(readers->expected, scanned);
	readers_wake(readers);
}

/* The sampler calls this before each scan; @axes are the axes that the scan reads. */
void readers_note_scan(struct readers *readers, unsigned long axes)
{
	WRITE_ONCE(readers->expected, axes);

	if (readers->idle) {
		WRITE_ONCE(readers->idle, false);
	} else if (jiffies - readers->woken_at >= WAKE_INTERVAL) {
		WRITE_ONCE(readers->woken_at, jiffies);
		readers_wake(readers);
	}
}

/* A tick or a trigger got no position, or a late one. */
void readers_note_miss(struct readers *readers)
{
	WRITE_ONCE(readers->missed_scan, true);
}

/* The sampler calls this before it sleeps. */
void readers_note_idle(struct readers *readers)
{
	if (readers->idle)
		return;

	WRITE_ONCE(readers->woken_at, jiffies);
	WRITE_ONCE(readers->idle, true);
	readers_wake(readers);
}
