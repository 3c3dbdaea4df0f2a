// SPDX-License-Identifier: GPL-2.0-only
/* Setting up the SPI device for an encoder: its mode, its words and its rate. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>

#include "../common/mistakes.h"
#include "link.h"

/* The slowest usable clock. A period as long as the monoflop time would end the frame. */
u32 ssi_least_hz(const struct ssi_link *link)
{
	const struct ssi_description *described = link->described;

	return max_t(u32, described->model->min_hz, USEC_PER_SEC / described->monoflop_us + 1);
}

int ssi_check_clock(const struct ssi_link *link)
{
	struct device *dev = &link->spi->dev;
	u32 slowest = link->spi->controller->min_speed_hz;

	if (link->hz < ssi_least_hz(link))
		return mistakes_refuse(dev, -EINVAL,
				       "spi-max-frequency gives %u Hz; the %u us monoflop needs %u Hz or more\n",
				       link->hz, link->described->monoflop_us, ssi_least_hz(link));
	if (link->spi->max_speed_hz < slowest)
		return mistakes_refuse(dev, -EINVAL,
				       "spi-max-frequency must be %u or more on this controller\n",
				       slowest);

	return 0;
}

/* spi_is_bpw_supported() always says yes to 8-bit words, but a few controllers lack them. */
static bool ssi_has_words(const struct spi_device *spi, unsigned int bytes)
{
	u32 mask = spi->controller->bits_per_word_mask ?: SPI_BPW_MASK(8);

	return mask & SPI_BPW_MASK(bytes * BITS_PER_BYTE);
}

/*
 * Choose the word size that needs the fewest words, because a controller pauses only between
 * words. If two sizes need equally many, choose the smaller. 24-bit words are never used,
 * because controllers disagree on their layout in memory.
 */
static unsigned int ssi_choose_word_bytes(struct spi_device *spi, unsigned int len)
{
	unsigned int size, best = 0;

	for (size = 1; size <= sizeof(u32); size *= 2) {
		if (ssi_has_words(spi, size) &&
		    (!best || DIV_ROUND_UP(len, size) < DIV_ROUND_UP(len, best)))
			best = size;
	}

	return best ?: 1;
}

static void ssi_describe_wire(struct ssi_link *link)
{
	const struct ssi_description *described = link->described;
	struct device *controller = &link->spi->controller->dev;
	struct ssi_wire *wire = &link->wire;

	wire->format = &described->format;
	wire->clock.period_ns = NSEC_PER_SEC / link->hz;
	wire->clock.monoflop_us = described->monoflop_us;
	wire->refresh_on_read = described->refresh_on_read;
	wire->bit_banged = device_property_present(controller, "sck-gpios") ||
			   device_property_present(controller, "gpio-sck");
	wire->word_bytes = wire->bit_banged ? 1 :
			   ssi_choose_word_bytes(link->spi, ssi_least_bytes(wire->format));
}

static void ssi_let_controller_sleep(void *controller)
{
	pm_runtime_put(controller);
}

/* A controller that suspends may let the clock fall, and the encoder latches on that edge. */
static int devm_ssi_keep_controller_awake(struct spi_device *spi)
{
	struct device *controller = spi->controller->dev.parent;
	int ret;

	if (!pm_runtime_enabled(controller))
		return 0;

	ret = pm_runtime_resume_and_get(controller);
	if (ret)
		return mistakes_refuse(&spi->dev, ret, "cannot wake the controller\n");

	return devm_add_action_or_reset(&spi->dev, ssi_let_controller_sleep, controller);
}

int devm_ssi_link_init(struct ssi_link *link, struct spi_device *spi,
		       const struct ssi_description *described)
{
	struct device *dev = &spi->dev;
	int ret;

	link->spi = spi;
	link->described = described;

	if (!device_property_present(dev, "spi-max-frequency"))
		return mistakes_refuse(dev, -EINVAL, "spi-max-frequency is missing\n");
	if (spi->mode & SPI_LSB_FIRST)
		return mistakes_refuse(dev, -EINVAL, "spi-lsb-first does not fit SSI\n");

	link->hz = spi->max_speed_hz;
	ret = ssi_check_clock(link);
	if (ret)
		return ret;
	if (described->model->max_hz && link->hz > described->model->max_hz)
		dev_warn(dev, "spi-max-frequency is above the %u Hz that the data sheet allows\n",
			 described->model->max_hz);

	ret = devm_ssi_keep_controller_awake(spi);
	if (ret)
		return ret;

	ssi_describe_wire(link);
	/* Mode 2, or with spi-cpha mode 3, which samples half a period later */
	spi->mode |= SPI_CPOL;
	/*
	 * Each transfer sets its own word size. Keep bytes here, for the next driver to be
	 * bound.
	 */
	spi->bits_per_word = (ssi_has_words(spi, 1) ? 1 : link->wire.word_bytes) * BITS_PER_BYTE;
	ret = spi_setup(spi);
	if (ret)
		return mistakes_refuse(dev, ret, "the controller has no clock that idles high\n");

	return devm_ssi_transfer_init(link);
}
