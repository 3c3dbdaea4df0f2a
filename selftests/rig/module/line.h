/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A line is an emulated serial port with an RS-485 bus of sikosim's devices behind it. Each byte
 * takes as long as it does at 19200 baud. The port has no CTS.
 */
#ifndef RIG_LINE_H
#define RIG_LINE_H

#include <linux/kfifo.h>
#include <linux/serial_core.h>

#include "../../../tools/sikosim/bus.h"
#include "rig.h"

#define LINES		4
#define CHAR_NS		520833
#define LINE_FIFO	64

/* What switches the transceiver from sending back to receiving after a request */
enum rig_release {
	RELEASE_AT_ONCE,	/* the transceiver itself, or the UART's hardware */
	RELEASE_BY_POLLING,	/* the write call, which polls once per character time */
	RELEASE_BY_INTERRUPT,	/* the interrupt for an empty shift register */
	RELEASE_BY_TIMER,	/* a timer that the interrupt for an empty FIFO starts */
};

/**
 * struct rig_profile - how one kind of serial port behaves
 * @name: the name that the command "port" takes
 * @tx_fifo: the size of the transmit FIFO, which a flush does not empty
 * @trigger_level: how many received bytes cause an interrupt
 * @timeout_bits: the silence, in bit times, after which fewer bytes cause an interrupt
 * @release: what switches the transceiver back to receiving
 * @echo: the receiver stays on while the port sends
 * @settable_trigger: the port has the sysfs file rx_trig_bytes
 * @usb: the port is a USB adapter, not a UART of the serial core
 */
struct rig_profile {
	const char *name;
	unsigned int tx_fifo;
	unsigned int trigger_level;
	unsigned int timeout_bits;
	enum rig_release release;
	bool echo;
	bool settable_trigger;
	bool usb;
};

/* The settings that the command "reset" puts back to their defaults */
struct rig_line_settings {
	const struct rig_profile *profile;
	unsigned int trigger_level;
	unsigned int irq_latency_us;
	unsigned int softirq_us;
	unsigned int max_baud;
	unsigned int starts;
	/* Each counts received bytes down. The byte that brings it to 0 gets the error. */
	unsigned int framing_error;
	unsigned int line_break;
	bool stalled;
	bool low_latency;
	char unbind_in_resume[32];
};

struct rig_line;

/**
 * struct rig_front - the driver, UART or USB, that presents a line to the tty layer
 * @add: create the line's tty
 * @remove: remove the tty
 * @suspend: stop the port
 * @resume: start the port again
 * @fetch: take the next byte that was written, if any
 * @drained: called when all written bytes have been sent
 */
struct rig_front {
	int (*add)(struct rig_line *line, struct device *dev);
	void (*remove)(struct rig_line *line);
	void (*suspend)(struct rig_line *line);
	int (*resume)(struct rig_line *line);
	bool (*fetch)(struct rig_line *line, u8 *byte);
	void (*drained)(struct rig_line *line);
};

struct rig_line {
	unsigned int index;
	const struct rig_front *front;
	struct tty_port *tty;
	spinlock_t *front_lock;	/* protects the written bytes that the front still holds */
	struct uart_port uart;

	spinlock_t lock;	/* protects the fields below; nests inside front_lock */
	struct sim_bus bus;
	struct rig_line_settings set;
	struct hrtimer timer;
	struct hrtimer softirq;
	bool open;
	bool suspended;
	bool right_format;
	tcflag_t iflag;

	/* The transmit FIFO. Its first byte is on the wire until sent_at. */
	DECLARE_KFIFO(outgoing, u8, LINE_FIFO);
	s64 sent_at;
	s64 driven_since;
	s64 released_at;

	/* The receive FIFO, which is handed to the tty layer at hand_over_at at the latest */
	u8 held[LINE_FIFO];
	u8 held_flags[LINE_FIFO];
	unsigned int held_count;
	s64 hand_over_at;
};

/* line-profiles.c */
const struct rig_profile *rig_find_profile(const char *name);
s64 rig_profile_start(struct rig_line *line, s64 now);
s64 rig_profile_release(const struct rig_line *line, s64 end);
s64 rig_profile_hand_over(const struct rig_line *line, s64 arrived);
unsigned int rig_profile_latency_ms(const struct rig_line *line);

/* line-wire.c */
void rig_wire_init(struct rig_line *line);
void rig_wire_open(struct rig_line *line);
void rig_wire_close(struct rig_line *line);
void rig_wire_set_format(struct rig_line *line, const struct ktermios *termios);
/* The caller of these two functions holds front_lock. */
void rig_wire_send(struct rig_line *line);
void rig_wire_run(struct rig_line *line);

/* line-uart.c */
extern const struct rig_front rig_uart_front;
int rig_uart_init(void);
void rig_uart_exit(void);

/* line-usb.c */
extern const struct rig_front rig_usb_front;
int rig_usb_init(void);
void rig_usb_exit(void);

#endif
