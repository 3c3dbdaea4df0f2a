// SPDX-License-Identifier: GPL-2.0-only
/*
 * A camera's signal, wired to an interrupt controller. The file "pin" takes these commands:
 *
 *   edge                    one edge, which is over when the write returns
 *   train COUNT PERIOD_NS   edges on whole multiples of the period, on CLOCK_MONOTONIC
 *   chatter MS              edges as fast as the CPU takes them
 *   stop                    end a train or chatter
 */

#include <linux/delay.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/workqueue.h>

#include "rig.h"

/*
 * The signal is wired to the first two inputs. The second input is on a GPIO expander, whose driver
 * sleeps.
 */
enum { PIN_DIRECT, PIN_EXPANDER, PIN_UNWIRED, PIN_INPUTS };

#define PIN_EXPANDER_US		100
#define PIN_CHATTER_NS		500

static struct irq_domain *pin_domain;
static struct hrtimer pin_timer;
static struct work_struct pin_expander_work;
static unsigned long pin_enabled;
static s64 pin_period, pin_first, pin_last, pin_edges;

static void pin_enable(struct irq_data *data)
{
	set_bit(data->hwirq, &pin_enabled);
}

static void pin_disable(struct irq_data *data)
{
	clear_bit(data->hwirq, &pin_enabled);
}

static int pin_set_type(struct irq_data *data, unsigned int type)
{
	return 0;
}

static struct irq_chip pin_chip = {
	.name = "siko-rig",
	.irq_enable = pin_enable,
	.irq_disable = pin_disable,
	.irq_set_type = pin_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int pin_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t input)
{
	irq_set_chip_and_handler(irq, &pin_chip, handle_simple_irq);
	irq_set_nested_thread(irq, input == PIN_EXPANDER);

	return 0;
}

static const struct irq_domain_ops pin_domain_ops = {
	.map = pin_map,
	.xlate = irq_domain_xlate_twocell,
};

/* An expander's driver must first ask the chip over I2C which input has changed. */
static void pin_ask_expander(struct work_struct *work)
{
	usleep_range(PIN_EXPANDER_US, PIN_EXPANDER_US + 1);
	handle_nested_irq(irq_find_mapping(pin_domain, PIN_EXPANDER));
}

static enum hrtimer_restart pin_fire(struct hrtimer *timer)
{
	pin_edges++;
	if (test_bit(PIN_DIRECT, &pin_enabled))
		generic_handle_domain_irq(pin_domain, PIN_DIRECT);
	if (test_bit(PIN_EXPANDER, &pin_enabled))
		queue_work(system_highpri_wq, &pin_expander_work);

	/* Chatter on a masked pin costs a real CPU nothing, so fire less often then. */
	if (pin_period == PIN_CHATTER_NS && !test_bit(PIN_DIRECT, &pin_enabled))
		hrtimer_forward_now(timer, PIN_EXPANDER_US * NSEC_PER_USEC);
	else
		hrtimer_add_expires_ns(timer, pin_period);

	return hrtimer_get_expires(timer) <= pin_last ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static void pin_start(s64 count, u32 period)
{
	pin_period = period;
	pin_first = (div_u64(ktime_get_ns(), period) + 1) * period;
	pin_last = pin_first + (count - 1) * period;
	pin_edges = 0;
	hrtimer_start(&pin_timer, pin_first, HRTIMER_MODE_ABS_HARD);
}

static const char *pin_obey(char *line, void *data)
{
	u32 count, period;

	hrtimer_cancel(&pin_timer);
	if (!strcmp(line, "edge")) {
		pin_start(1, 10 * NSEC_PER_USEC);
		while (hrtimer_active(&pin_timer))
			usleep_range(10, 20);
	} else if (sscanf(line, "train %u %u", &count, &period) == 2 && count && period) {
		pin_start(count, period);
	} else if (sscanf(line, "chatter %u", &count) == 1) {
		pin_start((s64)count * (NSEC_PER_MSEC / PIN_CHATTER_NS), PIN_CHATTER_NS);
	} else if (strcmp(line, "stop")) {
		return "unknown command";
	}

	return NULL;
}

static void pin_show(struct seq_file *file, void *data)
{
	seq_printf(file, "edges=%lld\nfirst-ns=%lld\nrunning=%d\n", pin_edges, pin_first,
		   hrtimer_active(&pin_timer));
}

static struct rig_file pin_file = { "pin", pin_show, pin_obey };

/* On a board with no devicetree, the file exists but the signal reaches no interrupt. */
void rig_pin_init(void)
{
	struct device_node *node = of_find_node_by_path("/siko-rig/pin");

	hrtimer_setup(&pin_timer, pin_fire, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	INIT_WORK(&pin_expander_work, pin_ask_expander);
	if (node)
		pin_domain = irq_domain_create_linear(of_fwnode_handle(node), PIN_INPUTS,
						      &pin_domain_ops, NULL);
	of_node_put(node);
	rig_add_files(&pin_file, 1);
}

void rig_pin_exit(void)
{
	unsigned int input;

	hrtimer_cancel(&pin_timer);
	cancel_work_sync(&pin_expander_work);
	if (!pin_domain)
		return;

	for (input = 0; input < PIN_INPUTS; input++)
		irq_dispose_mapping(irq_find_mapping(pin_domain, input));
	irq_domain_remove(pin_domain);
}
