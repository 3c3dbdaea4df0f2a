// SPDX-License-Identifier: GPL-2.0-only
/* The plainest SPI controller: 8-bit words, no chip select, the encoder on MISO. */

#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "encoder.h"
#include "rig.h"

struct rig_spi {
	struct spi_controller *controller;
	struct hrtimer interrupt;
	u32 divider_hz;
};

static enum hrtimer_restart rig_spi_interrupt(struct hrtimer *timer)
{
	spi_finalize_current_transfer(container_of(timer, struct rig_spi, interrupt)->controller);

	return HRTIMER_NORESTART;
}

static int rig_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct rig_spi *rig = spi_controller_get_devdata(controller);
	u32 hz = rig->divider_hz ?: transfer->speed_hz;
	struct rig_burst burst = {
		.mode = spi->mode,
		.period_ns = NSEC_PER_SEC / hz,
		.start = ktime_get_ns(),
		.bytes = transfer->rx_buf,
		.len = transfer->len,
	};
	int ret;

	if (!transfer->rx_buf)
		return -EINVAL;

	transfer->effective_speed_hz = hz;
	ret = rig_encoder_clock(&burst);
	if (ret)
		return ret;

	if (!burst.polled && controller->transfer_one) {
		hrtimer_start(&rig->interrupt, burst.end, HRTIMER_MODE_ABS);
		return 1;
	}
	while (ktime_get_ns() < burst.end)
		cpu_relax();

	return 0;
}

/* A controller with a queue of its own, whose transfers the SPI core does not stamp */
static int rig_spi_transfer_message(struct spi_device *spi, struct spi_message *message)
{
	struct spi_transfer *transfer;

	transfer = list_first_entry(&message->transfers, struct spi_transfer, transfer_list);
	message->status = rig_spi_transfer(spi->controller, spi, transfer);
	message->complete(message->context);

	return 0;
}

static void rig_spi_cancel(void *timer)
{
	hrtimer_cancel(timer);
}

static int rig_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller;
	struct device *dev = &pdev->dev;
	struct rig_spi *rig;
	int ret;

	controller = devm_spi_alloc_host(dev, sizeof(*rig));
	if (!controller)
		return -ENOMEM;

	rig = spi_controller_get_devdata(controller);
	rig->controller = controller;
	device_property_read_u32(dev, "rig,fixed-clock-hz", &rig->divider_hz);
	hrtimer_setup(&rig->interrupt, rig_spi_interrupt, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	ret = devm_add_action_or_reset(dev, rig_spi_cancel, &rig->interrupt);
	if (ret)
		return ret;

	device_set_node(&controller->dev, dev_fwnode(dev));
	controller->bus_num = -1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = 10000000;
	if (device_property_read_bool(dev, "rig,own-queue"))
		controller->transfer = rig_spi_transfer_message;
	else
		controller->transfer_one = rig_spi_transfer;

	return devm_spi_register_controller(dev, controller);
}

static const struct of_device_id rig_spi_of_match[] = {
	{ .compatible = "rig,spi" },
	{ }
};

struct platform_driver rig_spi_driver = {
	.driver = {
		.name = "siko-rig-spi",
		.of_match_table = rig_spi_of_match,
	},
	.probe = rig_spi_probe,
};
