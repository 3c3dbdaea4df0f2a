// SPDX-License-Identifier: GPL-2.0-only
/* A serial port's hardware: moves each byte to or from the bus at the right time. */

#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "line.h"

static void rig_wire_fill(struct rig_line *line)
{
	u8 byte;

	while (!line->set.stalled && kfifo_len(&line->outgoing) < line->set.profile->tx_fifo &&
	       line->front->fetch(line, &byte))
		kfifo_put(&line->outgoing, byte);
}

static void rig_wire_transmit(struct rig_line *line, s64 now)
{
	u8 byte;

	while (line->sent_at <= now && kfifo_get(&line->outgoing, &byte)) {
		if (line->right_format)
			sim_bus_receive(&line->bus, byte, line->sent_at);
		rig_wire_fill(line);
		if (kfifo_is_empty(&line->outgoing)) {
			line->released_at = rig_profile_release(line, line->sent_at);
			line->front->drained(line);
		} else {
			line->sent_at += CHAR_NS;
		}
	}
}

static void rig_wire_hand_over(struct rig_line *line)
{
	/* An FTDI adapter has one status per packet, so a framing error marks all its bytes. */
	bool bad_packet = line->set.profile->usb &&
			  memchr(line->held_flags, TTY_FRAME, line->held_count);
	unsigned int i;

	for (i = 0; i < line->held_count; i++)
		tty_insert_flip_char(line->tty, line->held[i],
				     bad_packet ? TTY_FRAME : line->held_flags[i]);
	tty_flip_buffer_push(line->tty);
	line->held_count = 0;
}

static bool is_due(unsigned int *countdown)
{
	return *countdown && !--*countdown;
}

/* A UART's driver masks the errors that termios does not ask for. */
static void rig_wire_hold(struct rig_line *line, u8 byte)
{
	tcflag_t wanted = line->set.profile->usb ? INPCK | BRKINT : line->iflag;
	u8 flag = TTY_NORMAL;

	if (is_due(&line->set.framing_error) && (wanted & INPCK))
		flag = TTY_FRAME;
	if (is_due(&line->set.line_break)) {
		byte = 0;
		if (wanted & (BRKINT | PARMRK))
			flag = TTY_BREAK;
	}
	line->held[line->held_count] = byte;
	line->held_flags[line->held_count++] = flag;
}

/* A received byte is lost if the port was driving the line during any part of that byte. */
static bool rig_wire_hears(const struct rig_line *line, s64 due)
{
	return line->set.profile->release == RELEASE_AT_ONCE || due <= line->driven_since ||
	       due - CHAR_NS >= line->released_at;
}

static void rig_wire_receive(struct rig_line *line, s64 now)
{
	s64 due;
	u8 byte;

	while (sim_bus_next(&line->bus, now, &due) && due <= now) {
		byte = sim_bus_take(&line->bus);
		if (!rig_wire_hears(line, due))
			continue;

		if (line->held_count && due > line->hand_over_at)
			rig_wire_hand_over(line);
		rig_wire_hold(line, byte);
		line->hand_over_at = rig_profile_hand_over(line, due);
		if (line->held_count >= min_t(unsigned int, line->set.trigger_level, LINE_FIFO))
			rig_wire_hand_over(line);
	}
	if (line->held_count && now >= line->hand_over_at)
		rig_wire_hand_over(line);
}

static void rig_wire_schedule(struct rig_line *line, s64 now)
{
	s64 next = S64_MAX, due;

	if (!kfifo_is_empty(&line->outgoing))
		next = line->sent_at;
	if (sim_bus_next(&line->bus, now, &due))
		next = min(next, due);
	if (line->held_count)
		next = min(next, line->hand_over_at);
	if (next != S64_MAX)
		hrtimer_start(&line->timer, next, HRTIMER_MODE_ABS);
}

/* Send and receive the bytes that are due, and start sending newly written bytes. */
void rig_wire_run(struct rig_line *line)
{
	s64 now = ktime_get_ns();
	bool idle;

	spin_lock(&line->lock);
	if (line->open) {
		rig_wire_transmit(line, now);
		rig_wire_receive(line, now);

		idle = kfifo_is_empty(&line->outgoing);
		rig_wire_fill(line);
		if (idle && !kfifo_is_empty(&line->outgoing)) {
			line->sent_at = rig_profile_start(line, now) + CHAR_NS;
			line->driven_since = now;
			line->released_at = S64_MAX;
		}
		rig_wire_schedule(line, now);
	}
	spin_unlock(&line->lock);
}

/* Reading the clock is slow under QEMU, so most of the wait is spent in an empty loop. */
static void rig_wire_spin_until(s64 end)
{
	unsigned int i;

	while (ktime_get_ns() < end) {
		for (i = 0; i < 2000; i++)
			barrier();
	}
}

static enum hrtimer_restart rig_wire_softirq(struct hrtimer *timer)
{
	struct rig_line *line = container_of(timer, struct rig_line, softirq);

	rig_wire_spin_until(ktime_get_ns() + READ_ONCE(line->set.softirq_us) * NSEC_PER_USEC);

	return HRTIMER_NORESTART;
}

/* The front calls this when new bytes have been written. */
void rig_wire_send(struct rig_line *line)
{
	s64 busy_until = 0;

	rig_wire_run(line);

	spin_lock(&line->lock);
	/* Writing to a suspended port is a violation, as a real UART's clock is off then. */
	if (READ_ONCE(line->suspended))
		line->bus.counters.violations++;
	if (line->set.softirq_us) {
		hrtimer_start(&line->softirq, 0, HRTIMER_MODE_REL_SOFT);
		/* Wait until the timer's interrupt is pending, so that it comes at the unlock. */
		rig_wire_spin_until(ktime_get_ns() + 10 * NSEC_PER_USEC);
	}
	if (line->set.profile->release == RELEASE_BY_POLLING && !kfifo_is_empty(&line->outgoing))
		busy_until = rig_profile_release(line, line->sent_at +
						 (kfifo_len(&line->outgoing) - 1) * CHAR_NS);
	spin_unlock(&line->lock);

	if (busy_until) {
		rig_wire_spin_until(busy_until);
		rig_wire_run(line);
	}
}

static enum hrtimer_restart rig_wire_tick(struct hrtimer *timer)
{
	struct rig_line *line = container_of(timer, struct rig_line, timer);
	unsigned long flags;

	spin_lock_irqsave(line->front_lock, flags);
	rig_wire_run(line);
	spin_unlock_irqrestore(line->front_lock, flags);

	return HRTIMER_NORESTART;
}

void rig_wire_set_format(struct rig_line *line, const struct ktermios *termios)
{
	line->iflag = termios->c_iflag;
	line->right_format = tty_termios_baud_rate(termios) == 19200 &&
			     (termios->c_cflag & (CSIZE | PARENB | CSTOPB)) == CS8;
}

void rig_wire_open(struct rig_line *line)
{
	spin_lock_irq(&line->lock);
	line->bus.head = line->bus.tail;
	kfifo_reset(&line->outgoing);
	line->released_at = 0;
	line->held_count = 0;
	line->open = true;
	spin_unlock_irq(&line->lock);
}

void rig_wire_close(struct rig_line *line)
{
	spin_lock_irq(&line->lock);
	line->open = false;
	spin_unlock_irq(&line->lock);
	hrtimer_cancel(&line->timer);
	hrtimer_cancel(&line->softirq);
}

void rig_wire_init(struct rig_line *line)
{
	spin_lock_init(&line->lock);
	INIT_KFIFO(line->outgoing);
	hrtimer_setup(&line->timer, rig_wire_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	hrtimer_setup(&line->softirq, rig_wire_softirq, CLOCK_MONOTONIC, HRTIMER_MODE_REL_SOFT);
}
