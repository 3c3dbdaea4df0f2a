// SPDX-License-Identifier: GPL-2.0-only
/* Presents a line as a UART of the serial core: ttyRIG0 to ttyRIG3, or a port for serdev. */

#include <linux/module.h>
#include <linux/sysfs.h>
#include <linux/tty.h>

#include "line.h"

static struct uart_driver rig_uart_driver = {
	.owner = THIS_MODULE,
	.driver_name = "siko-rig",
	.dev_name = "ttyRIG",
	.nr = LINES,
};

static struct rig_line *to_line(struct uart_port *port)
{
	return container_of(port, struct rig_line, uart);
}

static bool rig_uart_fetch(struct rig_line *line, u8 *byte)
{
	struct uart_port *port = &line->uart;
#if KERNEL_BEFORE(6, 10)
	struct circ_buf *xmit = &port->state->xmit;

	if (uart_tx_stopped(port) || uart_circ_empty(xmit))
		return false;
	*byte = xmit->buf[xmit->tail];
	xmit->tail = (xmit->tail + 1) % UART_XMIT_SIZE;

	return true;
#else
	return !uart_tx_stopped(port) && uart_fifo_get(port, byte);
#endif
}

static void rig_uart_drained(struct rig_line *line)
{
	uart_write_wakeup(&line->uart);
}

static void rig_uart_start_tx(struct uart_port *port)
{
	rig_wire_send(to_line(port));
}

static int rig_uart_startup(struct uart_port *port)
{
	rig_wire_open(to_line(port));

	return 0;
}

static void rig_uart_shutdown(struct uart_port *port)
{
	rig_wire_close(to_line(port));
}

static void rig_uart_set_termios(struct uart_port *port, struct ktermios *termios,
				 const struct ktermios *old)
{
	unsigned int baud = uart_get_baud_rate(port, termios, old, 50, to_line(port)->set.max_baud);

	tty_termios_encode_baud_rate(termios, baud, baud);
	uart_update_timeout(port, termios->c_cflag, baud);
	rig_wire_set_format(to_line(port), termios);
}

static unsigned int rig_uart_tx_empty(struct uart_port *port)
{
	return kfifo_is_empty(&to_line(port)->outgoing) ? TIOCSER_TEMT : 0;
}

static unsigned int rig_uart_get_mctrl(struct uart_port *port)
{
	return TIOCM_CAR | TIOCM_DSR;
}

static void rig_uart_set_mctrl(struct uart_port *port, unsigned int mctrl)
{
}

static void rig_uart_stop(struct uart_port *port)
{
}

static const struct uart_ops rig_uart_ops = {
	.tx_empty = rig_uart_tx_empty,
	.set_mctrl = rig_uart_set_mctrl,
	.get_mctrl = rig_uart_get_mctrl,
	.stop_tx = rig_uart_stop,
	.start_tx = rig_uart_start_tx,
	.stop_rx = rig_uart_stop,
	.startup = rig_uart_startup,
	.shutdown = rig_uart_shutdown,
	.set_termios = rig_uart_set_termios,
};

static struct rig_line *line_of_tty(struct device *dev)
{
	struct tty_port *tty = dev_get_drvdata(dev);

	return to_line(container_of(tty, struct uart_state, port)->uart_port);
}

static ssize_t rx_trig_bytes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", line_of_tty(dev)->set.trigger_level);
}

/* As on a 16550A, the level is rounded down to one of four. */
static ssize_t rx_trig_bytes_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t len)
{
	u8 bytes;

	if (kstrtou8(buf, 10, &bytes))
		return -EINVAL;
	WRITE_ONCE(line_of_tty(dev)->set.trigger_level,
		   bytes >= 14 ? 14 : bytes >= 8 ? 8 : bytes >= 4 ? 4 : 1);

	return len;
}
static DEVICE_ATTR_RW(rx_trig_bytes);

static struct attribute *rig_uart_attrs[] = { &dev_attr_rx_trig_bytes.attr, NULL };
static struct attribute_group rig_uart_group = { .attrs = rig_uart_attrs };

static int rig_uart_add(struct rig_line *line, struct device *dev)
{
	line->uart = (struct uart_port){
		.dev = dev,
		.line = line->index,
		.ops = &rig_uart_ops,
		.type = PORT_16550A,
		.iotype = UPIO_MEM,
		.uartclk = 16 * 115200,
		.fifosize = 16,
		.attr_group = line->set.profile->settable_trigger ? &rig_uart_group : NULL,
	};
	line->front_lock = &line->uart.lock;
	line->tty = &rig_uart_driver.state[line->index].port;

	return uart_add_one_port(&rig_uart_driver, &line->uart);
}

static void rig_uart_remove(struct rig_line *line)
{
	uart_remove_one_port(&rig_uart_driver, &line->uart);
}

static void rig_uart_suspend(struct rig_line *line)
{
	uart_suspend_port(&rig_uart_driver, &line->uart);
}

static int rig_uart_resume(struct rig_line *line)
{
	return uart_resume_port(&rig_uart_driver, &line->uart);
}

const struct rig_front rig_uart_front = {
	.add = rig_uart_add,
	.remove = rig_uart_remove,
	.suspend = rig_uart_suspend,
	.resume = rig_uart_resume,
	.fetch = rig_uart_fetch,
	.drained = rig_uart_drained,
};

int rig_uart_init(void)
{
	return uart_register_driver(&rig_uart_driver);
}

void rig_uart_exit(void)
{
	uart_unregister_driver(&rig_uart_driver);
}
