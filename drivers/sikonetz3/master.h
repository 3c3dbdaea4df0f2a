/* SPDX-License-Identifier: GPL-2.0-only */
/* The bus master: sends one request at a time and waits for its reply. It knows no model. */
#ifndef SIKONETZ3_MASTER_H
#define SIKONETZ3_MASTER_H

#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "../portable/telegram.h"

#define SIKONETZ3_BAUD			19200
#define SIKONETZ3_CHAR_NS		520833
/* The time of one read: 3 characters out, the factory's response delay, and 6 characters back */
#define SIKONETZ3_POLL_NS		4813500

/* The protocol requires 30 ms of silence after an unanswered request, so no time-out is shorter. */
#define SIKONETZ3_MIN_TIMEOUT_MS	30
#define SIKONETZ3_DEFAULT_TIMEOUT_MS	40
#define SIKONETZ3_MAX_TIMEOUT_MS	1000
#define SIKONETZ3_MAX_GAP_US		100000

struct device;
struct sikonetz3_master;

/**
 * struct sikonetz3_transport - a serial port; it knows no command
 * @write: queue bytes without sleeping, and return whether the port took them.
 *	Some ports return only when the bytes have left.
 * @flush: drop what is still queued, and return whether that worked
 */
struct sikonetz3_transport {
	bool (*write)(struct sikonetz3_master *master, const u8 *bytes, size_t len);
	bool (*flush)(struct sikonetz3_master *master);
};

/**
 * struct sikonetz3_timing - what the user has described
 * @timeout_ms: how long after a request its reply may take
 * @reply_gap_us: least silence after a reply; may change at any time
 * @broadcast_gap_us: least silence after a broadcast
 */
struct sikonetz3_timing {
	u32 timeout_ms;
	u32 reply_gap_us;
	u32 broadcast_gap_us;
};

/**
 * struct sikonetz3_master - the state of the wire
 * @dev: for the log
 * @name: the port's name in traces
 * @transport: the port
 * @timing: time-out and gaps
 * @deaf: the line discipline is closing; the port still sends, but receives nothing
 * @clogged: the port holds an old request that it cannot drop
 * @lost_broadcast: the port did not take the last broadcast
 * @timed_out: a bit for each address whose last request got no answer in time
 * @replied_at: when the last reply was received
 * @quiet_until: nothing may be sent before this time
 * @sending_until: when the last byte of the queued broadcast leaves the port
 * @quickest_reply: the shortest time that recent reads have waited for their reply, or 0
 * @worker_has_priority: the task that hands received bytes over has a negative nice value
 * @expect_echo: how many more reads must come without an echo before none is expected
 * @lock: guards @listening and @parser
 * @listening: a request is waiting for its reply; at other times, received bytes are dropped
 * @parser: searches the received bytes for that reply
 * @wait: where the task that sent the request sleeps
 *
 * All times are on the boot-time clock.
 *
 * Only master.c writes these fields. Callers must serialise all calls except those that receive.
 */
struct sikonetz3_master {
	struct device *dev;
	const char *name;
	const struct sikonetz3_transport *transport;
	struct sikonetz3_timing timing;
	bool deaf;
	bool clogged;
	bool lost_broadcast;
	unsigned long timed_out;
	ktime_t replied_at;
	ktime_t quiet_until;
	ktime_t sending_until;
	ktime_t quickest_reply;
	bool worker_has_priority;
	unsigned int expect_echo;
	spinlock_t lock;	/* see above */
	bool listening;
	struct sikonetz3_parser parser;
	wait_queue_head_t wait;
};

/**
 * struct sikonetz3_reply - what a transaction brought back
 * @data: 24 bits, not sign-extended
 * @spare_bit: bit 5 of its address byte
 * @heard: when the request ended, which is when a sensor latches its position
 */
struct sikonetz3_reply {
	u32 data;
	bool spare_bit;
	ktime_t heard;
};

void sikonetz3_master_init(struct sikonetz3_master *master, struct device *dev, const char *name,
			   const struct sikonetz3_transport *transport,
			   const struct sikonetz3_timing *timing);
void sikonetz3_master_set_reply_gap(struct sikonetz3_master *master, u32 us);
void sikonetz3_master_set_deaf(struct sikonetz3_master *master);
void sikonetz3_master_receive(struct sikonetz3_master *master, const u8 *bytes, size_t len);
void sikonetz3_master_receive_damaged(struct sikonetz3_master *master, u8 byte);
int sikonetz3_master_transact(struct sikonetz3_master *master,
			      const struct sikonetz3_request *request, u32 pause_us,
			      unsigned int extra_ms, struct sikonetz3_reply *reply);
ktime_t sikonetz3_master_freeze(struct sikonetz3_master *master, u32 before_us, u32 after_us);
s64 sikonetz3_master_quickest_poll(const struct sikonetz3_master *master, u32 pause_us);

static inline bool sikonetz3_master_is_deaf(const struct sikonetz3_master *master)
{
	return READ_ONCE(master->deaf);
}

#endif
