// SPDX-License-Identifier: GPL-2.0-only
/* Two UARTs paced at 19200 baud, with sikosim's devices at the far end and no CTS. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serial_core.h>
#include <linux/tty_flip.h>

#include "../../../tools/sikosim/bus.h"
#include "../../../tools/sikosim/words.h"
#include "rig.h"

#define LINES		2
#define CHAR_NS		520833
/* A 16550A hands over less than its trigger level only after this much silence. */
#define FIFO_TIMEOUT_NS	(4 * CHAR_NS)

struct rig_line {
	struct uart_port port;
	spinlock_t lock;	/* guards the bus; taken inside the port's lock */
	struct sim_bus bus;
	struct hrtimer timer;
	bool open;
	bool right_format;
	bool stalled;
	bool suspended;
	bool sending;
	u8 outgoing;
	s64 sent_at;
	unsigned int trigger_level;
	unsigned int held;
	s64 held_since;
};

static struct rig_line rig_lines[LINES];

static struct uart_driver rig_uart_driver = {
	.owner = THIS_MODULE,
	.driver_name = "siko-rig",
	.dev_name = "ttyRIG",
	.nr = LINES,
};

static struct rig_line *to_line(struct uart_port *port)
{
	return container_of(port, struct rig_line, port);
}

static bool rig_line_fetch(struct uart_port *port, u8 *byte)
{
#if KERNEL_BEFORE(6, 10)
	struct circ_buf *xmit = &port->state->xmit;

	if (uart_circ_empty(xmit))
		return false;
	*byte = xmit->buf[xmit->tail];
	xmit->tail = (xmit->tail + 1) % UART_XMIT_SIZE;

	return true;
#else
	return uart_fifo_get(port, byte);
#endif
}

static void rig_line_send_next(struct rig_line *line, s64 start)
{
	line->sending = !line->stalled && !uart_tx_stopped(&line->port) &&
			rig_line_fetch(&line->port, &line->outgoing);
	line->sent_at = start + CHAR_NS;
}

/* The line is locked. */
static void rig_line_schedule(struct rig_line *line, s64 now)
{
	s64 next = S64_MAX, due;

	if (!line->open)
		return;

	if (line->sending)
		next = line->sent_at;
	if (sim_bus_next(&line->bus, now, &due))
		next = min(next, due);
	if (line->held)
		next = min(next, line->held_since + FIFO_TIMEOUT_NS);
	if (next != S64_MAX)
		hrtimer_start(&line->timer, next, HRTIMER_MODE_ABS);
}

static void rig_line_advance(struct rig_line *line, s64 now)
{
	struct tty_port *tty = &line->port.state->port;
	s64 due;

	while (line->sending && line->sent_at <= now) {
		if (line->right_format)
			sim_bus_receive(&line->bus, line->outgoing, line->sent_at);
		rig_line_send_next(line, line->sent_at);
		if (!line->sending)
			uart_write_wakeup(&line->port);
	}

	while (sim_bus_next(&line->bus, now, &due) && due <= now) {
		tty_insert_flip_char(tty, sim_bus_take(&line->bus), TTY_NORMAL);
		line->held++;
		line->held_since = due;
	}
	if (line->held &&
	    (line->held >= line->trigger_level || now >= line->held_since + FIFO_TIMEOUT_NS)) {
		tty_flip_buffer_push(tty);
		line->held = 0;
	}
}

static enum hrtimer_restart rig_line_tick(struct hrtimer *timer)
{
	struct rig_line *line = container_of(timer, struct rig_line, timer);
	s64 now = ktime_get_ns();
	unsigned long flags;

	spin_lock_irqsave(&line->port.lock, flags);
	spin_lock(&line->lock);
	if (line->open)
		rig_line_advance(line, now);
	rig_line_schedule(line, now);
	spin_unlock(&line->lock);
	spin_unlock_irqrestore(&line->port.lock, flags);

	return HRTIMER_NORESTART;
}

static void rig_line_start_tx(struct uart_port *port)
{
	struct rig_line *line = to_line(port);
	s64 now = ktime_get_ns();

	spin_lock(&line->lock);
	/* A real UART's clock is off then. */
	if (READ_ONCE(line->suspended))
		line->bus.counters.violations++;
	if (!line->sending) {
		rig_line_send_next(line, now);
		rig_line_schedule(line, now);
	}
	spin_unlock(&line->lock);
}

static int rig_line_startup(struct uart_port *port)
{
	struct rig_line *line = to_line(port);

	spin_lock_irq(&line->lock);
	line->bus.head = line->bus.tail;
	line->sending = false;
	line->held = 0;
	line->open = true;
	spin_unlock_irq(&line->lock);

	return 0;
}

static void rig_line_shutdown(struct uart_port *port)
{
	struct rig_line *line = to_line(port);

	spin_lock_irq(&line->lock);
	line->open = false;
	spin_unlock_irq(&line->lock);
	hrtimer_cancel(&line->timer);
}

static void rig_line_set_termios(struct uart_port *port, struct ktermios *termios,
				 const struct ktermios *old)
{
	unsigned int baud = uart_get_baud_rate(port, termios, old, 50, 115200);

	tty_termios_encode_baud_rate(termios, baud, baud);
	uart_update_timeout(port, termios->c_cflag, baud);
	to_line(port)->right_format = baud == 19200 &&
				      (termios->c_cflag & (CSIZE | PARENB | CSTOPB)) == CS8;
}

static unsigned int rig_line_tx_empty(struct uart_port *port)
{
	return READ_ONCE(to_line(port)->sending) ? 0 : TIOCSER_TEMT;
}

static unsigned int rig_line_get_mctrl(struct uart_port *port)
{
	return TIOCM_CAR | TIOCM_DSR;
}

static void rig_line_set_mctrl(struct uart_port *port, unsigned int mctrl)
{
}

static void rig_line_stop(struct uart_port *port)
{
}

static const struct uart_ops rig_line_ops = {
	.tx_empty = rig_line_tx_empty,
	.set_mctrl = rig_line_set_mctrl,
	.get_mctrl = rig_line_get_mctrl,
	.stop_tx = rig_line_stop,
	.start_tx = rig_line_start_tx,
	.stop_rx = rig_line_stop,
	.startup = rig_line_startup,
	.shutdown = rig_line_shutdown,
	.set_termios = rig_line_set_termios,
};

/* sikosim's commands, and for the UART "reset", "stall", "unstall" and "fifo=LEVEL" */
static const char *rig_line_obey(char *text, void *data)
{
	struct rig_line *line = data;
	const char *problem = NULL;
	s64 now = ktime_get_ns();

	spin_lock_irq(&line->lock);
	if (!strcmp(text, "reset")) {
		sim_bus_init(&line->bus, CHAR_NS);
		line->trigger_level = 1;
		line->stalled = false;
	} else if (!strcmp(text, "stall") || !strcmp(text, "unstall")) {
		line->stalled = *text == 's';
	} else if (sscanf(text, "fifo=%u", &line->trigger_level) != 1) {
		problem = sim_bus_control(&line->bus, text, now);
	}
	rig_line_schedule(line, now);
	spin_unlock_irq(&line->lock);

	return problem;
}

static void rig_line_show_state(struct seq_file *file, void *data)
{
	struct rig_line *line = data;
	char *text;
	size_t size = seq_get_buf(file, &text);

	spin_lock_irq(&line->lock);
	seq_commit(file, sim_bus_report(&line->bus, text, size));
	spin_unlock_irq(&line->lock);
}

/* Reading it empties it. */
static void rig_line_show_wire(struct seq_file *file, void *data)
{
	struct rig_line *line = data;

	spin_lock_irq(&line->lock);
	seq_printf(file, "%.*s\n", max(line->bus.log_len - 1, 0), line->bus.log);
	line->bus.log_len = 0;
	spin_unlock_irq(&line->lock);
}

static struct rig_file rig_line_files[] = {
	{ "line0", rig_line_show_state, rig_line_obey, &rig_lines[0] },
	{ "line1", rig_line_show_state, rig_line_obey, &rig_lines[1] },
	{ "wire0", rig_line_show_wire, NULL, &rig_lines[0] },
	{ "wire1", rig_line_show_wire, NULL, &rig_lines[1] },
};

static void rig_line_remove(void *port)
{
	uart_remove_one_port(&rig_uart_driver, port);
}

static int rig_line_probe(struct platform_device *pdev)
{
	unsigned int index = device_property_read_bool(&pdev->dev, "rig,second-line");
	struct uart_port *port = &rig_lines[index].port;
	int ret;

	if (rig_uart_driver.state[index].uart_port)
		return -EBUSY;

	*port = (struct uart_port){
		.dev = &pdev->dev,
		.line = index,
		.ops = &rig_line_ops,
		.type = PORT_16550A,
		.iotype = UPIO_MEM,
		.uartclk = 16 * 115200,
		.fifosize = 16,
	};
	platform_set_drvdata(pdev, port);
	ret = uart_add_one_port(&rig_uart_driver, port);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, rig_line_remove, port);
}

static int rig_line_suspend(struct device *dev)
{
	struct uart_port *port = dev_get_drvdata(dev);

	uart_suspend_port(&rig_uart_driver, port);
	WRITE_ONCE(to_line(port)->suspended, true);
	/* Other devices take their time, and whatever is not frozen runs meanwhile. */
	msleep(200);

	return 0;
}

static int rig_line_resume(struct device *dev)
{
	struct uart_port *port = dev_get_drvdata(dev);

	WRITE_ONCE(to_line(port)->suspended, false);

	return uart_resume_port(&rig_uart_driver, port);
}

static DEFINE_SIMPLE_DEV_PM_OPS(rig_line_pm, rig_line_suspend, rig_line_resume);

static const struct of_device_id rig_line_of_match[] = {
	{ .compatible = "rig,line" },
	{ }
};

struct platform_driver rig_line_driver = {
	.driver = {
		.name = "siko-rig-line",
		.of_match_table = rig_line_of_match,
		.pm = pm_sleep_ptr(&rig_line_pm),
	},
	.probe = rig_line_probe,
};

int rig_line_init(void)
{
	struct rig_line *line;

	for (line = rig_lines; line < rig_lines + LINES; line++) {
		spin_lock_init(&line->lock);
		sim_bus_init(&line->bus, CHAR_NS);
		hrtimer_setup(&line->timer, rig_line_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	}
	rig_add_files(rig_line_files, ARRAY_SIZE(rig_line_files));

	return uart_register_driver(&rig_uart_driver);
}

void rig_line_exit(void)
{
	uart_unregister_driver(&rig_uart_driver);
}
