// SPDX-License-Identifier: GPL-2.0-only
/* Sending a request and waiting for its reply, within the protocol's timing rules. */

#include <linux/bottom_half.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/sched/stat.h>

#include "../common/compat.h"
#include "../common/spin-guard.h"
#include "master.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/*
 * After one echo, an echo is expected until this many reads in a row have had none. Expecting an
 * echo wrongly only makes a write fail. Overlooking an echo is worse, because the echo would
 * pass for the sensor's reply.
 */
#define READS_UNTIL_NO_ECHO	8
/*
 * How long to wait for the byte that settles a doubtful reply. That byte takes one character
 * time, and a UART's FIFO may hold it back for four more.
 */
#define DOUBT_NS		(6 * SIKONETZ3_CHAR_NS)
/* Each nap lets the scheduler choose again. This many get the tty worker past a few busy tasks. */
#define NAPS			8
#define NAP_NS			50000
/* Less than the scheduler's time slice */
#define LONG_NAP_NS		500000

void sikonetz3_master_init(struct sikonetz3_master *master, struct device *dev, const char *name,
			   const struct sikonetz3_transport *transport,
			   const struct sikonetz3_timing *timing)
{
	master->dev = dev;
	master->name = name;
	master->transport = transport;
	master->timing = *timing;
	/* The port's last user may have left a request unanswered. */
	master->quiet_until = ktime_add_ms(ktime_get_boottime(), SIKONETZ3_DEFAULT_TIMEOUT_MS);
	spin_lock_init(&master->lock);
	init_waitqueue_head(&master->wait);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_master_init, SIKONETZ3_NAMESPACE);

void sikonetz3_master_set_reply_gap(struct sikonetz3_master *master, u32 us)
{
	WRITE_ONCE(master->timing.reply_gap_us, us);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_master_set_reply_gap, SIKONETZ3_NAMESPACE);

/* From now on the port still sends, but receives no reply. */
void sikonetz3_master_set_deaf(struct sikonetz3_master *master)
{
	WRITE_ONCE(master->deaf, true);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_master_set_deaf, SIKONETZ3_NAMESPACE);

/* Feed received bytes to the parser, and return whether it has reached a verdict. */
static bool sikonetz3_master_parse(struct sikonetz3_master *master, const u8 *bytes, size_t len)
{
	size_t i;

	guard(spin)(&master->lock);
	if (!master->listening)
		return false;

	for (i = 0; i < len; i++)
		sikonetz3_parser_feed(&master->parser, bytes[i]);

	return master->parser.verdict != SIKONETZ3_WAITING;
}

void sikonetz3_master_receive(struct sikonetz3_master *master, const u8 *bytes, size_t len)
{
	trace_sikonetz3_rx(master->name, bytes, len);
	WRITE_ONCE(master->worker_has_priority, task_nice(current) < 0);

	if (sikonetz3_master_parse(master, bytes, len))
		wake_up(&master->wait);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_master_receive, SIKONETZ3_NAMESPACE);

/* Take a byte that the port has flagged, for example with a framing error. */
void sikonetz3_master_receive_damaged(struct sikonetz3_master *master, u8 byte)
{
	trace_sikonetz3_rx_damaged(master->name, &byte, 1);

	guard(spin)(&master->lock);
	if (master->listening)
		sikonetz3_parser_feed_damaged(&master->parser);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_master_receive_damaged, SIKONETZ3_NAMESPACE);

static void sikonetz3_master_keep_quiet(struct sikonetz3_master *master, u32 pause_us)
{
	u32 gap_us = max(pause_us, READ_ONCE(master->timing.reply_gap_us));
	ktime_t until = max(master->quiet_until, ktime_add_us(master->replied_at, gap_us));
	s64 us = ktime_us_delta(until, ktime_get_boottime());

	if (us > 0)
		usleep_range(us + 1, us + 50);
}

/*
 * A USB adapter cannot drop a request that has stalled in it. Requests queued behind that
 * request would all leave in a burst, long after they had failed, and writes could be among
 * them. So nothing is sent while the port is "clogged". Check here whether the port is free
 * again.
 */
static void sikonetz3_master_unclog(struct sikonetz3_master *master)
{
	if (master->clogged && master->transport->flush(master)) {
		master->clogged = false;
		/* The old request may be leaving just now. */
		master->quiet_until = ktime_add_ms(ktime_get_boottime(), master->timing.timeout_ms);
	}
}

/*
 * Return whether the port took the telegram, and in @end when its last byte
 * leaves. It is queued in one piece, which keeps its bytes less than the allowed
 * 10 ms apart.
 */
static bool sikonetz3_master_send(struct sikonetz3_master *master, const u8 *bytes,
				  unsigned int len, ktime_t *end)
{
	ktime_t before, start, duration = len * SIKONETZ3_CHAR_NS;
	bool taken;

	trace_sikonetz3_tx(master->name, bytes, len);
	/*
	 * A softirq or another task between the write and the clock would make the
	 * timestamp late. On PREEMPT_RT this thread outranks softirqs, and keeping them
	 * out would hold up interrupt threads for as long as a write blocks.
	 */
	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		local_bh_disable();
	before = ktime_get_boottime();
	taken = master->transport->write(master, bytes, len);
	start = ktime_get_boottime();
	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		local_bh_enable();

	/* A PL011 in RS-485 mode returns only when the bytes have left. */
	if (ktime_sub(start, before) >= duration)
		start = before;
	*end = ktime_add(max(start, master->sending_until), duration);

	return taken;
}

/* A spoiled reply is no answer, so the master waits out the time-out and the 30 ms of silence. */
static bool sikonetz3_master_answered(struct sikonetz3_master *master)
{
	enum sikonetz3_verdict verdict = READ_ONCE(master->parser.verdict);

	return verdict != SIKONETZ3_WAITING && verdict != SIKONETZ3_SPOILED;
}

/* Not interruptible, because a signal must not leave a request in flight. */
static bool sikonetz3_master_wait_until(struct sikonetz3_master *master, ktime_t deadline)
{
	ktime_t left = ktime_sub(deadline, ktime_get_boottime());

	/* A negative time-out would never expire. */
	if (left <= 0)
		return sikonetz3_master_answered(master);

	return !wait_event_hrtimeout(master->wait, sikonetz3_master_answered(master), left);
}

/*
 * Wait for the reply, which is @due at that time, in several short sleeps ("naps").
 *
 * The tty layer delivers received bytes from a worker, and a busy CPU may leave that worker
 * waiting until the scheduler's next tick. But the scheduler also chooses a task each time that
 * this thread wakes and sleeps again. So each nap gives the worker a chance to run.
 */
static void sikonetz3_master_nap(struct sikonetz3_master *master, ktime_t due)
{
	ktime_t wake = ktime_get_boottime();
	unsigned int nap;

	/*
	 * A busy task goes ahead of a high-priority worker only if the task has waited for long.
	 * Long naps before the reply is due make the busy tasks take turns, so that none has
	 * waited for long. Such naps would delay a worker of normal priority.
	 */
	while (READ_ONCE(master->worker_has_priority) && !single_task_running()) {
		wake = ktime_add_ns(wake, LONG_NAP_NS);
		if (ktime_after(wake, due) || sikonetz3_master_wait_until(master, wake))
			break;
	}

	/* Once the reply is overdue, the worker is probably waiting for its turn. */
	for (nap = 1; nap <= NAPS; nap++) {
		if (sikonetz3_master_wait_until(master, ktime_add_ns(due, nap * NAP_NS)))
			return;
	}
}

static void sikonetz3_master_wait(struct sikonetz3_master *master, ktime_t sent, ktime_t deadline)
{
	ktime_t due = min(ktime_add(sent, master->quickest_reply), deadline);

	if (master->parser.reply_len == SIKONETZ3_LONG && master->quickest_reply)
		sikonetz3_master_nap(master, due);
	sikonetz3_master_wait_until(master, deadline);
	wait_event_hrtimeout(master->wait,
			     READ_ONCE(master->parser.verdict) != SIKONETZ3_DOUBTFUL, DOUBT_NS);
}

static int sikonetz3_master_result(const struct sikonetz3_parser *parser)
{
	switch (parser->verdict) {
	case SIKONETZ3_ANSWERED:
	case SIKONETZ3_DOUBTFUL:
		return 0;
	case SIKONETZ3_BAD_CHECK:
		return -EBADMSG;
	case SIKONETZ3_BAD_COMMAND:
		return -EOPNOTSUPP;
	case SIKONETZ3_BAD_VALUE:
		return -ERANGE;
	default:
		return sikonetz3_parser_heard_noise(parser) ? -EBADMSG : -ETIMEDOUT;
	}
}

/*
 * Track the quickest reply, which tells when the next reply is due. The value creeps upwards, so
 * that one unusually quick reply is forgotten in time.
 */
static void sikonetz3_master_time_reply(struct sikonetz3_master *master, ktime_t delay)
{
	if (master->quickest_reply)
		delay = min(delay, ktime_add_ns(master->quickest_reply, NAP_NS / 16));
	master->quickest_reply = delay;
}

/* The least time that a read takes, including a pause of @pause_us. This needs no lock. */
s64 sikonetz3_master_quickest_poll(const struct sikonetz3_master *master, u32 pause_us)
{
	s64 ns = SIKONETZ3_SHORT * SIKONETZ3_CHAR_NS + READ_ONCE(master->quickest_reply);
	u32 gap_us = max(pause_us, READ_ONCE(master->timing.reply_gap_us));

	return max_t(s64, ns, SIKONETZ3_POLL_NS) + gap_us * NSEC_PER_USEC;
}

/*
 * Learn from a read whether the line echoes. Only a read can show that, because the reply to a
 * write or an action can equal the request. An echo counts only if a reply follows it, because a
 * lone short reply would look the same.
 */
static void sikonetz3_master_learn_echo(struct sikonetz3_master *master, bool answered)
{
	if (master->parser.echoed && master->parser.verdict != SIKONETZ3_WAITING)
		master->expect_echo = READS_UNTIL_NO_ECHO;
	else if (answered && master->expect_echo && !sikonetz3_parser_heard_noise(&master->parser))
		master->expect_echo--;
}

static void sikonetz3_master_listen(struct sikonetz3_master *master, bool listening)
{
	guard(spin)(&master->lock);
	master->listening = listening;
}

/* Fail a request that was not sent. There is no reply to wait for, so this returns at once. */
static int sikonetz3_master_give_up(struct sikonetz3_master *master,
				    const struct sikonetz3_request *request,
				    struct sikonetz3_reply *reply)
{
	master->lost_broadcast = false;
	*reply = (struct sikonetz3_reply){ .heard = ktime_get_boottime() };
	/* Callers that retry must not spin. */
	master->quiet_until = ktime_add_ns(reply->heard, SIKONETZ3_POLL_NS);
	trace_sikonetz3_result(master->name, request, 0, -ETIMEDOUT);

	return -ETIMEDOUT;
}

/* Return whether the request was sent. */
static bool sikonetz3_master_ask(struct sikonetz3_master *master, unsigned int timeout_ms,
				 ktime_t *heard)
{
	struct sikonetz3_parser *parser = &master->parser;
	ktime_t latest;

	/* After a lost freeze, the reply would be a live position that passes for a frozen one. */
	if (master->lost_broadcast || master->clogged)
		return false;
	if (!sikonetz3_master_send(master, parser->request, parser->request_len, heard))
		return false;

	/* A slow write may have started to send late, so count the time-out from the latest end. */
	latest = ktime_add_ns(ktime_get_boottime(), parser->request_len * SIKONETZ3_CHAR_NS);
	sikonetz3_master_wait(master, *heard, ktime_add_ms(max(*heard, latest), timeout_ms));

	return true;
}

/*
 * A late reply to a request that timed out may pass for the answer to the next request. If an
 * answer comes sooner than a long reply could, the true answer is still on its way. Keep the
 * line quiet until that answer has passed.
 */
static void sikonetz3_master_outwait_late_reply(struct sikonetz3_master *master, u8 address,
						ktime_t heard)
{
	ktime_t soonest = ktime_add_ns(heard, SIKONETZ3_LONG * SIKONETZ3_CHAR_NS);

	if (__test_and_clear_bit(address, &master->timed_out) && master->replied_at < soonest)
		master->quiet_until = ktime_add_ms(heard, SIKONETZ3_MIN_TIMEOUT_MS);
}

/**
 * sikonetz3_master_transact() - send one request and wait for its reply
 * @master: the master
 * @request: what to send
 * @pause_us: silence after the last reply, if that is more than the described gap
 * @extra_ms: time that the sensor needs beyond the usual time-out
 * @reply: filled in on success
 *
 * Return: 0; -ETIMEDOUT for silence; -EBADMSG for a garbled telegram in either
 * direction; -EOPNOTSUPP or -ERANGE if the sensor refused the command or value.
 */
int sikonetz3_master_transact(struct sikonetz3_master *master,
			      const struct sikonetz3_request *request, u32 pause_us,
			      unsigned int extra_ms, struct sikonetz3_reply *reply)
{
	struct sikonetz3_parser *parser = &master->parser;
	bool sent;
	int ret;

	sikonetz3_master_unclog(master);
	sikonetz3_master_keep_quiet(master, pause_us);

	/* The receiving side leaves the parser alone until the master listens. */
	sikonetz3_parser_start(parser, request, master->expect_echo);
	sikonetz3_master_listen(master, true);
	sent = sikonetz3_master_ask(master, master->timing.timeout_ms + extra_ms, &reply->heard);
	sikonetz3_master_listen(master, false);
	if (!sent)
		return sikonetz3_master_give_up(master, request, reply);

	if (sikonetz3_master_answered(master)) {
		master->replied_at = ktime_get_boottime();
		sikonetz3_master_outwait_late_reply(master, request->address, reply->heard);
	} else {
		__set_bit(request->address, &master->timed_out);
	}
	master->sending_until = 0;
	reply->data = parser->data;
	reply->spare_bit = parser->spare_bit;
	ret = sikonetz3_master_result(parser);
	if (request->kind == SIKONETZ3_READ)
		sikonetz3_master_learn_echo(master, !ret);
	if (request->kind == SIKONETZ3_READ && !ret)
		sikonetz3_master_time_reply(master, ktime_sub(master->replied_at, reply->heard));
	/* A stalled port must not send this request at some later time. */
	if (sikonetz3_is_line_error(ret))
		master->clogged = !master->transport->flush(master);

	trace_sikonetz3_result(master->name, request, reply->data, ret);

	return ret;
}

/*
 * Broadcast a freeze, with pauses of at least @before_us and @after_us. Return the time at which
 * the sensors latch. With no pause after the freeze, the next request is queued right behind it.
 */
ktime_t sikonetz3_master_freeze(struct sikonetz3_master *master, u32 before_us, u32 after_us)
{
	sikonetz3_master_unclog(master);
	sikonetz3_master_keep_quiet(master, before_us);

	master->lost_broadcast = master->clogged ||
				 !sikonetz3_master_send(master, sikonetz3_freeze_telegram,
							SIKONETZ3_SHORT, &master->sending_until);
	if (master->lost_broadcast)
		return ktime_get_boottime();

	after_us = max(after_us, master->timing.broadcast_gap_us);
	if (after_us)
		master->quiet_until = ktime_add_us(master->sending_until, after_us);

	return master->sending_until;
}
