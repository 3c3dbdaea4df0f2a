// SPDX-License-Identifier: GPL-2.0-only
/*
 * An IIO trigger for tests, because Debian's Linux 6.1 has no software trigger. Writing a period to
 * the file period_ns makes the trigger fire from a timer. Writing 0 fires it once, from the
 * writer's thread.
 */

#include <linux/iio/iio.h>
#include <linux/iio/trigger.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "rig.h"

static struct iio_trigger *rig_trigger;
static struct hrtimer rig_trigger_timer;
static u32 rig_trigger_period;

static enum hrtimer_restart rig_trigger_tick(struct hrtimer *timer)
{
	hrtimer_forward_now(timer, rig_trigger_period);
	iio_trigger_poll(rig_trigger);

	return HRTIMER_RESTART;
}

static ssize_t period_ns_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t len)
{
	int ret;

	hrtimer_cancel(&rig_trigger_timer);
	ret = kstrtou32(buf, 10, &rig_trigger_period);
	if (ret)
		return ret;

	if (rig_trigger_period)
		hrtimer_start(&rig_trigger_timer, rig_trigger_period, HRTIMER_MODE_REL_HARD);
	else
		iio_trigger_poll_nested(rig_trigger);

	return len;
}
static DEVICE_ATTR_WO(period_ns);

static struct attribute *rig_trigger_attrs[] = { &dev_attr_period_ns.attr, NULL };
ATTRIBUTE_GROUPS(rig_trigger);

static void rig_trigger_cancel(void *timer)
{
	hrtimer_cancel(timer);
}

static int rig_trigger_probe(struct platform_device *pdev)
{
	int ret;

	rig_trigger = devm_iio_trigger_alloc(&pdev->dev, "siko-rig");
	if (!rig_trigger)
		return -ENOMEM;

	hrtimer_setup(&rig_trigger_timer, rig_trigger_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	ret = devm_iio_trigger_register(&pdev->dev, rig_trigger);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, rig_trigger_cancel, &rig_trigger_timer);
}

static const struct of_device_id rig_trigger_of_match[] = {
	{ .compatible = "rig,trigger" },
	{ }
};

struct platform_driver rig_trigger_driver = {
	.driver = {
		.name = "siko-rig-trigger",
		.of_match_table = rig_trigger_of_match,
		.dev_groups = rig_trigger_groups,
	},
	.probe = rig_trigger_probe,
};
