// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller that behaves as its profile says, with an encoder on each chip select. */

#include <linux/mod_devicetable.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "encoder.h"
#include "rig.h"
#include "spi-profile.h"

#define GPIO_HZ		700000
/* spi-gpio sets the clock pin, and then reads the data pin. */
#define GPIO_SAMPLE_NS	100
#define MAX_DIVIDER	256

struct rig_spi {
	struct spi_controller *controller;
	struct spi_profile profile;
	struct rig_encoder *encoders;
	struct hrtimer interrupt;
	u32 divider_hz;
	bool gated;	/* each encoder gets the clock only while it is selected */
	int selected;	/* the active chip select, or -1 */
	bool clock;
	u64 random;
};

static enum hrtimer_restart rig_spi_interrupt(struct hrtimer *timer)
{
	spi_finalize_current_transfer(container_of(timer, struct rig_spi, interrupt)->controller);

	return HRTIMER_NORESTART;
}

/* Store the received words in CPU byte order. Each has @size bytes, and takes @stride bytes. */
static void rig_spi_store(const struct rig_burst *burst, void *to, unsigned int size,
			  unsigned int stride)
{
	unsigned int i;
	u32 word = 0;

	for (i = 0; i < DIV_ROUND_UP(burst->bits, 8); i++) {
		word = word << 8 | burst->bytes[i];
		if ((i + 1) % size)
			continue;

		if (stride == 1)
			*(u8 *)to = word;
		else if (stride == 2)
			*(u16 *)to = word;
		else
			*(u32 *)to = word;
		to += stride;
		word = 0;
	}
}

static int rig_spi_finish(struct rig_spi *rig, const struct rig_burst *burst)
{
	const struct spi_profile *profile = &rig->profile;
	s64 late_us = profile->late_us;

	if (profile->polled || !rig->controller->transfer_one ||
	    burst->end - burst->start < profile->polled_below_us * NSEC_PER_USEC) {
		while (ktime_get_ns() < burst->end)
			cpu_relax();
		return 0;
	}

	if (profile->later_one_in && !sim_random(&rig->random, profile->later_one_in))
		late_us += sim_random(&rig->random, profile->later_us + 1);
	hrtimer_start(&rig->interrupt, burst->end + late_us * NSEC_PER_USEC, HRTIMER_MODE_ABS_HARD);

	return 1;
}

static bool rig_spi_hears_clock(const struct rig_spi *rig, int select)
{
	return select == rig->selected || (rig->gated ? rig->encoders[select].ungated : !select);
}

/* While an encoder's transceiver is off, resistors hold that encoder's clock high. */
static void rig_spi_drive_clock(struct rig_spi *rig, bool level)
{
	int select;

	rig->clock = level;
	for (select = 0; select < (rig->gated ? rig->controller->num_chipselect : 1); select++)
		rig_wire_set_clock(&rig->encoders[select],
				   level || !rig_spi_hears_clock(rig, select));
}

static void rig_spi_set_cs(struct spi_device *spi, bool high)
{
	struct rig_spi *rig = spi_controller_get_devdata(spi->controller);
	int select = rig_chip_select(spi);

	if (!high)
		rig_wire_select(&rig->encoders[select]);
	rig->selected = high ? -1 : select;
	if (rig->gated)
		rig_spi_drive_clock(rig, rig->clock);
}

static int rig_spi_prepare(struct spi_controller *controller, struct spi_message *message)
{
	struct rig_spi *rig = spi_controller_get_devdata(controller);
	bool idle = message->spi->mode & SPI_CPOL;

	if (!rig->profile.idles_late && rig->clock != idle)
		rig_spi_drive_clock(rig, idle);

	return 0;
}

static int rig_spi_unprepare(struct spi_controller *controller, struct spi_message *message)
{
	struct rig_spi *rig = spi_controller_get_devdata(controller);

	if (rig->profile.resets_clock)
		rig_spi_drive_clock(rig, false);

	return 0;
}

/* Report the clock rate as the profile's driver would, and return the true period in ns. */
static u32 rig_spi_set_rate(const struct rig_spi *rig, struct spi_transfer *transfer)
{
	const struct spi_profile *profile = &rig->profile;
	u32 hz = rig->divider_hz ?: transfer->speed_hz, divider = 2;

	if (profile->divided_hz) {
		while (divider < MAX_DIVIDER && profile->divided_hz / divider > hz)
			divider *= 2;
		hz = profile->divided_hz / divider;
	}
	if (profile->refuses_slow)
		transfer->speed_hz = hz;
	if (!profile->hides_rate)
		transfer->effective_speed_hz = hz;

	return NSEC_PER_SEC / hz * 100 / (100 - (u32)profile->slow_percent);
}

static int rig_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct rig_spi *rig = spi_controller_get_devdata(controller);
	const struct spi_profile *profile = &rig->profile;
	unsigned int size = DIV_ROUND_UP(transfer->bits_per_word, 8);
	unsigned int stride = size == 3 && !profile->packs_24_bits ? 4 : size;
	int select = rig_chip_select(spi), ret;
	struct rig_burst burst;

	burst.bits = transfer->len / stride * transfer->bits_per_word;
	if ((transfer->bits_per_word % 8 && burst.bits > 1) || transfer->len > RIG_MAX_BYTES)
		return -EINVAL;

	burst.mode = spi->mode;
	burst.period_ns = rig_spi_set_rate(rig, transfer);
	burst.start = ktime_get_ns() + profile->start_us * NSEC_PER_USEC;
	burst.sample_late_ns = profile->gpio ? GPIO_SAMPLE_NS :
					       profile->samples_late * (burst.period_ns / 2);
	burst.step_bits = profile->gpio ? 1 : profile->chunk_bits ?: transfer->bits_per_word;
	burst.gap_ns = profile->gap_clocks * burst.period_ns + profile->gap_ns;
	burst.stall_one_in = profile->stall_one_in;
	burst.stall_ns = profile->stall_us * NSEC_PER_USEC;

	rig->clock = spi->mode & SPI_CPOL;
	if (select && rig_spi_hears_clock(rig, 0))
		rig_wire_overhear(rig->encoders, &burst);
	ret = rig_wire_transfer(&rig->encoders[select], &burst);
	if (ret)
		return ret;
	if (transfer->rx_buf &&
	    (!profile->overrun_one_in || sim_random(&rig->random, profile->overrun_one_in)))
		rig_spi_store(&burst, transfer->rx_buf, size, stride);

	return rig_spi_finish(rig, &burst);
}

/*
 * For a controller that runs whole messages itself. The SPI core then takes timestamps only at the
 * start and the end of a message.
 */
static int rig_spi_transfer_message(struct spi_controller *controller, struct spi_message *message)
{
	struct rig_spi *rig = spi_controller_get_devdata(controller);
	struct spi_device *spi = message->spi;
	struct spi_transfer *transfer;

	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		rig_spi_set_cs(spi, false);
		message->status = rig_spi_transfer(controller, spi, transfer);
		if (message->status)
			break;
		if (!rig->profile.ignores_delays)
			spi_transfer_delay_exec(transfer);
	}
	rig_spi_set_cs(spi, true);
	spi_finalize_current_message(controller);

	return 0;
}

static void rig_spi_cancel(void *timer)
{
	hrtimer_cancel(timer);
}

static int rig_spi_suspend(struct device *dev)
{
	struct rig_spi *rig = dev_get_drvdata(dev);

	if (rig->profile.clock_falls)
		rig_spi_drive_clock(rig, false);

	return 0;
}

static int rig_spi_resume(struct device *dev)
{
	return 0;
}

static int rig_spi_adopt_profile(struct device *dev, struct rig_spi *rig)
{
	static const struct property_entry pins[] = { PROPERTY_ENTRY_U32("sck-gpios", 0), { } };

	rig->profile = rig_spi_profile();
	rig->controller->bits_per_word_mask = rig->profile.word_mask;
	if (rig->profile.only_word_bits)
		rig->controller->bits_per_word_mask = SPI_BPW_MASK(rig->profile.only_word_bits);
	if (rig->profile.refuses_slow)
		rig->controller->min_speed_hz = rig->profile.divided_hz / MAX_DIVIDER;
	if (rig->profile.gpio) {
		rig->divider_hz = GPIO_HZ;
		return device_create_managed_software_node(dev, pins, NULL);
	}
	if (rig->profile.autosuspend_ms < 0)
		return 0;

	/* The controller starts out suspended. */
	rig_spi_suspend(dev);
	rig->controller->auto_runtime_pm = true;
	pm_runtime_set_autosuspend_delay(dev, rig->profile.autosuspend_ms);
	pm_runtime_use_autosuspend(dev);

	return devm_pm_runtime_enable(dev);
}

static int rig_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller;
	struct device *dev = &pdev->dev;
	struct rig_spi *rig;
	u32 first = 0;
	int ret;

	controller = devm_spi_alloc_host(dev, sizeof(*rig));
	if (!controller)
		return -ENOMEM;

	rig = spi_controller_get_devdata(controller);
	rig->controller = controller;
	platform_set_drvdata(pdev, rig);
	device_property_read_u32(dev, "rig,fixed-clock-hz", &rig->divider_hz);
	device_property_read_u32(dev, "rig,first-encoder", &first);
	if (first >= RIG_ENCODERS)
		return -EINVAL;
	rig->encoders = &rig_encoders[first];
	rig->gated = device_get_child_node_count(dev) > 1;
	rig->selected = -1;
	rig->clock = true;
	controller->num_chipselect = RIG_ENCODERS - first;

	hrtimer_setup(&rig->interrupt, rig_spi_interrupt, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	ret = devm_add_action_or_reset(dev, rig_spi_cancel, &rig->interrupt);
	if (ret)
		return ret;

	ret = rig_spi_adopt_profile(dev, rig);
	if (ret)
		return ret;

	device_set_node(&controller->dev, dev_fwnode(dev));
	controller->bus_num = -1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->max_speed_hz = 10000000;
	controller->prepare_message = rig_spi_prepare;
	controller->unprepare_message = rig_spi_unprepare;
	if (device_property_read_bool(dev, "rig,whole-messages")) {
		controller->transfer_one_message = rig_spi_transfer_message;
	} else {
		controller->set_cs = rig_spi_set_cs;
		controller->transfer_one = rig_spi_transfer;
	}

	return devm_spi_register_controller(dev, controller);
}

static const struct dev_pm_ops rig_spi_pm = {
	SYSTEM_SLEEP_PM_OPS(rig_spi_suspend, rig_spi_resume)
	RUNTIME_PM_OPS(rig_spi_suspend, rig_spi_resume, NULL)
};

static const struct of_device_id rig_spi_of_match[] = {
	{ .compatible = "rig,spi" },
	{ }
};

struct platform_driver rig_spi_driver = {
	.driver = {
		.name = "siko-rig-spi",
		.of_match_table = rig_spi_of_match,
		.pm = pm_ptr(&rig_spi_pm),
	},
	.probe = rig_spi_probe,
};
