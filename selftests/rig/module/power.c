// SPDX-License-Identifier: GPL-2.0-only
/* A switchable supply, and a GPIO wired to the encoder's zeroing input. */

#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "encoder.h"
#include "rig.h"

static int rig_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	rig_encoder_set_preset(value);

	return 0;
}

#if KERNEL_BEFORE(6, 17)
static void rig_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	rig_encoder_set_preset(value);
}
#else
#define rig_gpio_set rig_gpio_output
#endif

static int rig_supply_enable(struct regulator_dev *regulator)
{
	rig_encoder_set_supply(true);

	return 0;
}

static int rig_supply_disable(struct regulator_dev *regulator)
{
	rig_encoder_set_supply(false);

	return 0;
}

static int rig_supply_is_enabled(struct regulator_dev *regulator)
{
	return rig_encoder_has_supply();
}

static const struct regulator_ops rig_supply_ops = {
	.enable = rig_supply_enable,
	.disable = rig_supply_disable,
	.is_enabled = rig_supply_is_enabled,
};

static const struct regulator_desc rig_supply = {
	.name = "siko-rig",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &rig_supply_ops,
};

static int rig_power_probe(struct platform_device *pdev)
{
	static const struct regulator_init_data switchable = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = &switchable,
	};
	struct gpio_chip *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = "siko-rig";
	chip->parent = dev;
	chip->base = -1;
	/* Each set-up has its own pin, as the kernel puts a proxy before a pin with two users. */
	chip->ngpio = 4;
	chip->can_sleep = true;
	chip->direction_output = rig_gpio_output;
	chip->set = rig_gpio_set;
	ret = devm_gpiochip_add_data(dev, chip, NULL);
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &rig_supply, &config));
}

static const struct of_device_id rig_power_of_match[] = {
	{ .compatible = "rig,power" },
	{ }
};

struct platform_driver rig_power_driver = {
	.driver = {
		.name = "siko-rig-power",
		.of_match_table = rig_power_of_match,
	},
	.probe = rig_power_probe,
};
