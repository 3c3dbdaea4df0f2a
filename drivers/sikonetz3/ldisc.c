// SPDX-License-Identifier: GPL-2.0-only
/*
 * The line discipline, which runs a bus on any tty, such as a USB adapter. The sensors are found
 * by a search that only reads, or are described through an ioctl.
 */

#include <linux/capability.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/tty.h>
#include <linux/tty_driver.h>
#include <linux/tty_ldisc.h>
#include <linux/uaccess.h>
#include <linux/workqueue.h>

#include "bus.h"
#include "census.h"
#include "description.h"
#include "ldisc-port.h"
#include "uapi.h"

/*
 * A search that finds nothing is repeated after this pause, as the sensors may have no power
 * yet.
 */
#define SEARCH_PAUSE	(2 * HZ)

static int ldisc = SIKONETZ3_DEFAULT_LDISC;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29)");

static unsigned int reply_timeout_ms = SIKONETZ3_DEFAULT_TIMEOUT_MS;
module_param(reply_timeout_ms, uint, 0644);
MODULE_PARM_DESC(reply_timeout_ms, "Reply time-out of later attachments, 30..1000 (default 40)");

static unsigned int reply_gap_us;
module_param(reply_gap_us, uint, 0644);
MODULE_PARM_DESC(reply_gap_us, "Silence after a reply for later attachments, 0..100000 (default 0)");

/**
 * struct sikonetz3_ldisc - a tty with the discipline attached
 * @dev: the parent of the IIO device. It is not a child of the tty's device, because a UART
 *	driver may delete that device before it hangs up
 * @tty: the port
 * @master: the wire
 * @work: searches for sensors
 * @search: the progress of the search
 * @reported: an empty search has been logged
 * @lowered_latency: we have lowered the adapter's latency, and must restore it
 * @former_wq: the port's earlier workqueue, which we must restore
 * @lock: serialises the ioctls and sikonetz3_ldisc_end(); each of them first stops the search
 * @ended: the bus is gone, though the discipline is not closed yet
 * @resources: devres group of the IIO device, or NULL
 */
struct sikonetz3_ldisc {
	struct device dev;
	struct tty_struct *tty;
	struct sikonetz3_master master;
	struct delayed_work work;
	struct sikonetz3_census search;
	bool reported;
	bool lowered_latency;
	struct workqueue_struct *former_wq;
	struct mutex lock;	/* see above */
	bool ended;
	void *resources;
};

static struct tty_struct *to_tty(struct sikonetz3_master *master)
{
	return container_of(master, struct sikonetz3_ldisc, master)->tty;
}

static bool sikonetz3_ldisc_write(struct sikonetz3_master *master, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = to_tty(master);

	return !tty_io_error(tty) && tty->ops->write(tty, bytes, len) > 0;
}

static bool sikonetz3_ldisc_flush(struct sikonetz3_master *master)
{
	struct tty_struct *tty = to_tty(master);

	/* A pty queues nothing, and its flush would take a lock that a close holds. */
	if (tty_io_error(tty) || !tty_chars_in_buffer(tty))
		return true;

	tty_driver_flush_buffer(tty);

	return !tty_chars_in_buffer(tty);
}

static const struct sikonetz3_transport sikonetz3_ldisc_transport = {
	.write = sikonetz3_ldisc_write,
	.flush = sikonetz3_ldisc_flush,
};

static void sikonetz3_ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				    const tty_flag_t *flags, tty_count_t len)
{
	struct sikonetz3_ldisc *port = tty->disc_data;
	tty_count_t i, start = 0;

	for (i = 0; flags && i < len; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;

		if (i > start)
			sikonetz3_master_receive(&port->master, bytes + start, i - start);
		sikonetz3_master_receive_damaged(&port->master, bytes[i]);
		start = i + 1;
	}
	if (len > start)
		sikonetz3_master_receive(&port->master, bytes + start, len - start);
}

static void sikonetz3_ldisc_unregister(struct sikonetz3_ldisc *port)
{
	if (port->resources)
		devres_release_group(&port->dev, port->resources);
	port->resources = NULL;
}

static int sikonetz3_ldisc_register(struct sikonetz3_ldisc *port,
				    struct sikonetz3_description *sensors, unsigned int count)
{
	int ret;

	port->resources = devres_open_group(&port->dev, NULL, GFP_KERNEL);
	if (!port->resources)
		return -ENOMEM;

	ret = devm_sikonetz3_register(&port->dev, &port->master, sensors, count);
	if (ret)
		sikonetz3_ldisc_unregister(port);

	return ret;
}

static void sikonetz3_ldisc_search_after(struct sikonetz3_ldisc *port, unsigned long delay)
{
	/* Freezable, because a suspended UART must get no request. */
	queue_delayed_work(system_freezable_wq, &port->work, delay);
}

static void sikonetz3_ldisc_start_search(struct sikonetz3_ldisc *port, unsigned long delay)
{
	memset(&port->search, 0, sizeof(port->search));
	sikonetz3_ldisc_search_after(port, delay);
}

/* One address at a time, so that a detach or a suspend need not wait for all. */
static void sikonetz3_ldisc_search(struct work_struct *work)
{
	struct sikonetz3_ldisc *port = container_of(work, struct sikonetz3_ldisc, work.work);
	struct sikonetz3_census *search = &port->search;
	int ret;

	if (!sikonetz3_census_step(search, &port->master)) {
		sikonetz3_ldisc_search_after(port, 0);
		return;
	}

	if (search->garbled && (search->count || !port->reported))
		dev_warn(&port->dev,
			 "garbled replies from address %*pbl: addresses may collide, or the port releases the line too late\n",
			 SIKONETZ3_MAX_ADDRESS + 1, &search->garbled);

	if (!search->count) {
		if (!port->reported)
			dev_warn(&port->dev,
				 "no sensor answers; still searching (an MA501 ships with address 0: set ADDRESS in its menu)\n");
		port->reported = true;
		sikonetz3_ldisc_start_search(port, SEARCH_PAUSE);
		return;
	}

	ret = sikonetz3_ldisc_register(port, search->sensors, search->count);
	if (ret)
		dev_err(&port->dev, "cannot register the IIO device: %pe\n", ERR_PTR(ret));
	else
		dev_info(&port->dev, "sensors found: %u\n", search->count);
}

static void sikonetz3_ldisc_clear(struct sikonetz3_ldisc *port)
{
	cancel_delayed_work_sync(&port->work);
	sikonetz3_ldisc_unregister(port);
}

static int sikonetz3_ldisc_replace(struct sikonetz3_ldisc *port,
				   struct sikonetz3_description *sensors, unsigned int count)
{
	guard(mutex)(&port->lock);
	sikonetz3_ldisc_clear(port);

	return port->ended ? -EIO : sikonetz3_ldisc_register(port, sensors, count);
}

/* A bad description leaves the bus as it was. */
static int sikonetz3_ldisc_describe(struct sikonetz3_ldisc *port,
				    const struct sikonetz3_ldisc_bus *given)
{
	const char *problem;
	unsigned int i;

	if (!given->count || given->count > SIKONETZ3_MAX_ADDRESS ||
	    memchr_inv(given->reserved, 0, sizeof(given->reserved)))
		return -EINVAL;

	struct sikonetz3_description *sensors __free(kfree) =
		kcalloc(given->count, sizeof(*sensors), GFP_KERNEL);
	if (!sensors)
		return -ENOMEM;

	for (i = 0; i < given->count; i++) {
		problem = sikonetz3_parse_ioctl(&given->sensors[i], sensors, i);
		if (problem) {
			dev_err(&port->dev, "sensor %u: %s\n", given->sensors[i].address, problem);
			return -EINVAL;
		}
	}

	return sikonetz3_ldisc_replace(port, sensors, given->count);
}

static int sikonetz3_ldisc_set_gap(struct sikonetz3_ldisc *port, u32 __user *given)
{
	u32 us;

	if (get_user(us, given))
		return -EFAULT;
	if (us > SIKONETZ3_MAX_REPLY_GAP_US)
		return -EINVAL;

	guard(mutex)(&port->lock);
	cancel_delayed_work_sync(&port->work);
	sikonetz3_master_set_reply_gap(&port->master, us);
	if (!port->resources && !port->ended)
		sikonetz3_ldisc_start_search(port, 0);

	return 0;
}

/* Of the termios ioctls, only TCGETS is passed on, so that no program can change the line. */
static int sikonetz3_ldisc_ioctl(struct tty_struct *tty, unsigned int command, unsigned long arg)
{
	struct sikonetz3_ldisc_bus *given;
	int ret;

	if (command == TCGETS)
		return tty_mode_ioctl(tty, command, arg);
	if (command != SIKONETZ3_IOC_DESCRIBE && command != SIKONETZ3_IOC_SET_REPLY_GAP)
		return -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (command == SIKONETZ3_IOC_SET_REPLY_GAP)
		return sikonetz3_ldisc_set_gap(tty->disc_data, (u32 __user *)arg);

	given = memdup_user((void __user *)arg, sizeof(*given));
	if (IS_ERR(given))
		return PTR_ERR(given);

	ret = sikonetz3_ldisc_describe(tty->disc_data, given);
	kfree(given);

	return ret;
}

static void sikonetz3_ldisc_free(struct device *dev)
{
	kfree(container_of(dev, struct sikonetz3_ldisc, dev));
}

static int sikonetz3_ldisc_open(struct tty_struct *tty)
{
	const struct sikonetz3_timing timing = {
		.timeout_ms = clamp_t(u32, READ_ONCE(reply_timeout_ms), SIKONETZ3_MIN_TIMEOUT_MS,
				      SIKONETZ3_MAX_TIMEOUT_MS),
		.reply_gap_us = min_t(u32, READ_ONCE(reply_gap_us), SIKONETZ3_MAX_REPLY_GAP_US),
	};
	struct sikonetz3_ldisc *port;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master side has no termios of its own. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->tty = tty;
	mutex_init(&port->lock);
	INIT_DELAYED_WORK(&port->work, sikonetz3_ldisc_search);
	sikonetz3_master_init(&port->master, &port->dev, tty_name(tty),
			      &sikonetz3_ldisc_transport, &timing);

	device_initialize(&port->dev);
	port->dev.release = sikonetz3_ldisc_free;
	ret = dev_set_name(&port->dev, "sikonetz3-%s", tty_name(tty));
	if (!ret)
		ret = device_add(&port->dev);
	if (ret) {
		put_device(&port->dev);
		return ret;
	}

	if (!sikonetz3_tty_set_line(tty)) {
		dev_err(&port->dev, "the port cannot do %u baud with 8 bits and no parity\n",
			SIKONETZ3_BAUD);
		sikonetz3_tty_leave_line(tty);
		device_unregister(&port->dev);
		return -ERANGE;
	}
	sikonetz3_tty_set_exclusive(tty, true);
	port->lowered_latency = sikonetz3_tty_set_low_latency(tty, true);
	port->former_wq = sikonetz3_tty_raise_worker(tty);

	tty->disc_data = port;
	tty->receive_room = U16_MAX;
	/* Nothing is received until this function has returned. */
	sikonetz3_ldisc_start_search(port, 0);

	return 0;
}

/*
 * Remove the bus, try to release its frozen sensors, and restore the port's settings. @deaf says
 * that the port still sends, but receives nothing.
 */
static void sikonetz3_ldisc_end(struct sikonetz3_ldisc *port, bool deaf)
{
	guard(mutex)(&port->lock);
	if (port->ended)
		return;

	port->ended = true;
	if (deaf)
		sikonetz3_master_set_deaf(&port->master);
	sikonetz3_ldisc_clear(port);
	if (port->lowered_latency)
		sikonetz3_tty_set_low_latency(port->tty, false);
	sikonetz3_tty_restore_worker(port->tty, port->former_wq);
	sikonetz3_tty_leave_line(port->tty);
	sikonetz3_tty_set_exclusive(port->tty, false);
}

/*
 * End the bus on a hang-up or on the last close. This is the last call that a line discipline
 * gets while the port still sends. After it, a hang-up flushes the port, which could cut a
 * request short, and the last close shuts the port down.
 *
 * The close holds the receive buffer's lock, so no reply can arrive during a close. An unplugged
 * port cannot send at all, so its sensors stay frozen.
 */
static void sikonetz3_ldisc_flush_buffer(struct tty_struct *tty)
{
	if (test_bit(TTY_HUPPING, &tty->flags))
		sikonetz3_ldisc_end(tty->disc_data, false);
	else if (tty->closing && tty->count == 1)
		sikonetz3_ldisc_end(tty->disc_data, true);
}

/* During a change of discipline the port sends, but nothing is received. */
static void sikonetz3_ldisc_close(struct tty_struct *tty)
{
	struct sikonetz3_ldisc *port = tty->disc_data;

	sikonetz3_ldisc_end(port, true);
	tty->disc_data = NULL;
	device_unregister(&port->dev);
}

static struct tty_ldisc_ops sikonetz3_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "sikonetz3",
	.open = sikonetz3_ldisc_open,
	.close = sikonetz3_ldisc_close,
	.flush_buffer = sikonetz3_ldisc_flush_buffer,
	.ioctl = sikonetz3_ldisc_ioctl,
	.receive_buf = sikonetz3_ldisc_receive,
};

static int __init sikonetz3_ldisc_init(void)
{
	/* The tty core would let us displace N_TTY, or its fallback N_NULL. */
	if (ldisc <= N_TTY || ldisc >= NR_LDISCS || ldisc == N_NULL) {
		pr_err("sikonetz3-ldisc: ldisc must be 1..%d, and not %d\n", NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	sikonetz3_ldisc_ops.num = ldisc;

	return tty_register_ldisc(&sikonetz3_ldisc_ops);
}
module_init(sikonetz3_ldisc_init);

static void __exit sikonetz3_ldisc_exit(void)
{
	tty_unregister_ldisc(&sikonetz3_ldisc_ops);
}
module_exit(sikonetz3_ldisc_exit);

MODULE_ALIAS_LDISC(SIKONETZ3_DEFAULT_LDISC);
MODULE_IMPORT_NS(SIKONETZ3_NAMESPACE);
MODULE_AUTHOR("The siko-linux project");
MODULE_DESCRIPTION("SIKONETZ3 line discipline");
MODULE_LICENSE("GPL");
