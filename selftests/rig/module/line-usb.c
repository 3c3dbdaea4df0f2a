// SPDX-License-Identifier: GPL-2.0-only
/*
 * Presents a line as a USB adapter, ttyRIGUSB0 to ttyRIGUSB3. As with usb-serial, written bytes
 * cannot be flushed, and the port's flags cannot be read or set once the port is closed. As with
 * ftdi_sio, a resume hangs the port up.
 */

#include <linux/module.h>
#include <linux/serial.h>
#include <linux/tty.h>
#include <linux/tty_driver.h>

#include "line.h"

struct rig_adapter {
	struct tty_port port;
	struct rig_line *line;
	spinlock_t lock;	/* protects queue and error */
	DECLARE_KFIFO(queue, u8, 4096);
	int error;
};

static struct rig_adapter rig_adapters[LINES];
static struct tty_driver *rig_usb_driver;

static struct rig_adapter *to_adapter(struct tty_port *port)
{
	return container_of(port, struct rig_adapter, port);
}

static bool rig_usb_fetch(struct rig_line *line, u8 *byte)
{
	return kfifo_get(&to_adapter(line->tty)->queue, byte);
}

static void rig_usb_drained(struct rig_line *line)
{
	tty_port_tty_wakeup(line->tty);
}

static void rig_usb_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	rig_wire_set_format(to_adapter(tty->port)->line, &tty->termios);
}

static int rig_usb_activate(struct tty_port *port, struct tty_struct *tty)
{
	kfifo_reset(&to_adapter(port)->queue);
	rig_usb_set_termios(tty, NULL);
	rig_wire_open(to_adapter(port)->line);

	return 0;
}

static void rig_usb_shutdown(struct tty_port *port)
{
	rig_wire_close(to_adapter(port)->line);
}

static const struct tty_port_operations rig_usb_port_ops = {
	.activate = rig_usb_activate,
	.shutdown = rig_usb_shutdown,
};

static int rig_usb_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void rig_usb_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void rig_usb_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

#if KERNEL_BEFORE(6, 6)
static int rig_usb_write(struct tty_struct *tty, const u8 *bytes, int len)
#else
static ssize_t rig_usb_write(struct tty_struct *tty, const u8 *bytes, size_t len)
#endif
{
	struct rig_adapter *adapter = to_adapter(tty->port);
	unsigned long flags;
	int ret;

	spin_lock_irqsave(&adapter->lock, flags);
	ret = adapter->error;
	if (!ret) {
		ret = kfifo_in(&adapter->queue, bytes, len);
		rig_wire_send(adapter->line);
	}
	spin_unlock_irqrestore(&adapter->lock, flags);

	return ret;
}

static unsigned int rig_usb_write_room(struct tty_struct *tty)
{
	return kfifo_avail(&to_adapter(tty->port)->queue);
}

static unsigned int rig_usb_chars_in_buffer(struct tty_struct *tty)
{
	return kfifo_len(&to_adapter(tty->port)->queue);
}

static int rig_usb_get_serial(struct tty_struct *tty, struct serial_struct *serial)
{
	if (tty_io_error(tty))
		return -EIO;

	serial->flags = to_adapter(tty->port)->line->set.low_latency ? ASYNC_LOW_LATENCY : 0;

	return 0;
}

static int rig_usb_set_serial(struct tty_struct *tty, struct serial_struct *serial)
{
	struct rig_adapter *adapter = to_adapter(tty->port);

	if (tty_io_error(tty))
		return -EIO;

	if (READ_ONCE(adapter->error) == -ENODEV)
		pr_err("siko-rig: unable to write latency timer\n");
	else
		WRITE_ONCE(adapter->line->set.low_latency, serial->flags & ASYNC_LOW_LATENCY);

	return 0;
}

static const struct tty_operations rig_usb_ops = {
	.open = rig_usb_open,
	.close = rig_usb_close,
	.hangup = rig_usb_hangup,
	.write = rig_usb_write,
	.write_room = rig_usb_write_room,
	.chars_in_buffer = rig_usb_chars_in_buffer,
	.set_termios = rig_usb_set_termios,
	.get_serial = rig_usb_get_serial,
	.set_serial = rig_usb_set_serial,
};

static void rig_usb_set_error(struct rig_line *line, int error)
{
	spin_lock_irq(line->front_lock);
	to_adapter(line->tty)->error = error;
	spin_unlock_irq(line->front_lock);
}

static void rig_usb_disconnect(struct rig_line *line)
{
	struct tty_struct *tty = tty_port_tty_get(line->tty);

	if (tty)
		tty_vhangup(tty);
	tty_kref_put(tty);
}

static int rig_usb_add(struct rig_line *line, struct device *dev)
{
	struct rig_adapter *adapter = &rig_adapters[line->index];

	adapter->line = line;
	line->tty = &adapter->port;
	line->front_lock = &adapter->lock;
	rig_usb_set_error(line, 0);

	return PTR_ERR_OR_ZERO(tty_port_register_device(line->tty, rig_usb_driver, line->index,
							dev));
}

static void rig_usb_remove(struct rig_line *line)
{
	rig_usb_set_error(line, -ENODEV);
	rig_usb_disconnect(line);
	tty_unregister_device(rig_usb_driver, line->index);
}

static void rig_usb_suspend(struct rig_line *line)
{
	rig_usb_set_error(line, -EIO);
}

static int rig_usb_resume(struct rig_line *line)
{
	rig_usb_disconnect(line);
	rig_usb_set_error(line, 0);

	return 0;
}

const struct rig_front rig_usb_front = {
	.add = rig_usb_add,
	.remove = rig_usb_remove,
	.suspend = rig_usb_suspend,
	.resume = rig_usb_resume,
	.fetch = rig_usb_fetch,
	.drained = rig_usb_drained,
};

static void rig_usb_free(void)
{
	struct rig_adapter *adapter;

	tty_driver_kref_put(rig_usb_driver);
	for (adapter = rig_adapters; adapter < rig_adapters + LINES; adapter++)
		tty_port_destroy(&adapter->port);
}

int rig_usb_init(void)
{
	struct rig_adapter *adapter;
	int ret;

	rig_usb_driver = tty_alloc_driver(LINES, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(rig_usb_driver))
		return PTR_ERR(rig_usb_driver);

	for (adapter = rig_adapters; adapter < rig_adapters + LINES; adapter++) {
		tty_port_init(&adapter->port);
		adapter->port.ops = &rig_usb_port_ops;
		spin_lock_init(&adapter->lock);
		INIT_KFIFO(adapter->queue);
	}

	rig_usb_driver->driver_name = "siko-rig-usb";
	rig_usb_driver->name = "ttyRIGUSB";
	rig_usb_driver->type = TTY_DRIVER_TYPE_SERIAL;
	rig_usb_driver->subtype = SERIAL_TYPE_NORMAL;
	rig_usb_driver->init_termios = tty_std_termios;
	rig_usb_driver->init_termios.c_cflag |= CLOCAL;
	tty_set_operations(rig_usb_driver, &rig_usb_ops);
	ret = tty_register_driver(rig_usb_driver);
	if (ret)
		rig_usb_free();

	return ret;
}

void rig_usb_exit(void)
{
	tty_unregister_driver(rig_usb_driver);
	rig_usb_free();
}
