// SPDX-License-Identifier: GPL-2.0-only
/* Counting a pin's edges, and masking a pin that chatters. */

#include <linux/bitmap.h>
#include <linux/iio/iio.h>
#include <linux/iio/trigger.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/property.h>

#include "compat.h"
#include "mistakes.h"
#include "pin.h"

/* Edges may come at 20 kHz without end, and faster only in a short burst. */
#define EDGE_INTERVAL_NS	(50 * NSEC_PER_USEC)
/*
 * A device that masks a shared pin hides the edges from the other devices too. So that none of
 * them loses edges unawares, each device reports a possible loss after only half of the excess
 * edges that make a device mask the pin.
 */
#define EDGES_UNTIL_REPORT	100
#define EDGES_UNTIL_MASK	(2 * EDGES_UNTIL_REPORT)
#define MASK_MS			100

static void pin_check_for_chatter(struct pin *pin, ktime_t now)
{
	s64 ahead = max_t(s64, pin->booked_until - now, 0);

	pin->booked_until = now + ahead + EDGE_INTERVAL_NS;
	if (ahead >= EDGES_UNTIL_REPORT * EDGE_INTERVAL_NS)
		triggers_note_loss(pin->edges, TRIGGERS_FROM_PIN);

	if (ahead >= EDGES_UNTIL_MASK * EDGE_INTERVAL_NS && !READ_ONCE(pin->closing)) {
		disable_irq_nosync(pin->irq);
		schedule_delayed_work(&pin->unmask, msecs_to_jiffies(MASK_MS));
	}
}

static void pin_unmask(struct work_struct *work)
{
	struct pin *pin = container_of(work, struct pin, unmask.work);

	dev_warn_ratelimited(pin->dev, "the trigger pin chatters, and was ignored for %d ms\n",
			     MASK_MS);
	enable_irq(pin->irq);
}

/*
 * Whether another device uses this trigger. If none does, iio_trigger_poll() is skipped, because
 * it would wake a thread for nothing and delay the latch.
 */
static bool pin_paces_other_devices(const struct pin *pin)
{
	return bitmap_weight(pin->trigger->pool, CONFIG_IIO_CONSUMERS_PER_TRIGGER) >
	       pin->trigger->attached_own_device;
}

static irqreturn_t pin_interrupt(int irq, void *data)
{
	ktime_t now = ktime_get_boottime();
	struct pin *pin = data;

	pin_check_for_chatter(pin, now);
	triggers_add(pin->edges, TRIGGERS_FROM_PIN, now);

	if (!pin_paces_other_devices(pin))
		return IRQ_HANDLED;

	if (pin->nested)
		iio_trigger_poll_nested(pin->trigger);
	else
		iio_trigger_poll(pin->trigger);

	return IRQ_HANDLED;
}

/* Unmask the pin before it is freed, or it would stay masked for the other devices on it. */
static void pin_close(void *data)
{
	struct pin *pin = data;

	WRITE_ONCE(pin->closing, true);
	synchronize_irq(pin->irq);
	flush_delayed_work(&pin->unmask);
}

static int devm_pin_request_irq(struct device *dev, struct pin *pin)
{
	int ret;

	pin->irq = fwnode_irq_get(dev_fwnode(dev), 0);
	if (pin->irq <= 0)
		return mistakes_refuse(dev, pin->irq ?: -EINVAL,
				       "interrupts: cannot find the pin; nodes that share one must name the same edge\n");

	if (!(irq_get_trigger_type(pin->irq) & IRQ_TYPE_EDGE_BOTH))
		return mistakes_refuse(dev, -EINVAL,
				       "interrupts must name an edge, such as IRQ_TYPE_EDGE_RISING, and no level\n");

	/* A threaded handler would run only once for two edges that are close together. */
	ret = devm_request_any_context_irq(dev, pin->irq, pin_interrupt,
					   IRQF_SHARED | IRQF_NO_THREAD, dev_name(dev), pin);
	if (ret < 0)
		return mistakes_refuse(dev, ret, "interrupts: cannot get the pin\n");
	pin->nested = ret == IRQC_IS_NESTED;

	return devm_add_action_or_reset(dev, pin_close, pin);
}

/* If @dev's node has an interrupt, make it the trigger of @indio_dev, before that is registered. */
int devm_pin_setup(struct device *dev, struct iio_dev *indio_dev, struct pin *pin,
		   struct triggers *edges)
{
	int ret;

	if (!device_property_present(dev, "interrupts") &&
	    !device_property_present(dev, "interrupts-extended"))
		return 0;

	pin->dev = dev;
	pin->edges = edges;
	INIT_DELAYED_WORK(&pin->unmask, pin_unmask);
	pin->trigger = devm_iio_trigger_alloc(dev, "%s-dev%d", indio_dev->name,
					      iio_device_id(indio_dev));
	if (!pin->trigger)
		return -ENOMEM;
	/*
	 * A trigger that is in use keeps its owner from being unloaded. This trigger has no
	 * callbacks, so it needs no owner.
	 */
	pin->trigger->owner = NULL;

	ret = devm_pin_request_irq(dev, pin) ?: devm_iio_trigger_register(dev, pin->trigger);
	if (ret)
		return ret;

	indio_dev->trig = iio_trigger_get(pin->trigger);

	return 0;
}
