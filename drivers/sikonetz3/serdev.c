// SPDX-License-Identifier: GPL-2.0-only
/* A bus on a serdev UART, with its sensors described by the firmware. */

#include <linux/device.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/serdev.h>

#include "../common/mistakes.h"
#include "../common/property.h"
#include "bus.h"
#include "description.h"

struct sikonetz3_serdev {
	struct serdev_device *serdev;
	struct sikonetz3_master master;
	/* One more, for the node that is being checked */
	struct sikonetz3_description sensors[SIKONETZ3_MAX_ADDRESS + 1];
};

static struct serdev_device *to_serdev(struct sikonetz3_master *master)
{
	return container_of(master, struct sikonetz3_serdev, master)->serdev;
}

static bool sikonetz3_serdev_write(struct sikonetz3_master *master, const u8 *bytes, size_t len)
{
	return serdev_device_write_buf(to_serdev(master), bytes, len) > 0;
}

static bool sikonetz3_serdev_flush(struct sikonetz3_master *master)
{
	serdev_device_write_flush(to_serdev(master));

	return true;
}

static const struct sikonetz3_transport sikonetz3_serdev_transport = {
	.write = sikonetz3_serdev_write,
	.flush = sikonetz3_serdev_flush,
};

/* serdev hides framing errors, so only the telegram's check byte can catch a damaged byte. */
static serdev_count_t sikonetz3_serdev_receive(struct serdev_device *serdev, const u8 *bytes,
					       size_t len)
{
	struct sikonetz3_serdev *port = serdev_device_get_drvdata(serdev);

	sikonetz3_master_receive(&port->master, bytes, len);

	return len;
}

static const struct serdev_device_ops sikonetz3_serdev_ops = {
	.receive_buf = sikonetz3_serdev_receive,
};

static int sikonetz3_parse_bus(struct device *dev, struct sikonetz3_timing *timing)
{
	struct node_reader reader = { .dev = dev, .node = dev_fwnode(dev) };

	timing->timeout_ms = node_number(&reader, "siko,reply-timeout-ms", SIKONETZ3_MIN_TIMEOUT_MS,
					 SIKONETZ3_MAX_TIMEOUT_MS, SIKONETZ3_DEFAULT_TIMEOUT_MS);
	timing->broadcast_gap_us = node_number(&reader, "siko,broadcast-gap-us", 0,
					       SIKONETZ3_MAX_GAP_US, 0);
	timing->reply_gap_us = node_number(&reader, "siko,reply-gap-us", 0,
					   SIKONETZ3_MAX_GAP_US, 0);
	/* Accept and ignore these standard properties. The protocol has only one baud rate. */
	node_has(&reader, "current-speed");
	node_has(&reader, "max-speed");

	return node_finish(&reader);
}

static int sikonetz3_serdev_open(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	int ret;

	serdev_device_set_client_ops(serdev, &sikonetz3_serdev_ops);
	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return mistakes_refuse(dev, ret, "cannot open the port\n");

	/* serdev opens the port with RTS/CTS on, and an RS-485 bus has no CTS. */
	serdev_device_set_flow_control(serdev, false);

	/* The result is ignored: it is the requested rate, even if the UART uses another. */
	serdev_device_set_baudrate(serdev, SIKONETZ3_BAUD);

	ret = serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
	if (ret)
		return mistakes_refuse(dev, ret, "cannot switch parity off\n");

	return 0;
}

static int sikonetz3_serdev_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct sikonetz3_timing timing;
	struct sikonetz3_serdev *port;
	struct fwnode_handle *node;
	unsigned int count = 0;
	int ret;

	mistakes_forget(dev);
	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;
	port->serdev = serdev;
	serdev_device_set_drvdata(serdev, port);

	ret = sikonetz3_parse_bus(dev, &timing);
	if (ret)
		return ret;
	sikonetz3_master_init(&port->master, dev, dev_name(dev), &sikonetz3_serdev_transport,
			      &timing);

	device_for_each_child_node(dev, node)
		count += sikonetz3_parse_node(dev, node, port->sensors, count);
	if (!count)
		return mistakes_refuse(dev, -EINVAL, "no usable sensor node\n");

	ret = devm_regulator_get_enable_optional(dev, "vdd");
	if (ret && ret != -ENODEV)
		return mistakes_refuse(dev, ret, "cannot enable vdd-supply\n");

	ret = sikonetz3_serdev_open(serdev);
	if (ret)
		return ret;

	return devm_sikonetz3_register(dev, &port->master, port->sensors, count);
}

static const struct of_device_id sikonetz3_of_match[] = {
	{ .compatible = "siko,sikonetz3" },
	{ }
};
MODULE_DEVICE_TABLE(of, sikonetz3_of_match);

static struct serdev_device_driver sikonetz3_serdev_driver = {
	.driver = {
		.name = "sikonetz3",
		.groups = mistakes_groups,
		.of_match_table = sikonetz3_of_match,
		/* Each absent sensor costs the probe a time-out. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = sikonetz3_serdev_probe,
};
module_serdev_device_driver(sikonetz3_serdev_driver);
